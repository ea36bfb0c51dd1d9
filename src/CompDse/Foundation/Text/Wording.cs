using System.Globalization;
using System.Numerics;

namespace CompDse;

/// <summary>Formats numbers and lists for the sentences that CompDse prints.</summary>
internal static class Wording
{
    private const int MaxListedSettings = 12;
    private const int MaxListedNames = 5;
    private const long SmallestRoundedCount = 1_000_000_000_000;

    /// <summary>A number with thousands separators, such as <c>12,000</c>.</summary>
    public static string Number(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A number with its noun, such as <c>3 hosts</c>. The default plural adds an s.</summary>
    public static string Count(long count, string one, string? many = null)
    {
        var plural = many ?? one + "s";
        var noun = count == 1 ? one : plural;
        return $"{Number(count)} {noun}";
    }

    /// <summary>The size of a design space, which may have hundreds of digits.</summary>
    public static string LargeCount(BigInteger count)
    {
        if (count < SmallestRoundedCount)
            return Number((long)count);

        var exponent = (int)Math.Round(BigInteger.Log10(count));
        return $"about 10^{exponent}";
    }

    /// <summary>A list such as <c>'a', 'b'</c>. A long list ends with the number of names left out.</summary>
    public static string QuotedNames(List<string> names)
    {
        var listed = string.Join(", ", names.Take(MaxListedNames).Select(name => $"'{name}'"));
        return names.Count > MaxListedNames ? $"{listed} and {names.Count - MaxListedNames} more" : listed;
    }

    /// <summary>A list such as <c>a=1, b=2</c>. A long list ends with the number of settings left out.</summary>
    public static string Settings(IEnumerable<KeyValuePair<string, string>> settings)
    {
        var listed = settings.Take(MaxListedSettings).Select(setting => $"{setting.Key}={setting.Value}");
        var text = string.Join(", ", listed);
        var omitted = settings.Count() - MaxListedSettings;
        return omitted > 0 ? $"{text} and {omitted} more" : text;
    }
}
