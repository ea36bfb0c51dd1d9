using System.Globalization;

namespace CompDse;

/// <summary>The mark that a table puts before the decimals of its numbers. The other mark groups thousands.</summary>
internal enum DecimalMark
{
    Unknown,
    Point,
    Comma,
}

/// <summary>
/// The rule by which every reader turns text into a number. The whole text is consumed, a count has no fraction, and a
/// comma or point that can mean two things is decided by the file or refused. Only tables have a
/// <see cref="DecimalMark"/> of their own. Everywhere else the mark is the point, and digits are not grouped.
/// </summary>
internal static class Numeral
{
    private const int DigitsInAGroup = 3;

    /// <summary>Reads a number such as <c>-12.5</c> or <c>3e-4</c>, exactly.</summary>
    public static bool TryNumber(string text, out decimal value) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Reads a number as the nearest double, which a conversion from decimal does not always give.</summary>
    public static bool TryReal(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        && !double.IsNaN(value)
        && !double.IsInfinity(value);

    /// <summary>
    /// Reads a whole number. <c>40.0</c> and <c>2.096E+09</c> are whole, but <c>1.000</c> may well be a thousand, and
    /// is refused.
    /// </summary>
    public static bool TryCount(string text, out long count)
    {
        count = 0;
        return TryNumber(text, out var number) && !IsAmbiguous(text) && TryCount(number, out count);
    }

    /// <summary>Converts a number that is whole and fits in a <see cref="long"/>.</summary>
    public static bool TryCount(decimal number, out long count)
    {
        var isWhole = number == decimal.Truncate(number) && number is >= long.MinValue and <= long.MaxValue;
        count = isWhole ? (long)number : 0;
        return isWhole;
    }

    /// <summary>
    /// Reads a number of a table, whose digits may be grouped in threes. If the table's mark is unknown, a text that
    /// means different numbers with the two marks is refused.
    /// </summary>
    public static bool TryNumber(string text, DecimalMark mark, out decimal value)
    {
        if (mark != DecimalMark.Unknown)
            return TryGrouped(text, mark == DecimalMark.Point ? '.' : ',', out value);

        value = 0;
        return !IsAmbiguous(text) && (TryGrouped(text, '.', out value) || TryGrouped(text, ',', out value));
    }

    /// <summary>
    /// The only mark with which the text is a number: the point for <c>0.125</c> and <c>1,250,000</c>, and none for
    /// <c>1,250</c>.
    /// </summary>
    public static DecimalMark MarkShownBy(string text)
    {
        var isValidWithPoint = TryGrouped(text, '.', out _);
        var isValidWithComma = TryGrouped(text, ',', out _);
        if (isValidWithPoint == isValidWithComma)
            return DecimalMark.Unknown;

        return isValidWithPoint ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>
    /// Whether the text is one number with a decimal point and another with a decimal comma, as <c>1,072</c> and
    /// <c>1.072</c> are.
    /// </summary>
    public static bool IsAmbiguous(string text)
    {
        var digits = text.Trim().TrimStart('-', '+');
        var markIndex = digits.Length - DigitsInAGroup - 1;
        if (markIndex <= 0)
            return false;

        var mark = digits[markIndex];
        return mark is '.' or ',' && IsGrouped(digits, mark);
    }

    /// <summary>
    /// Explains, for an error message, what is wrong with the commas or points of a number. The result is a sentence
    /// followed by a blank, or is empty if nothing is wrong with them.
    /// </summary>
    public static string ExplainMarks(string text)
    {
        var number = new string([.. text.Trim().TakeWhile(c => IsDigit(c) || c is '.' or ',' or '-' or '+')]);
        if (IsAmbiguous(number))
        {
            var asFraction = number.Replace(',', '.').TrimEnd('0').TrimEnd('.');
            var asThousands = number.Replace(",", "").Replace(".", "");
            return $"It is ambiguous, as it could mean {asFraction} or {asThousands}. ";
        }

        if (number.Contains(','))
            return "A comma is read neither as a decimal mark nor as a thousands separator here. ";

        return "";
    }

    /// <summary>
    /// Splits a list at its commas. It is an error if a comma seems to stand inside a number, as in <c>20,000</c> or
    /// <c>0,5, 1,5</c>.
    /// </summary>
    public static string[] SplitList(string text)
    {
        var items = text.Split(',');
        var hasSpacedCommas = text.Contains(", ");
        for (var index = 1; index < items.Length; index++)
        {
            var before = items[index - 1].TrimStart(' ', '-');
            var after = items[index];
            var isBetweenDigits = before != "" && before.All(IsDigit) && StartsWithDigit(after);
            var looksLikeDigitGroup = HasLeadingZero(after) && !HasLeadingZero(before);
            if (isBetweenDigits && (hasSpacedCommas || looksLikeDigitGroup))
            {
                throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"the comma in '{before},{after}' is ambiguous, as it could separate two values or be part of one number. "
                        + "Write numbers with a decimal point and without thousands separators."
                );
            }
        }

        return items;
    }

    /// <summary>
    /// Returns a warning for a list such as <c>0,5</c>, which is valid but may have been meant as one number, and null
    /// for any other text.
    /// </summary>
    public static Problem? ListWarning(string text, Location at = default)
    {
        var items = text.Trim().Split(',');
        if (items.Length != 2 || items[0] != "0")
            return null;

        var second = items[1];
        if (!StartsWithDigit(second) || second.Contains('.'))
            return null;

        return new(
            ErrorCode.InvalidValue,
            $"'0,{second}' is read as the two values 0 and {second}. If it is one value, write 0.{second}.",
            at
        );
    }

    /// <summary>Reads a number with the given decimal mark, whose whole part may be grouped in threes.</summary>
    private static bool TryGrouped(string text, char decimalMark, out decimal value)
    {
        var number = text.Trim();
        var markIndex = number.IndexOf(decimalMark);
        var whole = markIndex < 0 ? number : number.Substring(0, markIndex);
        var fraction = markIndex < 0 ? "" : $".{number.Substring(markIndex + 1)}";

        var groupMark = whole.FirstOrDefault(IsGroupMark);
        if (groupMark == default)
            return TryNumber(whole + fraction, out value);

        if (!IsGrouped(whole.TrimStart('-', '+'), groupMark))
        {
            value = 0;
            return false;
        }

        var ungrouped = whole.Replace(groupMark.ToString(), "");
        return TryNumber(ungrouped + fraction, out value);
    }

    /// <summary>Whether the digits are grouped in threes by this mark, as in <c>1,250,000</c>.</summary>
    private static bool IsGrouped(string digits, char groupMark)
    {
        var groups = digits.Split(groupMark);
        return groups[0].Length is > 0 and <= DigitsInAGroup
            && groups[0][0] != '0'
            && groups.Skip(1).All(group => group.Length == DigitsInAGroup)
            && groups.All(group => group.All(IsDigit));
    }

    // Apostrophes and blanks group digits beside either decimal mark.
    private static bool IsGroupMark(char c) => c is '.' or ',' or '\'' or '\u2019' or ' ' or '\u00a0' or '\u202f';

    private static bool HasLeadingZero(string number) => number.Length > 1 && number[0] == '0' && IsDigit(number[1]);

    private static bool StartsWithDigit(string text) => text != "" && IsDigit(text[0]);

    private static bool IsDigit(char c) => c is >= '0' and <= '9';
}
