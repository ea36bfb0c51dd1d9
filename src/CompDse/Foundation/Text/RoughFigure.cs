using System.Globalization;

namespace CompDse;

/// <summary>
/// Writes a value that rests on recordings. Two recordings of one job differ by a percent or more, so a fourth digit
/// would mean nothing.
/// </summary>
internal static class RoughFigure
{
    private const int SignificantDigits = 3;

    public static string Of(object value) =>
        value switch
        {
            Duration time => Of(time, Math.Abs(time.TotalPicoseconds)),
            Energy energy => $"{Digits(energy.Joules)} J",
            double number => Digits(number),

            // A count is whole, and a percentage has no more digits than these anyway.
            _ => TextTable.Figure(value),
        };

    /// <summary>A time in the unit that suits the <paramref name="largest"/> picoseconds of its column.</summary>
    public static string Of(Duration time, long largest)
    {
        var (symbol, factor) = UnitScale.Time.UnitFor(largest);
        return $"{Digits((double)time.TotalPicoseconds / factor)} {symbol}";
    }

    /// <summary>A range such as <c>1.93 to 2.21 s</c>.</summary>
    public static string Between(object low, object high)
    {
        if (low is not Duration from || high is not Duration to)
            return $"{Of(low)} to {Of(high)}";

        var size = Math.Max(Math.Abs(from.TotalPicoseconds), Math.Abs(to.TotalPicoseconds));
        return $"{Digits((double)from.TotalPicoseconds / UnitScale.Time.UnitFor(size).Factor)} to {Of(to, size)}";
    }

    private static string Digits(double number)
    {
        if (number == 0)
            return "0";

        // Rounding comes first, since 9.996 has two decimals but its 10.0 has one.
        var culture = CultureInfo.InvariantCulture;
        var rounded = double.Parse(number.ToString($"E{SignificantDigits - 1}", culture), culture);
        var wholeDigits = (int)Math.Floor(Math.Log10(Math.Abs(rounded))) + 1;
        return rounded.ToString($"N{Math.Max(SignificantDigits - wholeDigits, 0)}", culture);
    }
}
