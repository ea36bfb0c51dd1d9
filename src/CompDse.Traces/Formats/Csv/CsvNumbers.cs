namespace CompDse.Traces;

/// <summary>
/// Reads the numbers of one table. The first number that can be read in only one way shows whether the table has a
/// decimal point or a decimal comma. The other mark can then only group thousands, which settles what <c>6.000</c>
/// means.
/// </summary>
/// <param name="separator">The character between the table's fields.</param>
/// <param name="findMark">
/// Searches the whole table for its decimal mark. It is called once at most, when an ambiguous number comes first.
/// </param>
internal sealed class CsvNumbers(char separator, Func<DecimalMark> findMark)
{
    /// <summary>Below this limit, a number times its unit cannot overflow.</summary>
    private const decimal Largest = 1e19m;

    private DecimalMark _mark;
    private bool _hasSearched;

    /// <summary>The decimal mark, which is the point until the table shows another.</summary>
    public char Mark => _mark == DecimalMark.Comma ? ',' : '.';

    public static DecimalMark MarkShownBy(ReadOnlySpan<char> field) =>
        field.ContainsAny('.', ',') ? Numeral.MarkShownBy(WithoutFrequencyUnit(field)) : DecimalMark.Unknown;

    /// <summary>Reads a number as it stands in the table.</summary>
    /// <param name="text">The field.</param>
    /// <param name="isSeconds">
    /// Whether the number counts seconds. Seconds are not taken as thousands on the strength of a single mark.
    /// </param>
    /// <param name="number">Its value.</param>
    public bool TryNumber(ReadOnlySpan<char> text, bool isSeconds, out decimal number)
    {
        if (FieldText.TryDigits(text, out var digits))
        {
            number = digits;
            return true;
        }

        number = 0;
        var isTimeOfDay = text.Contains(':');
        if (isTimeOfDay)
            return false;

        var field = text.ToString();
        var mark = ChooseMark(field);

        // A time such as 730.311 in a table of decimal commas is more likely a typing error than 730311 seconds.
        if (isSeconds && !field.Contains(Mark, StringComparison.Ordinal) && Numeral.IsAmbiguous(field))
            return false;

        return Numeral.TryNumber(field, mark, out number) && Math.Abs(number) < Largest;
    }

    /// <summary>Reads a number in its column's unit as nanoseconds.</summary>
    /// <param name="text">The field.</param>
    /// <param name="unit">The seconds in the column's unit, if the header names one.</param>
    /// <param name="isTime">Whether the column holds times, as opposed to plain numbers.</param>
    /// <param name="nanoseconds">The number times its unit, times a billion.</param>
    public bool TrySeconds(ReadOnlySpan<char> text, decimal? unit, bool isTime, out long nanoseconds)
    {
        nanoseconds = 0;
        var factor = unit ?? 1;
        if (!TryNumber(text, isSeconds: isTime && factor == 1, out var number))
            return false;

        return FieldText.TryNanoseconds(number * factor, out nanoseconds);
    }

    /// <summary>The short cut for plain decimals, once the table has shown its mark.</summary>
    public bool TryPlainSeconds(ReadOnlySpan<char> text, out long nanoseconds) =>
        FieldText.TryPlainSeconds(text, Mark, out nanoseconds) && _mark != DecimalMark.Unknown;

    /// <summary>Reads a number that, times its column's unit, is whole and not negative.</summary>
    public bool TryWhole(ReadOnlySpan<char> text, decimal? unit, out long value)
    {
        value = 0;
        var factor = unit ?? 1;
        if (!TryNumber(text, isSeconds: false, out var number))
            return false;

        // The separator alone does not make the count 6.000 a six.
        if (factor <= 1 && _mark == DecimalMark.Unknown && Numeral.IsAmbiguous(text.ToString()))
            return false;

        return Numeral.TryCount(number * factor, out value) && value >= 0;
    }

    /// <summary>Reads a frequency. A unit in the field itself overrides the column's unit.</summary>
    public bool TryFrequency(ReadOnlySpan<char> text, decimal? unit, out long hertz)
    {
        var mayEndInHertz = text.EndsWith('z');
        if (mayEndInHertz)
        {
            var (digits, fieldUnit) = UnitScale.Frequency.Split(text.ToString());
            if (fieldUnit is not null)
            {
                text = digits;
                unit = fieldUnit;
            }
        }

        if (unit is null or 1)
            return TryWhole(text, unit: null, out hertz);

        hertz = 0;
        if (!TryNumber(text, isSeconds: false, out var number))
            return false;

        return Numeral.TryCount(Math.Round(number * unit.Value), out hertz);
    }

    /// <summary>The cause and the remedy if a field was refused for its marks, and null otherwise.</summary>
    public string? ExplainMarks(ReadOnlySpan<char> text)
    {
        var field = WithoutFrequencyUnit(text);
        if (Numeral.IsAmbiguous(field))
        {
            return Numeral.ExplainMarks(field)
                + "Save the table without thousands separators, or with more decimals if the number has a fraction.";
        }

        var fieldMark = Numeral.MarkShownBy(field);
        if (fieldMark == DecimalMark.Unknown || _mark == DecimalMark.Unknown || fieldMark == _mark)
            return null;

        var markName = _mark == DecimalMark.Point ? "point" : "comma";
        return $"Other numbers in the table have a decimal {markName}. Write all numbers in one way.";
    }

    private static string WithoutFrequencyUnit(ReadOnlySpan<char> field) =>
        UnitScale.Frequency.Split(field.ToString()).Digits;

    /// <summary>Gives the mark with which a field is read, and learns the table's mark on the way.</summary>
    private DecimalMark ChooseMark(string field)
    {
        if (_mark == DecimalMark.Unknown)
            _mark = Numeral.MarkShownBy(field);
        if (_mark != DecimalMark.Unknown || !Numeral.IsAmbiguous(field))
            return _mark;

        if (!_hasSearched)
        {
            _mark = findMark();
            _hasSearched = true;
        }

        // A spreadsheet that groups thousands with points does not separate its fields with commas.
        var isDecidedBySeparator =
            _mark == DecimalMark.Unknown && separator == ',' && field.Contains('.', StringComparison.Ordinal);
        return isDecidedBySeparator ? DecimalMark.Point : _mark;
    }
}
