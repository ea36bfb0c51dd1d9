using System.Globalization;

namespace CompDse.Traces;

/// <summary>
/// Reads the numbers in trace fields. They follow <see cref="Numeral"/>, with short cuts for plain digits that allocate
/// nothing.
/// </summary>
internal static class FieldText
{
    /// <summary>The highest frequency that a core may have, in hertz.</summary>
    public const long HighestFrequency = 1_000_000_000_000;

    private const long MostSeconds = Period.Latest / Period.NanosecondsInASecond;
    private const int NanosecondDecimals = 9;

    /// <summary>Any number of this many digits fits in a <see langword="long"/>.</summary>
    private const int MostDigits = 18;

    private const int LongestExcerpt = 60;

    private static readonly string[] TimestampForms =
    [
        "yyyy-MM-dd'T'HH:mm:ssK",
        "yyyy-MM-dd HH:mm:ssK",
        "yyyy-MM-dd'T'HH:mm:sszz",
        "yyyy-MM-dd HH:mm:sszz",
        "yyyyMMdd'T'HHmmssK",
    ];

    /// <summary>
    /// Reads decimal seconds as nanoseconds, exactly. A double would lose them in times counted from 1970.
    /// </summary>
    public static bool TrySeconds(ReadOnlySpan<char> text, out long nanoseconds)
    {
        if (TryPlainSeconds(text, '.', out nanoseconds))
            return true;

        return Numeral.TryNumber(text.ToString(), out var seconds) && TryNanoseconds(seconds, out nanoseconds);
    }

    /// <summary>
    /// The short cut for nearly all times of a trace, which are digits, the decimal mark, and up to nine more digits.
    /// </summary>
    public static bool TryPlainSeconds(ReadOnlySpan<char> text, char decimalMark, out long nanoseconds)
    {
        nanoseconds = 0;

        // Most times have all nine decimals, which saves the search for the mark.
        var usualMark = text.Length - NanosecondDecimals - 1;
        var mark = usualMark > 0 && text[usualMark] == decimalMark ? usualMark : text.IndexOf(decimalMark);
        var decimals = text.Length - mark - 1;
        if (mark < 0 || decimals is < 1 or > NanosecondDecimals)
            return false;

        if (!TryDigits(text[..mark], out var seconds) || seconds >= MostSeconds)
            return false;
        if (!TryDigits(text[(mark + 1)..], out var fraction))
            return false;

        for (var place = decimals; place < NanosecondDecimals; place++)
            fraction *= 10;
        nanoseconds = (seconds * Period.NanosecondsInASecond) + fraction;
        return true;
    }

    /// <summary>Rounds seconds to nanoseconds, unless they are too many for a trace's clock.</summary>
    public static bool TryNanoseconds(decimal seconds, out long nanoseconds)
    {
        nanoseconds = 0;
        if (Math.Abs(seconds) >= MostSeconds)
            return false;

        nanoseconds = (long)Math.Round(seconds * Period.NanosecondsInASecond, MidpointRounding.AwayFromZero);
        return true;
    }

    /// <summary>Reads a whole number of zero or more.</summary>
    public static bool TryWhole(ReadOnlySpan<char> text, out long value)
    {
        if (TryDigits(text, out value))
            return true;

        return Numeral.TryCount(text.ToString(), out value) && value >= 0;
    }

    /// <summary>Reads hertz, or a frequency with its unit.</summary>
    public static bool TryFrequency(ReadOnlySpan<char> text, out long hertz)
    {
        var isRead = TryWhole(text, out hertz) || UnitScale.Frequency.TryParse(text.ToString(), out hertz);
        return isRead && IsPossibleFrequency(hertz);
    }

    public static bool IsPossibleFrequency(long hertz) => hertz is > 0 and <= HighestFrequency;

    /// <summary>
    /// Reads an ISO 8601 date and time as nanoseconds from 1970. A time without a zone is taken as UTC.
    /// </summary>
    public static bool TryTimestamp(ReadOnlySpan<char> text, out long nanoseconds)
    {
        nanoseconds = 0;

        // .NET keeps only seven digits of the fraction, so the fraction is read apart.
        var withoutFraction = RemoveFraction(text, out var fractionDigits);
        var isTimestamp = DateTimeOffset.TryParseExact(
            withoutFraction,
            TimestampForms,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        );
        if (!isTimestamp || !TrySeconds($"0.{fractionDigits}", out var fraction))
            return false;

        var seconds = time.ToUnixTimeSeconds();
        if (Math.Abs(seconds) >= MostSeconds - 1)
            return false;

        nanoseconds = (seconds * Period.NanosecondsInASecond) + fraction;
        return true;
    }

    /// <summary>The short cut for a whole number that has nothing but digits.</summary>
    public static bool TryDigits(ReadOnlySpan<char> text, out long value)
    {
        var number = 0L;
        var isValid = text.Length is > 0 and <= MostDigits;
        foreach (var digit in text)
        {
            isValid &= char.IsAsciiDigit(digit);
            number = (number * 10) + (digit - '0');
        }

        value = number;
        return isValid;
    }

    /// <summary>As much of a field as a message can show.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) =>
        text.Length <= LongestExcerpt ? text.ToString() : $"{text[..LongestExcerpt]}...";

    /// <summary>Takes the decimal mark and the digits after it out of a time stamp.</summary>
    private static string RemoveFraction(ReadOnlySpan<char> timestamp, out ReadOnlySpan<char> digits)
    {
        digits = [];
        var mark = timestamp.IndexOfAny('.', ',');
        if (mark < 0)
            return timestamp.ToString();

        var afterMark = timestamp[(mark + 1)..];
        var zoneStart = afterMark.IndexOfAnyExceptInRange('0', '9');
        digits = zoneStart < 0 ? afterMark : afterMark[..zoneStart];
        return string.Concat(timestamp[..mark], afterMark[digits.Length..]);
    }
}
