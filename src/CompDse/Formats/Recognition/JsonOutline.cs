using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The keys in the beginning of a JSON text. The text may be cut off or invalid, since its reader is the one to say so.
/// </summary>
internal sealed partial class JsonOutline
{
    private readonly HashSet<string> _keys = new(StringComparer.Ordinal);
    private readonly Dictionary<string, string> _topLevel = new(StringComparer.OrdinalIgnoreCase);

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
    public bool Has(params string[] keys) => Array.TrueForAll(keys, _keys.Contains);

    /// <summary>Whether the outermost object has one of these keys, in any letter case.</summary>
    public bool HasAnyAtTop(params string[] keys) => Array.Exists(keys, _topLevel.ContainsKey);

    /// <summary>Whether the outermost object has some of these keys, and no others.</summary>
    public bool HasOnlyAtTop(params string[] keys) => _topLevel.Count > 0 && _topLevel.Keys.All(keys.Contains);

    /// <summary>The text that a key of the outermost object has as its value, or nothing.</summary>
    public string TextAtTop(string key) => _topLevel.GetValueOrDefault(key, "");

    private void ReadKeys(string text)
    {
        var depth = 0;
        for (var token = Token().Match(text); token.Success; token = token.NextMatch())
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
                _topLevel[key] = token.Groups["value"].Value;
        }
    }

    [GeneratedRegex(@"\A(?>\s+|//[^\r\n]*|/\*.*?\*/)*(?:\[\s*)?\{", RegexOptions.Singleline)]
    private static partial Regex Beginning();

    // Comments and strings are tokens too, so that the brackets inside them do not count.
    [GeneratedRegex(
        """//[^\r\n]*|/\*.*?(?:\*/|\z)|[\[\]{}]|"(?<key>(?>[^"\\]+|\\.)*)"?(?:\s*(?<colon>:)\s*(?:"(?<value>[^"\\]*)")?)?""",
        RegexOptions.Singleline
    )]
    private static partial Regex Token();
}
