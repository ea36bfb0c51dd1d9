using static System.FormattableString;

namespace CompDse;

/// <summary>
/// A value in MARTE's Value Specification Language: an expression, or a tuple such as
/// <c>(expr=2*$n,unit=ms,statQ=mean)</c>. Each conversion takes a function that gives the value of a variable by its
/// name.
/// </summary>
/// <param name="text">The value as the file spells it.</param>
/// <param name="location">The place that errors about the value point at.</param>
internal sealed class Vsl(string text, Location location)
{
    private static readonly string[] KnownKeys = ["expr", "value", "unit", "statQ", "source", "dir", "precision"];

    public string Text => text;

    public Location Location => location;

    /// <summary>The keys of the tuple's items, in the order in which they are written.</summary>
    public IEnumerable<string> Keys => Items.Keys;

    private OrderedDictionary<string, string> Items => field ??= location.LocateErrors(() => VslTuple.Parse(text));

    /// <summary>The unit, with a name such as <c>b_per_s</c> spelled as <c>b/s</c>.</summary>
    private string? Unit => this["unit"]?.Text.Replace("_per_", "/", StringComparison.Ordinal);

    /// <summary>The statistical qualifier, which says whether the value is a mean, a maximum and so on.</summary>
    private string? Qualifier => this["statQ"]?.Text;

    /// <summary>
    /// The item that is written as <c>key=…</c> or <c>key(…)</c>, or null if the tuple has no such item.
    /// </summary>
    public Vsl? this[string key] => Items.TryGetValue(key, out var value) ? new(value, location) : null;

    /// <summary>Reads a number without a unit, or a percentage.</summary>
    public double ToNumber(Func<string, double> valueOf) =>
        Unit switch
        {
            null => Evaluate(valueOf),
            "percent" or "%" => Evaluate(valueOf) / 100,
            _ => throw Error($"'{text}' has the unit '{Unit}', but a plain number is needed here. Leave the unit out."),
        };

    public int ToWholeNumber(Func<string, double> valueOf)
    {
        var number = ToNumber(valueOf);
        CheckThatLiteralIsCount();
        if (!double.IsInteger(number) || Math.Abs(number) > int.MaxValue)
            throw Error(Invariant($"'{text}' is {number}. Give it a whole number."));

        return (int)number;
    }

    /// <summary>Reads a time. A time that is qualified as a mean is exponential, and any other is constant.</summary>
    public Distribution ToDistribution(Func<string, double> valueOf)
    {
        var time = ToDuration(valueOf);
        return Qualifier == "mean" ? Distribution.Exponential(time) : Distribution.Constant(time);
    }

    public Duration ToDuration(Func<string, double> valueOf)
    {
        var seconds = ConvertTo(VslUnits.Seconds, valueOf);
        return location.LocateErrors(() => seconds.Seconds.NotNegative($"'{text}'"));
    }

    /// <summary>Reads a frequency, and gives its period.</summary>
    public Duration ToPeriod(Func<string, double> valueOf)
    {
        var hertz = ConvertTo(VslUnits.Hertz, valueOf);
        if (hertz <= 0)
            throw Error($"the rate '{text}' is not above zero. Give it more.");

        return location.LocateErrors(() => (1 / hertz).Seconds);
    }

    public DataSize ToDataSize(Func<string, double> valueOf)
    {
        var bytes = ConvertTo(VslUnits.Bytes, valueOf);
        return location.LocateErrors(() => bytes.Bytes);
    }

    public DataRate ToDataRate(Func<string, double> valueOf)
    {
        var bitsPerSecond = ConvertTo(VslUnits.BitsPerSecond, valueOf);
        return new((long)Math.Round(bitsPerSecond));
    }

    public CompDseException Error(string message) => new(ErrorCode.UmlFile, message, location);

    /// <summary>Evaluates the value in the base unit of one of the tables of <see cref="VslUnits"/>.</summary>
    private double ConvertTo(Dictionary<string, double> units, Func<string, double> valueOf)
    {
        var unit = Unit;
        if (unit is not null && units.TryGetValue(unit, out var factor))
        {
            if (VslUnits.IsCounted(unit))
                CheckThatLiteralIsCount();
            return Evaluate(valueOf) * factor;
        }

        // Zero is the same in every unit, so it needs none.
        if (unit is null && Numeral.TryNumber(ReadExpression(), out var number) && number == 0)
            return 0;

        throw Error(
            $"'{text}' has no unit that fits. "
                + $"Write it as in (expr=5,unit={units.Keys.First()}), with one of {string.Join(", ", units.Keys)}."
        );
    }

    private double Evaluate(Func<string, double> valueOf)
    {
        if (Qualifier is not (null or "mean" or "determ"))
        {
            throw new CompDseException(
                ErrorCode.NotModelled,
                $"statQ={Qualifier} is not modelled. Give the mean, or leave statQ out for a constant.",
                location
            );
        }

        var arithmetic = new VslArithmetic(ReadExpression(), valueOf);
        return location.LocateErrors(arithmetic.Evaluate);
    }

    /// <summary>Gives the text of the item <c>expr</c> or <c>value</c>, after checking the tuple's keys.</summary>
    private string ReadExpression()
    {
        var unknownKey = Keys.FirstOrDefault(key => !KnownKeys.Contains(key));
        if (unknownKey is not null)
        {
            throw Error(
                $"'{unknownKey}' in '{text}' is not understood. Name its items {string.Join(", ", KnownKeys)}."
            );
        }

        var expression = this["expr"]?.Text;
        var value = this["value"]?.Text;
        if (expression is not null && value is not null && expression != value)
            throw Error($"'{text}' has both an expression and a value. Keep one.");

        return expression ?? value ?? throw Error($"'{text}' has no value. Write it as in (expr=5,unit=ms).");
    }

    /// <summary>Refuses a literal such as <c>1.000</c> where a count is needed, since it may mean 1 or 1000.</summary>
    private void CheckThatLiteralIsCount()
    {
        var expression = ReadExpression();
        var isLiteral = Numeral.TryNumber(expression, out _);
        if (isLiteral && !Numeral.TryCount(expression, out _))
        {
            throw Error(
                $"'{text}' is not a count. {Numeral.ExplainMarks(expression)}Give it a whole number in plain digits."
            );
        }
    }
}
