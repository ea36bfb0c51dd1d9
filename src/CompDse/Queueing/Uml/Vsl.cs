namespace CompDse.Queueing;

/// <summary>A value in MARTE's Value Specification Language: an expression, or a tuple such as <c>(expr=2*$n,unit=ms,statQ=mean)</c>.</summary>
internal sealed record Vsl(string Text, Location At)
{
    private static readonly string[] Known = ["expr", "value", "unit", "statQ", "source", "dir", "precision"];

    private static readonly Dictionary<string, double>
        Seconds = new() { ["s"] = 1, ["ms"] = 1e-3, ["us"] = 1e-6, ["ns"] = 1e-9, ["min"] = 60, ["hr"] = 3600, ["hrs"] = 3600, ["day"] = 86_400 },
        Hertz = new() { ["Hz"] = 1, ["KHz"] = 1e3, ["kHz"] = 1e3, ["MHz"] = 1e6, ["GHz"] = 1e9, ["rpm"] = 1 / 60.0 },
        Bytes = new() { ["bit"] = 0.125, ["Byte"] = 1, ["B"] = 1, ["KB"] = 1e3, ["MB"] = 1e6, ["GB"] = 1e9 },
        BitRates = new() { ["b/s"] = 1, ["Kb/s"] = 1e3, ["Mb/s"] = 1e6, ["Gb/s"] = 1e9, ["B/s"] = 8, ["KB/s"] = 8e3, ["MB/s"] = 8e6 };

    /// <summary>The items of its tuple. One without a key has none.</summary>
    private List<(string? Key, string Value)> Items => field ??= Text.Count(c => c == '(') == Text.Count(c => c == ')')
        ? Split(Text.Trim())
        : throw Error($"the brackets of '{Text}' do not pair up. Mend it.");

    private string Expression =>
        Items.Index().Where(item => !(item.Item.Key is null ? item.Index == 0 : Known.Contains(item.Item.Key))).ToList() is [var odd, ..]
        ? throw Error($"'{odd.Item.Key ?? odd.Item.Value}' in '{Text}' is not understood. Name its items {string.Join(", ", Known)}.")
        : Items.Find(item => item.Key is "expr" or "value" or null).Value?.Trim() ?? throw Error($"'{Text}' has no value. Write it as in (expr=5,unit=ms).");

    /// <summary>The item with that key, as <c>key=…</c> or <c>key(…)</c>.</summary>
    public Vsl? this[string key] => Items.Find(item => item.Key == key).Value is { } value ? new(value, At) : null;

    public IEnumerable<string> Keys => Items.Select(item => item.Key).OfType<string>();

    public double Number(Func<string, double> variables)
    {
        if (this["statQ"]?.Text is not (null or "mean" or "determ") and var other)
            throw new CompDseException(ErrorCode.NotModelled, $"statQ={other} is not modelled. Give the mean, or leave statQ out for a constant.", At);

        return Blamed(() => new Arithmetic(Expression, variables).Value()) / (this["unit"] is { Text: "percent" or "%" } ? 100 : 1);
    }

    public int Whole(Func<string, double> variables) => Number(variables) is var number && number == Math.Floor(number) && Math.Abs(number) <= int.MaxValue
        ? (int)number
        : throw Error(FormattableString.Invariant($"'{Text}' is {number}. Give it a whole number."));

    /// <summary>A mean is that of an exponential distribution. Any other time is constant.</summary>
    public Distribution Time(Func<string, double> variables) =>
        this["statQ"]?.Text == "mean" ? Distribution.Exponential(Duration(variables)) : Duration(variables);

    public Duration Duration(Func<string, double> variables) => Blamed(() => In(Seconds, variables).Seconds.NotNegative($"'{Text}'"));

    public Duration Period(Func<string, double> variables) =>
        In(Hertz, variables) is > 0 and var rate ? Blamed(() => (1 / rate).Seconds) : throw Error($"the rate '{Text}' is not above zero. Give it more.");

    public DataSize Size(Func<string, double> variables) => Blamed(() => In(Bytes, variables).Bytes);

    public DataRate Rate(Func<string, double> variables) => new((long)Math.Round(In(BitRates, variables)));

    public T Blamed<T>(Func<T> action) => At.Blamed(action);

    public CompDseException Error(string message) => new(ErrorCode.UmlFile, message, At);

    private static List<(string? Key, string Value)> Split(string text)
    {
        var (items, depth, from) = (new List<string>(), 0, 0);
        var isTuple = text is ['(', .., ')'] && text[..^1].All(c => (depth += c is '(' ? 1 : c is ')' ? -1 : 0) > 0);
        (text, depth) = (isTuple ? text[1..^1] : text, 0);
        for (var at = 0; at <= text.Length; at++)
        {
            depth += at == text.Length ? 0 : text[at] is '(' or '{' ? 1 : text[at] is ')' or '}' ? -1 : 0;
            if (at < text.Length && (text[at] != ',' || depth > 0))
                continue;
            items.Add(text[from..at].Trim());
            from = at + 1;
        }

        return [.. items.Select((item, at) => string.Concat(item.TakeWhile(char.IsAsciiLetter)) is var key && item[key.Length..].TrimStart() is var rest
            && key != "" && rest is ['=' or '(', ..]
                ? (key, rest[0] == '=' ? rest[1..].Trim() : rest)
                : (at == 1 ? "unit" : null, item))];
    }

    private double In(Dictionary<string, double> units, Func<string, double> variables) =>
        this["unit"]?.Text.Trim() is { } unit && units.TryGetValue(unit.Replace("_per_", "/", StringComparison.Ordinal), out var factor)
        ? Number(variables) * factor
        : throw Error($"'{Text}' has no unit that fits. Write it as in (expr=5,unit={units.Keys.First()}), with one of {string.Join(", ", units.Keys)}.");
}
