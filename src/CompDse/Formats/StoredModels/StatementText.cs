using System.Globalization;

namespace CompDse;

/// <summary>Formats the statements of an outline, and the values in them.</summary>
internal static class StatementText
{
    /// <summary>Formats one statement. A setting whose value is null is left out.</summary>
    public static string Line(string keyword, string[] names, params (string Key, string? Value)[] settings)
    {
        List<string> words = [keyword, .. names.Select(Token.Quote)];
        foreach (var (key, value) in settings)
        {
            if (value is not null)
                words.Add($"{key}={Token.Quote(value)}");
        }

        return string.Join(' ', words);
    }

    public static string? Number(long? number) => number?.ToString(CultureInfo.InvariantCulture);

    public static string? Time(long? picoseconds) => picoseconds is { } known ? UnitScale.Time.Format(known) : null;

    public static string? TimeUnlessZero(long picoseconds) => picoseconds == 0 ? null : Time(picoseconds);
}
