using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The keys in the beginning of a JSON text. The text may be cut off or invalid: the format's reader reports such
/// mistakes.
/// </summary>
internal sealed partial class JsonOutline
{
    private readonly HashSet<string> _keys = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> _topLevelTexts = new(StringComparer.OrdinalIgnoreCase);

    public JsonOutline(string text)
    {
        IsJson = IsIn(text);
        if (IsJson)
            ReadKeys(text);
    }

    public bool IsJson { get; }

    /// <summary>Whether a text begins, after any comments, with an object or with an array of objects.</summary>
    public static bool IsIn(string text) => Beginning().IsMatch(text);

    /// <summary>Whether all these keys occur, at any depth.</summary>
    public bool HasKeys(params string[] keys) => Array.TrueForAll(keys, _keys.Contains);

    /// <summary>Whether the outermost object has one of these keys, in any letter case.</summary>
    public bool HasAnyTopLevelKey(params string[] keys) => Array.Exists(keys, _topLevelTexts.ContainsKey);

    /// <summary>Whether the outermost object has some of these keys, and no others.</summary>
    public bool HasOnlyTopLevelKeys(params string[] keys) =>
        _topLevelTexts.Count > 0 && _topLevelTexts.Keys.All(keys.Contains);

    /// <summary>
    /// The value of a key of the outermost object. It is empty if the key is missing or its value is no string.
    /// </summary>
    public string TopLevelText(string key) => _topLevelTexts.GetValueOrDefault(key, "");

    private void ReadKeys(string text)
    {
        var depth = 0;
        foreach (Match token in Token().Matches(text))
        {
            if (token.ValueSpan is "{" or "[")
                depth++;
            if (token.ValueSpan is "}" or "]")
                depth--;
            if (!token.Groups["colon"].Success)
                continue;

            var key = token.Groups["key"].Value;
            _keys.Add(key);
            if (depth == 1)
                _topLevelTexts[key] = token.Groups["value"].Value;
        }
    }

    [GeneratedRegex(@"\A(?>\s+|//[^\r\n]*|/\*.*?\*/)*(?:\[\s*)?\{", RegexOptions.Singleline)]
    private static partial Regex Beginning();

    /// <summary>
    /// Matches a comment, a bracket, or a string with any colon and string value after it. Comments and strings are
    /// tokens so that the brackets inside them do not count.
    /// </summary>
    [GeneratedRegex(
        """//[^\r\n]*|/\*.*?(?:\*/|\z)|[\[\]{}]|"(?<key>(?>[^"\\]+|\\.)*)"?(?:\s*(?<colon>:)\s*(?:"(?<value>[^"\\]*)")?)?""",
        RegexOptions.Singleline
    )]
    private static partial Regex Token();
}
