namespace CompDse;

/// <summary>One line of a model's outline: a keyword, names, and <c>key=value</c> settings.</summary>
internal sealed class Statement
{
    private readonly List<string> _names = [];
    private readonly Dictionary<string, string> _settings = [];
    private readonly List<string> _requestedKeys = [];

    /// <param name="line">The text.</param>
    /// <param name="location">The place that errors name.</param>
    /// <param name="version">
    /// The version of the outline. From version 2 on, a comment may follow a statement, and there may be blanks between
    /// parentheses.
    /// </param>
    public Statement(string line, Location location, int version = 1)
    {
        Location = location;
        Version = version;
        var position = 0;
        Keyword = Token.Read(line, ref position, location);
        while (position < line.Length)
        {
            if (line[position] is ' ' or '\t')
                position++;
            else if (line[position] == '#' && version > 1)
                break;
            else
                ReadNameOrSetting(line, ref position);
        }
    }

    public string Keyword { get; }

    public Location Location { get; }

    public int Version { get; }

    public IReadOnlyList<string> AllNames => _names;

    /// <summary>The keys of all settings that are given.</summary>
    public IReadOnlyCollection<string> Keys => _settings.Keys;

    public bool IsKeywordAlone => _names.Count == 0 && _settings.Count == 0;

    public static long RequirePositive(long value, string what)
    {
        if (value <= 0)
            throw new CompDseException(ErrorCode.InvalidValue, $"{what} is zero or less. Give a positive one.");

        return value;
    }

    /// <summary>Returns the name of a statement that must have exactly one.</summary>
    public string Name() => Names(1)[0];

    /// <summary>Returns the names of a statement that must have exactly <paramref name="count"/>.</summary>
    public List<string> Names(int count)
    {
        if (_names.Count != count || _names.Contains(""))
        {
            var noun = count == 1 ? "name" : "names";
            throw Error(
                $"'{Keyword}' takes {count} {noun}, none of them empty. "
                    + "Put a name with blanks in quotes, and write each setting as key=value, without blanks."
            );
        }

        return _names;
    }

    /// <summary>Returns the names of a statement that must have at least <paramref name="least"/>.</summary>
    /// <param name="least">The fewest names.</param>
    /// <param name="usage">What the statement takes, for the error.</param>
    public List<string> NamesFrom(int least, string usage)
    {
        if (_names.Count < least || _names.Contains(""))
            throw Error($"a name is missing or empty. Give '{Keyword}' {usage}.");

        return _names;
    }

    public bool Has(string key) => _settings.ContainsKey(key);

    public string? Optional(string key)
    {
        _requestedKeys.Add(key);
        return _settings.TryGetValue(key, out var value) ? value : null;
    }

    public string Required(string key) =>
        Optional(key) ?? throw Error($"'{Keyword}' lacks the setting '{key}'. Add {key}=VALUE.");

    public long RequiredCount(string key) =>
        ParseInteger(key, Required(key), minimum: 0, "a whole number of zero or more");

    public long? OptionalInteger(string key) =>
        Optional(key) is { } text ? ParseInteger(key, text, long.MinValue, "a whole number") : null;

    public int? OptionalPositive(string key, int most)
    {
        if (Optional(key) is not { } text)
            return null;

        var expected = most == int.MaxValue ? "a whole number of 1 or more" : $"a whole number from 1 to {most}";
        var number = ParseInteger(key, text, minimum: 1, expected);
        return number <= most
            ? (int)number
            : throw Error($"'{key}' is '{text}', which is too large. Give at most {most}.");
    }

    /// <summary>
    /// Reads a setting with two possible values, and returns whether it has <paramref name="value"/>.
    /// </summary>
    public bool HasValue(string key, string value, string defaultValue)
    {
        var text = Optional(key) ?? defaultValue;
        if (text != value && text != defaultValue)
            throw Error($"'{key}' is '{text}'. Write {defaultValue} or {value}.");

        return text == value;
    }

    public long? OptionalTime(string key) => Optional(key) is null ? null : TimeOrZero(key);

    public long TimeOrZero(string key) => ParseTime(key, Optional(key) ?? "0s");

    public long RequiredTime(string key) => ParseTime(key, Required(key));

    /// <summary>Throws in an outline of version 1, which older releases must be able to read.</summary>
    /// <param name="feature">What the statement has that version 1 lacks.</param>
    public void RequireVersion2(string feature)
    {
        if (Version < 2)
            throw Error($"{feature} needs version 2 of the format. Change the first line to '{ModelOutline.Magic} 2'.");
    }

    /// <summary>Throws in an outline of version 1 if one of these settings is given.</summary>
    public void RequireVersion2For(params string[] keys)
    {
        if (Array.Find(keys, Has) is { } key)
            RequireVersion2($"the '{Keyword}' setting '{key}'");
    }

    /// <summary>Throws for a setting that the reader never requested, which is a typing error.</summary>
    public void CheckNoUnknownSettings()
    {
        var unknown = _settings.Keys.FirstOrDefault(key => !_requestedKeys.Contains(key));
        if (unknown is not null)
            throw Spelling.Unknown($"'{Keyword}' setting", unknown, _requestedKeys, at: Location);
    }

    public CompDseException Error(string message) => new(ErrorCode.ModelSyntax, message, Location);

    private long ParseInteger(string key, string text, long minimum, string expected)
    {
        if (!Numeral.TryCount(text, out var number) || number < minimum)
            throw Error($"'{key}' is '{text}'. {Numeral.ExplainMarks(text)}Write {expected}.");

        return number;
    }

    private long ParseTime(string key, string text)
    {
        var time = UnitScale.Time.Parse(text, Location);
        if (time < 0)
            throw Error($"'{key}' is negative. Give a time of zero or more.");

        return time;
    }

    private string ReadWord(string line, ref int position)
    {
        var start = position;
        var word = Token.Read(line, ref position, Location);
        var hasOpenParenthesis = word.Contains('(') && !word.Contains(')') && line[start] != '"';
        var closing = Version > 1 && hasOpenParenthesis ? line.IndexOf(')', position) : -1;
        if (closing < 0)
            return word;

        position = closing + 1;
        return line[start..position];
    }

    private void ReadNameOrSetting(string line, ref int position)
    {
        var word = ReadWord(line, ref position);
        var isKey = position < line.Length && line[position] == '=';
        if (!isKey)
        {
            _names.Add(word);
            return;
        }

        if (_settings.ContainsKey(word))
            throw Error($"the setting '{word}' is given twice. Remove one.");

        // Skip the equals sign.
        position++;
        _settings.Add(word, ReadWord(line, ref position));
    }
}
