using System.Globalization;

namespace CompDse.Traces;

/// <summary>The numbers in trace fields.</summary>
internal static class FieldText
{
    public const long HighestFrequency = 1_000 * Billion;

    private const long Billion = 1_000_000_000;
    private const long MostSeconds = Period.Latest / Billion;

    private static readonly string[] TimestampForms =
        ["yyyy-MM-dd'T'HH:mm:ssK", "yyyy-MM-dd HH:mm:ssK", "yyyy-MM-dd'T'HH:mm:sszz", "yyyy-MM-dd HH:mm:sszz", "yyyyMMdd'T'HHmmssK"];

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
    public static bool TryFrequency(ReadOnlySpan<char> text, out long hertz) =>
        (TryWhole(text, out hertz) || UnitScale.Frequency.TryParse(text.ToString(), out hertz)) && hertz is > 0 and <= HighestFrequency;

    /// <summary>Reads an ISO 8601 date and time as nanoseconds from 1970. One without a zone is taken as UTC.</summary>
    public static bool TryTimestamp(ReadOnlySpan<char> text, out long nanoseconds)
    {
        // The framework keeps only seven digits of the fraction, so that is read apart.
        var mark = text.IndexOfAny('.', ',') is >= 0 and var at ? at : text.Length;
        var rest = text[Math.Min(mark + 1, text.Length)..];
        var digits = rest[..(rest.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : rest.Length)];
        var whole = string.Concat(text[..mark], rest[digits.Length..]);
        var valid = DateTimeOffset.TryParseExact(whole, TimestampForms, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            & TrySeconds($"0.{digits}", out var fraction) && Math.Abs(time.ToUnixTimeSeconds()) < MostSeconds - 1;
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
