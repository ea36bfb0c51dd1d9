namespace CompDse;

/// <summary>
/// A value in MARTE's Value Specification Language: an expression, or a tuple such as
/// <c>(expr=2*$n,unit=ms,statQ=mean)</c>.
/// </summary>
internal sealed record Vsl(string Text, Location At)
{
    /// <summary>
    /// Papyrus's MARTE_Library gives each prefix of a size or a data rate this factor over the one before. A
    /// frequency's K is 1000.
    /// </summary>
    private const double K = 1024;

    private static readonly string[] Known = ["expr", "value", "unit", "statQ", "source", "dir", "precision"];

    private static readonly Dictionary<string, double> Seconds =
            new()
            {
                ["s"] = 1,
                ["ms"] = 1e-3,
                ["us"] = 1e-6,
                ["ns"] = 1e-9,
                ["min"] = 60,
                ["hr"] = 3600,
                ["hrs"] = 3600,
                ["day"] = 86_400,
            },
        Hertz =
            new()
            {
                ["Hz"] = 1,
                ["KHz"] = 1e3,
                ["kHz"] = 1e3,
                ["MHz"] = 1e6,
                ["GHz"] = 1e9,
                ["rpm"] = 1 / 60.0,
            },
        Bytes =
            new()
            {
                ["bit"] = 0.125,
                ["Byte"] = 1,
                ["B"] = 1,
                ["KB"] = K,
                ["MB"] = K * K,
                ["GB"] = K * K * K,
            },
        BitRates =
            new()
            {
                ["b/s"] = 1,
                ["Kb/s"] = K,
                ["Mb/s"] = K * K,
                ["Gb/s"] = K * K * K,
                ["B/s"] = 8,
                ["KB/s"] = 8 * K,
                ["MB/s"] = 8 * K * K,
            };

    /// <summary>The units in which a number is a count.</summary>
    private static readonly string[] CountedUnits = ["bit", "Byte", "B", "b/s", "B/s"];

    public IEnumerable<string> Keys => Items.Keys;

    private OrderedDictionary<string, string> Items => field ??= Blamed(() => VslTuple.Parse(Text));

    private string? Unit => this["unit"]?.Text.Replace("_per_", "/", StringComparison.Ordinal);

    /// <summary>The item with that key, as <c>key=…</c> or <c>key(…)</c>.</summary>
    public Vsl? this[string key] => Items.TryGetValue(key, out var value) ? new(value, At) : null;

    /// <summary>A number without a unit, or a percentage.</summary>
    public double Number(Func<string, double> variables) =>
        Unit switch
        {
            null => Evaluate(variables),
            "percent" or "%" => Evaluate(variables) / 100,
            _ => throw Error($"'{Text}' has the unit '{Unit}', but a plain number is needed here. Leave the unit out."),
        };

    public int Whole(Func<string, double> variables)
    {
        var number = Number(variables);
        RequireCountIfLiteral();
        return number == Math.Floor(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw Error(FormattableString.Invariant($"'{Text}' is {number}. Give it a whole number."));
    }

    /// <summary>A mean is that of an exponential distribution. Any other time is constant.</summary>
    public Distribution Time(Func<string, double> variables) =>
        this["statQ"]?.Text == "mean" ? Distribution.Exponential(Duration(variables)) : Duration(variables);

    public Duration Duration(Func<string, double> variables) =>
        Blamed(() => In(Seconds, variables).Seconds.NotNegative($"'{Text}'"));

    public Duration Period(Func<string, double> variables) =>
        In(Hertz, variables) is > 0 and var rate
            ? Blamed(() => (1 / rate).Seconds)
            : throw Error($"the rate '{Text}' is not above zero. Give it more.");

    public DataSize Size(Func<string, double> variables) => Blamed(() => In(Bytes, variables).Bytes);

    public DataRate Rate(Func<string, double> variables) => new((long)Math.Round(In(BitRates, variables)));

    public T Blamed<T>(Func<T> action) => At.Blamed(action);

    public CompDseException Error(string message) => new(ErrorCode.UmlFile, message, At);

    private string Expression()
    {
        if (Keys.FirstOrDefault(key => !Known.Contains(key)) is { } unknown)
            throw Error($"'{unknown}' in '{Text}' is not understood. Name its items {string.Join(", ", Known)}.");
        if (this["expr"] is { } expression && this["value"] is { } value && expression.Text != value.Text)
            throw Error($"'{Text}' has both an expression and a value. Keep one.");
        return (this["expr"] ?? this["value"])?.Text
            ?? throw Error($"'{Text}' has no value. Write it as in (expr=5,unit=ms).");
    }

    private double Evaluate(Func<string, double> variables)
    {
        if (this["statQ"]?.Text is not (null or "mean" or "determ") and var other)
        {
            throw new CompDseException(
                ErrorCode.NotModelled,
                $"statQ={other} is not modelled. Give the mean, or leave statQ out for a constant.",
                At
            );
        }

        return Blamed(() => new Arithmetic(Expression(), variables).Value());
    }

    private void RequireCountIfLiteral()
    {
        var expression = Expression();
        if (Numeral.TryNumber(expression, out _) && !Numeral.TryCount(expression, out _))
            throw Error($"'{Text}' is not a count. {Numeral.Doubt(expression)}Give it a whole number in plain digits.");
    }

    private double In(Dictionary<string, double> units, Func<string, double> variables)
    {
        if (Unit is { } unit && units.TryGetValue(unit, out var factor))
        {
            if (CountedUnits.Contains(unit))
                RequireCountIfLiteral();
            return Evaluate(variables) * factor;
        }

        var isBareZero = Unit is null && Numeral.TryNumber(Expression(), out var number) && number == 0;
        return isBareZero
            ? 0
            : throw Error(
                $"'{Text}' has no unit that fits. Write it as in (expr=5,unit={units.Keys.First()}), with one of {string.Join(", ", units.Keys)}."
            );
    }
}
