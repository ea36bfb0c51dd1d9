using System.Globalization;

namespace CompDse;

/// <summary>
/// What a measure's values are: a <see cref="Duration"/>, a <see cref="CompDse.Ratio"/>, an
/// <see cref="CompDse.Energy"/> or a double.
/// </summary>
internal enum Dimension
{
    Time,
    Ratio,
    Energy,
    Number,
}

/// <summary>The value of any measure, boxed.</summary>
internal static class Figure
{
    public static Dimension DimensionOf(object value) =>
        value switch
        {
            Duration => Dimension.Time,
            Ratio => Dimension.Ratio,
            Energy => Dimension.Energy,
            _ => Dimension.Number,
        };

    /// <summary>What ends the name of a JSON key or a CSV column.</summary>
    public static string Suffix(Dimension dimension) =>
        dimension switch
        {
            Dimension.Time => "_s",
            Dimension.Energy => "_j",
            _ => "",
        };

    /// <summary>In seconds, in joules or as a factor.</summary>
    public static double Number(object value) =>
        value switch
        {
            Duration time => time.TotalSeconds,
            Ratio ratio => ratio.Value,
            Energy energy => energy.Joules,
            _ => (double)value,
        };

    public static object Of(Dimension dimension, double number) =>
        dimension switch
        {
            Dimension.Time => number.Seconds,
            Dimension.Ratio => new Ratio(number),
            Dimension.Energy => new Energy(number),
            _ => number,
        };

    /// <summary><see cref="Number"/> with every digit, so that <see cref="Parse"/> gives the same value.</summary>
    public static string Exact(object value) =>
        value is Duration time
            ? time.ExactSeconds.ToString(CultureInfo.InvariantCulture)
            : Number(value).ToString("R", CultureInfo.InvariantCulture);

    public static object Parse(Dimension dimension, string exact) =>
        dimension == Dimension.Time
            ? decimal.Parse(exact, NumberStyles.Float, CultureInfo.InvariantCulture).Seconds
            : Of(dimension, double.Parse(exact, NumberStyles.Float, CultureInfo.InvariantCulture));
}
