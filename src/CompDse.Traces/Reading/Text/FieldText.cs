using System.Globalization;

namespace CompDse.Traces;

/// <summary>
/// The numbers in trace fields. They follow <see cref="Numeral"/>, with short cuts for plain digits that allocate
/// nothing.
/// </summary>
internal static class FieldText
{
    public const long HighestFrequency = 1_000 * Billion;

    private const long Billion = 1_000_000_000;
    private const long MostSeconds = Period.Latest / Billion;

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
    public static bool TrySeconds(ReadOnlySpan<char> text, out long nanoseconds) =>
        TryPlainSeconds(text, '.', out nanoseconds)
        || (Numeral.TryNumber(text.ToString(), out var seconds) && TryNanoseconds(seconds, out nanoseconds));

    /// <summary>
    /// The short cut for nearly all times of a trace, which are digits, the decimal mark, and up to nine more digits.
    /// </summary>
    public static bool TryPlainSeconds(ReadOnlySpan<char> text, char decimalMark, out long nanoseconds)
    {
        nanoseconds = 0;
        var decimals = text.Length > 10 && text[^10] == decimalMark ? 9 : text.Length - 1 - text.IndexOf(decimalMark);
        if (decimals is < 1 or > 9 || decimals == text.Length)
            return false;
        if (
            !TryDigits(text[..^(decimals + 1)], out var whole)
            || whole >= MostSeconds
            || !TryDigits(text[^decimals..], out var fraction)
        )
        {
            return false;
        }

        for (; decimals < 9; decimals++)
            fraction *= 10;
        nanoseconds = (whole * Billion) + fraction;
        return true;
    }

    /// <summary>Rounds seconds to nanoseconds, unless they are too many for a trace's clock.</summary>
    public static bool TryNanoseconds(decimal seconds, out long nanoseconds)
    {
        var fits = Math.Abs(seconds) < MostSeconds;
        nanoseconds = fits ? (long)Math.Round(seconds * Billion, MidpointRounding.AwayFromZero) : 0;
        return fits;
    }

    /// <summary>Reads a whole number of zero or more.</summary>
    public static bool TryWhole(ReadOnlySpan<char> text, out long value) =>
        TryDigits(text, out value) || (Numeral.TryCount(text.ToString(), out value) && value >= 0);

    /// <summary>Reads hertz, or a frequency with its unit.</summary>
    public static bool TryFrequency(ReadOnlySpan<char> text, out long hertz) =>
        (TryWhole(text, out hertz) || UnitScale.Frequency.TryParse(text.ToString(), out hertz))
        && hertz is > 0 and <= HighestFrequency;

    /// <summary>Reads an ISO 8601 date and time as nanoseconds from 1970. One without a zone is taken as UTC.</summary>
    public static bool TryTimestamp(ReadOnlySpan<char> text, out long nanoseconds)
    {
        // The framework keeps only seven digits of the fraction, so that is read apart.
        var mark = text.IndexOfAny('.', ',') is >= 0 and var at ? at : text.Length;
        var rest = text[Math.Min(mark + 1, text.Length)..];
        var digits = rest[..(rest.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : rest.Length)];
        var whole = string.Concat(text[..mark], rest[digits.Length..]);
        var valid =
            DateTimeOffset.TryParseExact(
                whole,
                TimestampForms,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            ) & TrySeconds($"0.{digits}", out var fraction)
            && Math.Abs(time.ToUnixTimeSeconds()) < MostSeconds - 1;
        nanoseconds = valid ? (time.ToUnixTimeSeconds() * Billion) + fraction : 0;
        return valid;
    }

    /// <summary>As much of a field as a message can show.</summary>
    public static string Excerpt(ReadOnlySpan<char> text) => text.Length <= 60 ? text.ToString() : $"{text[..60]}...";

    public static bool TryDigits(ReadOnlySpan<char> text, out long value)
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
