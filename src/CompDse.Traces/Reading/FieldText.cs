using System.Globalization;

namespace CompDse.Traces;

/// <summary>The numbers in trace fields.</summary>
internal static class FieldText
{
    private const long Billion = 1_000_000_000;

    /// <summary>About 146 years either side of 1970, so that the difference of any two times fits in 64 bits.</summary>
    private const long MostSeconds = 4_600_000_000;

    /// <summary>Reads decimal seconds as nanoseconds, exactly. A double would lose them in times counted from 1970.</summary>
    public static bool TrySeconds(ReadOnlySpan<char> text, out long nanoseconds)
    {
        if (text.Length > 10 && text[^10] == '.' && TryDigits(text[..^10], out var whole) && whole < MostSeconds && TryDigits(text[^9..], out var fraction))
        {
            nanoseconds = (whole * Billion) + fraction;
            return true;
        }

        var valid = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) && Math.Abs(seconds) < MostSeconds;
        nanoseconds = valid ? (long)Math.Round(seconds * Billion, MidpointRounding.AwayFromZero) : 0;
        return valid;
    }

    /// <summary>Reads a whole number of zero or more, also if a spreadsheet has made it <c>40.0</c> or <c>2.096E+09</c>.</summary>
    public static bool TryWhole(ReadOnlySpan<char> text, out long value)
    {
        if (TryDigits(text, out value))
            return true;

        var valid = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && decimal.IsInteger(number) && number is >= 0 and <= long.MaxValue;
        value = valid ? (long)number : 0;
        return valid;
    }

    /// <summary>Reads hertz, or a frequency with its unit.</summary>
    public static bool TryFrequency(ReadOnlySpan<char> text, out long hertz)
    {
        const long Highest = 1_000 * Billion;
        return (TryWhole(text, out hertz) || UnitScale.Frequency.TryParse(text.ToString(), out hertz)) && hertz is > 0 and <= Highest;
    }

    private static bool TryDigits(ReadOnlySpan<char> text, out long value)
    {
        var number = 0L;
        var valid = text.Length is > 0 and <= 18;
        foreach (var digit in text)
        {
            valid &= char.IsAsciiDigit(digit);
            number = (number * 10) + (digit - '0');
        }

        value = number;
        return valid;
    }
}
