namespace CompDse;

/// <summary>
/// The syntax of a tuple in MARTE's Value Specification Language. An expression by itself is a tuple of one item.
/// </summary>
internal static class VslTuple
{
    /// <summary>
    /// The items by their keys. The first item may go without the key <c>expr</c>, and the second without <c>unit</c>.
    /// </summary>
    public static OrderedDictionary<string, string> Parse(string text)
    {
        if (text.Count('(') != text.Count(')'))
            throw Error($"the brackets of '{text}' do not pair up. Mend it.");

        var items = new OrderedDictionary<string, string>();
        var parts = SplitAtCommas(WithoutBrackets(text.Trim()));
        foreach (var (index, part) in parts.Index())
        {
            if (index > 0 && parts[index - 1] is [.., >= '0' and <= '9'] && part is [>= '0' and <= '9', ..])
            {
                throw Error(
                    $"a comma in '{text}' is ambiguous: it stands between digits, but in MARTE it separates the items of a tuple. "
                        + "Write the number with a decimal point and without thousands separators."
                );
            }

            var (key, value) = Item(part, index);
            if (value == "")
                continue;
            if (key is null)
                throw Error($"'{part}' in '{text}' has no name. Write each item as in (expr=5,unit=ms,statQ=mean).");
            if (!items.TryAdd(key, value))
                throw Error($"'{text}' has '{key}' twice. Keep one.");
        }

        return items;
    }

    private static CompDseException Error(string message) => new(ErrorCode.UmlFile, message);

    /// <summary>An item is <c>key=value</c>, <c>key(…)</c>, or a value that is known by its place.</summary>
    private static (string? Key, string Value) Item(string part, int index)
    {
        var key = string.Concat(part.TakeWhile(char.IsAsciiLetter));
        var rest = part[key.Length..].TrimStart();
        if (key != "" && rest is ['=' or '(', ..])
            return (key, rest[0] == '=' ? rest[1..].Trim() : rest);
        return (
            index switch
            {
                0 => "expr",
                1 => "unit",
                _ => null,
            },
            part
        );
    }

    /// <summary>
    /// Removes one pair of brackets around the whole text. Those of <c>(1+2)*(3+4)</c> are two pairs, and stay.
    /// </summary>
    private static string WithoutBrackets(string text)
    {
        if (text is not ['(', .., ')'])
            return text;

        var depth = 0;
        foreach (var character in text[..^1])
        {
            depth += DepthChange(character);
            if (depth <= 0)
                return text;
        }

        return text[1..^1];
    }

    private static List<string> SplitAtCommas(string text)
    {
        var parts = new List<string>();
        var depth = 0;
        var start = 0;
        for (var at = 0; at < text.Length; at++)
        {
            depth += DepthChange(text[at]);
            if (text[at] != ',' || depth > 0)
                continue;
            parts.Add(text[start..at].Trim());
            start = at + 1;
        }

        parts.Add(text[start..].Trim());
        return parts;
    }

    private static int DepthChange(char character) =>
        character switch
        {
            '(' or '{' => 1,
            ')' or '}' => -1,
            _ => 0,
        };
}
