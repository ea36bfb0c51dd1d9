namespace CompDse;

/// <summary>
/// The syntax of a tuple in MARTE's Value Specification Language. An expression by itself is a tuple of one item.
/// </summary>
internal static class VslTuple
{
    /// <summary>
    /// Gives the items by their keys. The first item may leave out the key <c>expr</c>, and the second the key
    /// <c>unit</c>. Items without a value are dropped.
    /// </summary>
    public static OrderedDictionary<string, string> Parse(string text)
    {
        if (text.Count('(') != text.Count(')'))
            throw Error($"the brackets of '{text}' do not pair up. Mend it.");

        var items = new OrderedDictionary<string, string>();
        var parts = SplitAtCommas(RemoveOuterBrackets(text.Trim()));
        foreach (var (index, part) in parts.Index())
        {
            if (index > 0 && EndsWithDigit(parts[index - 1]) && StartsWithDigit(part))
            {
                throw Error(
                    $"a comma in '{text}' is ambiguous: it stands between digits, but in MARTE it separates the items of a tuple. "
                        + "Write the number with a decimal point and without thousands separators."
                );
            }

            var (key, value) = ParseItem(part, index);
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

    private static bool StartsWithDigit(string text) => text != "" && char.IsAsciiDigit(text[0]);

    private static bool EndsWithDigit(string text) => text != "" && char.IsAsciiDigit(text[^1]);

    /// <summary>An item is <c>key=value</c>, <c>key(…)</c>, or a value whose key follows from its position.</summary>
    private static (string? Key, string Value) ParseItem(string part, int position)
    {
        var key = string.Concat(part.TakeWhile(char.IsAsciiLetter));
        var afterKey = part[key.Length..].TrimStart();
        if (key != "" && afterKey.StartsWith('='))
            return (key, afterKey[1..].Trim());
        if (key != "" && afterKey.StartsWith('('))
            return (key, afterKey);

        return (ImpliedKeyAt(position), part);
    }

    private static string? ImpliedKeyAt(int position) =>
        position switch
        {
            0 => "expr",
            1 => "unit",
            _ => null,
        };

    /// <summary>
    /// Removes one pair of brackets around the whole text. The outer brackets of <c>(1+2)*(3+4)</c> belong to two
    /// pairs, so they stay.
    /// </summary>
    private static string RemoveOuterBrackets(string text)
    {
        if (!text.StartsWith('(') || !text.EndsWith(')'))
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

    /// <summary>Splits a text at the commas that are outside all brackets and braces.</summary>
    private static List<string> SplitAtCommas(string text)
    {
        var parts = new List<string>();
        var depth = 0;
        var start = 0;
        for (var position = 0; position < text.Length; position++)
        {
            depth += DepthChange(text[position]);
            if (text[position] == ',' && depth <= 0)
            {
                parts.Add(text[start..position].Trim());
                start = position + 1;
            }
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
