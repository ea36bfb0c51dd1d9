using System.Globalization;

namespace CompDse;

/// <summary>Errors for unknown names, which point to the nearest known one.</summary>
internal static class Spelling
{
    private const int LongestCompared = 200;

    public static CompDseException Unknown(
        string kind,
        string name,
        IEnumerable<string> known,
        string remedy = "",
        Location at = default
    )
    {
        var hint = Nearest(name, known) is { } nearest ? Hint(name, nearest) : "None is declared.";
        return new(ErrorCode.UnknownName, $"there is no {kind} '{name}'. {hint} {remedy}".TrimEnd(), at);
    }

    public static string? Nearest(string name, IEnumerable<string> known) =>
        known
            .OrderBy(candidate => (Distance(name, candidate), !candidate.StartsWith(name, StringComparison.Ordinal)))
            .ThenBy(candidate => candidate, StringComparer.Ordinal)
            .FirstOrDefault();

    // Two names can look the same and differ in an invisible character, or in whether an accent is a character of its
    // own.
    private static string Hint(string name, string nearest) =>
        (name + nearest).Any(IsHidden)
            ? $"The nearest known name is '{nearest}'. In Unicode, the two are '{Escaped(name)}' and '{Escaped(nearest)}'."
            : $"The nearest known name is '{nearest}'.";

    private static bool IsHidden(char c) =>
        c != ' '
        && char.GetUnicodeCategory(c)
            is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.Format
                or UnicodeCategory.SpaceSeparator;

    private static string Escaped(string name) =>
        string.Concat(name.Select(c => c > '~' ? $"\\u{(int)c:x4}" : c.ToString()));

    // Levenshtein's distance, ignoring case.
    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, Math.Min(b.Length, LongestCompared) + 1).ToArray();
        foreach (var letter in a.Take(LongestCompared))
        {
            var diagonal = row[0]++;
            for (var i = 1; i < row.Length; i++)
            {
                var replace = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[i - 1]) ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.Min(replace, Math.Min(row[i], row[i - 1]) + 1);
            }
        }

        return row[row.Length - 1];
    }
}
