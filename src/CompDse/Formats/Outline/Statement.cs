namespace CompDse;

/// <summary>One line of a model's outline: a keyword, names, and <c>key=value</c> settings.</summary>
internal sealed class Statement
{
    private readonly List<string> _names = [];
    private readonly Dictionary<string, string> _settings = [];
    private readonly List<string> _requestedKeys = [];

    public Statement(string line, Location location)
    {
        Location = location;
        var position = 0;
        Keyword = Token.Read(line, ref position, location);
        while (position < line.Length)
        {
            if (line[position] is ' ' or '\t')
                position++;
            else
                ReadNameOrSetting(line, ref position);
        }
    }

    public string Keyword { get; }

    public Location Location { get; }

    /// <summary>Returns the name of a statement that must have exactly one.</summary>
    public string Name() => Names(1)[0];

    /// <summary>Returns the names of a statement that must have exactly <paramref name="count"/>.</summary>
    public List<string> Names(int count)
    {
        if (_names.Count != count || _names.Contains(""))
        {
            var noun = count == 1 ? "name" : "names";
            throw Error($"'{Keyword}' takes {count} {noun}, none of them empty. Put a name with blanks in quotes.");
        }

        return _names;
    }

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

    public long TimeOrZero(string key)
    {
        var time = UnitScale.Time.Parse(Optional(key) ?? "0s", Location);
        if (time < 0)
            throw Error($"'{key}' is negative. Give a time of zero or more.");

        return time;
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

    private void ReadNameOrSetting(string line, ref int position)
    {
        var word = Token.Read(line, ref position, Location);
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
        _settings.Add(word, Token.Read(line, ref position, Location));
    }
}
