using System.Globalization;

namespace CompDse;

/// <summary>The type of a measure's values.</summary>
internal enum Dimension
{
    /// <summary>The values are of the type <see cref="Duration"/>.</summary>
    Time,

    /// <summary>The values are of the type <see cref="CompDse.Ratio"/>.</summary>
    Ratio,

    /// <summary>The values are of the type <see cref="CompDse.Energy"/>.</summary>
    Energy,

    /// <summary>The values are of the type <see cref="double"/>.</summary>
    Number,

    /// <summary>The values are of the type <see cref="int"/>.</summary>
    Count,
}

/// <summary>Converts the boxed value of any measure to and from numbers and exact text.</summary>
internal static class Figure
{
    public static Dimension DimensionOf(object value) =>
        value switch
        {
            Duration => Dimension.Time,
            Ratio => Dimension.Ratio,
            Energy => Dimension.Energy,
            int => Dimension.Count,
            _ => Dimension.Number,
        };

    /// <summary>The unit that ends the name of a JSON key or a CSV column.</summary>
    public static string Suffix(Dimension dimension) =>
        dimension switch
        {
            Dimension.Time => "_s",
            Dimension.Energy => "_j",
            _ => "",
        };

    /// <summary>The value as a plain number: a time in seconds, energy in joules and a ratio as a factor.</summary>
    public static double Number(object value) =>
        value switch
        {
            Duration time => time.TotalSeconds,
            Ratio ratio => ratio.Value,
            Energy energy => energy.Joules,
            int count => count,
            _ => (double)value,
        };

    /// <summary>The inverse of <see cref="Number"/>.</summary>
    public static object Of(Dimension dimension, double number) =>
        dimension switch
        {
            Dimension.Time => number.Seconds,
            Dimension.Ratio => new Ratio(number),
            Dimension.Energy => new Energy(number),
            Dimension.Count => (object)(int)number,
            _ => number,
        };

    /// <summary>The <see cref="Number"/> with every digit, so that <see cref="Parse"/> gives the same value.</summary>
    public static string Exact(object value) =>
        value switch
        {
            NoValue missing => missing.Label,
            Duration time => time.ExactSeconds.ToString(CultureInfo.InvariantCulture),
            _ => Number(value).ToString("R", CultureInfo.InvariantCulture),
        };

    public static object Parse(Dimension dimension, string exact)
    {
        if (exact == NoValue.None.Label)
            return NoValue.None;
        if (dimension == Dimension.Time)
            return decimal.Parse(exact, NumberStyles.Float, CultureInfo.InvariantCulture).Seconds;
        return Of(dimension, double.Parse(exact, NumberStyles.Float, CultureInfo.InvariantCulture));
    }
}
