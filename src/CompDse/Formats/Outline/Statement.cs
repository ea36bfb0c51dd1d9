namespace CompDse;

/// <summary>One line of a model's outline: a keyword, names, and <c>key=value</c> settings.</summary>
internal sealed class Statement
{
    private readonly List<string> _names = [];
    private readonly Dictionary<string, string> _settings = [];
    private readonly List<string> _asked = [];

    public Statement(string line, Location location)
    {
        Location = location;
        var at = 0;
        Keyword = Token.Read(line, ref at, location);
        while (at < line.Length)
        {
            if (line[at] is ' ' or '\t')
                at++;
            else
                Add(line, Token.Read(line, ref at, location), ref at);
        }
    }

    public string Keyword { get; }

    public Location Location { get; }

    public string Name() => Names(1)[0];

    public List<string> Names(int count) =>
        _names.Count == count && !_names.Contains("")
            ? _names
            : throw Error(
                $"'{Keyword}' takes {count} name{(count == 1 ? "" : "s")}, none of them empty. Put a name with blanks in quotes."
            );

    public string? Optional(string key)
    {
        _asked.Add(key);
        return _settings.TryGetValue(key, out var value) ? value : null;
    }

    public string Required(string key) =>
        Optional(key) ?? throw Error($"'{Keyword}' lacks the setting '{key}'. Add {key}=VALUE.");

    public long Count(string key) => Whole(key, Required(key), least: 0, "a whole number of zero or more");

    public long? Integer(string key) =>
        Optional(key) is { } text ? Whole(key, text, long.MinValue, "a whole number") : null;

    /// <summary>Whether a setting has <paramref name="value"/>, where its only other value is the default.</summary>
    public bool Is(string key, string value, string otherwise) =>
        (Optional(key) ?? otherwise) is var text && (text == value || text == otherwise)
            ? text == value
            : throw Error($"'{key}' is '{text}'. Write {otherwise} or {value}.");

    public long? TimeIfKnown(string key) => Optional(key) is null ? null : Time(key);

    public long Time(string key) =>
        UnitScale.Time.Parse(Optional(key) ?? "0s", Location) is >= 0 and var time
            ? time
            : throw Error($"'{key}' is negative. Give a time of zero or more.");

    /// <summary>A setting that nobody asked for is a typing error, and must not pass in silence.</summary>
    public void RequireAllRead()
    {
        if (_settings.Keys.FirstOrDefault(key => !_asked.Contains(key)) is { } unknown)
            throw Spelling.Unknown($"'{Keyword}' setting", unknown, _asked, at: Location);
    }

    public CompDseException Error(string message) => new(ErrorCode.ModelSyntax, message, Location);

    private long Whole(string key, string text, long least, string expected) =>
        Numeral.TryCount(text, out var number) && number >= least
            ? number
            : throw Error($"'{key}' is '{text}'. {Numeral.Doubt(text)}Write {expected}.");

    private void Add(string line, string word, ref int at)
    {
        if (at == line.Length || line[at] != '=')
        {
            _names.Add(word);
            return;
        }

        at++;
        if (_settings.TryGetValue(word, out _))
            throw Error($"the setting '{word}' is given twice. Remove one.");
        _settings[word] = Token.Read(line, ref at, Location);
    }
}
