using System.Globalization;

namespace CompDse;

/// <summary>Builds the error for an unknown name, which suggests the nearest known name.</summary>
internal static class Spelling
{
    /// <summary>Only this many characters of a name are compared, since the comparison takes quadratic time.</summary>
    private const int MaxComparedLength = 200;

    public static CompDseException Unknown(
        string kind,
        string name,
        IEnumerable<string> known,
        string remedy = "",
        Location at = default
    )
    {
        var nearest = Nearest(name, known);
        var hint = nearest is null ? "None is declared." : Hint(name, nearest);
        return new(ErrorCode.UnknownName, $"there is no {kind} '{name}'. {hint} {remedy}".TrimEnd(), at);
    }

    /// <summary>
    /// The known name with the least edit distance, or null if no name is known. A tie goes to a name that begins with
    /// <paramref name="name"/>.
    /// </summary>
    public static string? Nearest(string name, IEnumerable<string> known) =>
        known
            .OrderBy(candidate => EditDistance(name, candidate))
            .ThenByDescending(candidate => candidate.StartsWith(name, StringComparison.Ordinal))
            .ThenBy(candidate => candidate, StringComparer.Ordinal)
            .FirstOrDefault();

    private static string Hint(string name, string nearest)
    {
        var hint = $"The nearest known name is '{nearest}'.";

        // Two names can look the same and differ in an invisible character, or in whether an accent is a character of
        // its own.
        if (name.Any(IsInvisible) || nearest.Any(IsInvisible))
            return $"{hint} In Unicode, the two are '{EscapeNonAscii(name)}' and '{EscapeNonAscii(nearest)}'.";

        return hint;
    }

    private static bool IsInvisible(char c)
    {
        if (c == ' ')
            return false;

        var category = char.GetUnicodeCategory(c);
        return category is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format or UnicodeCategory.SpaceSeparator;
    }

    private static string EscapeNonAscii(string name) =>
        string.Concat(name.Select(c => c > '~' ? $"\\u{(int)c:x4}" : c.ToString()));

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int EditDistance(string name, string candidate)
    {
        // row[i] is the distance between the letters of the name seen so far and the candidate's first i letters.
        var row = Enumerable.Range(0, Math.Min(candidate.Length, MaxComparedLength) + 1).ToArray();
        foreach (var letter in name.Take(MaxComparedLength))
        {
            var diagonal = row[0];
            row[0]++;
            for (var i = 1; i < row.Length; i++)
            {
                var isSameLetter = char.ToUpperInvariant(letter) == char.ToUpperInvariant(candidate[i - 1]);
                var byReplacing = isSameLetter ? diagonal : diagonal + 1;
                var byInsertingOrDeleting = Math.Min(row[i], row[i - 1]) + 1;
                diagonal = row[i];
                row[i] = Math.Min(byReplacing, byInsertingOrDeleting);
            }
        }

        return row[row.Length - 1];
    }
}
