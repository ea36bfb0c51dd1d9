using System.Globalization;

namespace CompDse;

/// <summary>A proportion. Write <c>125.Percent</c>.</summary>
public readonly record struct Ratio : IComparable<Ratio>, IComparable
{
    /// <summary>Creates the quantity from its <see cref="Value"/>.</summary>
    public Ratio(double value) => Value = value;

    /// <summary>The proportion as a factor: 1.25 for 125%.</summary>
    public double Value { get; }

    /// <summary>Whether <paramref name="a"/> is less than <paramref name="b"/>.</summary>
    public static bool operator <(Ratio a, Ratio b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more than <paramref name="b"/>.</summary>
    public static bool operator >(Ratio a, Ratio b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more than <paramref name="b"/>.</summary>
    public static bool operator <=(Ratio a, Ratio b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less than <paramref name="b"/>.</summary>
    public static bool operator >=(Ratio a, Ratio b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Ratio other) => Value.CompareTo(other.Value);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Ratio)obj);

    /// <summary>The value as a percentage, such as <c>125%</c>.</summary>
    public override string ToString() => (Value * 100).ToString("0.##########", CultureInfo.InvariantCulture) + "%";

    /// <summary>Reads a percentage. Only zero needs no percent sign.</summary>
    internal static Ratio Parse(string text)
    {
        var trimmed = text.Trim();
        var hasPercentSign = trimmed.EndsWith('%');
        var digits = hasPercentSign ? trimmed[..^1] : trimmed;
        if (Numeral.TryNumber(digits, out var percent) && (hasPercentSign || percent == 0))
            return percent.Percent;

        var doubt = hasPercentSign ? Numeral.ExplainMarks(text) : "";
        throw new CompDseException(
            ErrorCode.InvalidValue,
            $"'{text}' is not a percentage. {doubt}Write it as in 12.5%."
        );
    }

    /// <summary>
    /// Returns the value as a factor for scaling <paramref name="what"/>. It must be finite and not negative.
    /// </summary>
    internal double AsFactor(string what)
    {
        if (Value < 0 || !double.IsFinite(Value))
            throw new CompDseException(ErrorCode.InvalidValue, $"{what} cannot be scaled to {this}. Give 0% or more.");

        return Value;
    }
}
