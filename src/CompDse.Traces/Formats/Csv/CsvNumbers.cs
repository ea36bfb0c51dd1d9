namespace CompDse.Traces;

/// <summary>
/// The numbers of one table. The first number that can be read in only one way shows whether the table has a decimal
/// point or a decimal comma. The other mark can then only group thousands, which settles what <c>6.000</c> means.
/// </summary>
/// <param name="separator">The character between the table's fields.</param>
/// <param name="findMark">
/// Searches the whole table for its decimal mark. It is called once at most, when an ambiguous number comes first.
/// </param>
internal sealed class CsvNumbers(char separator, Func<DecimalMark> findMark)
{
    /// <summary>Up to here, a number times its unit cannot overflow.</summary>
    private const decimal Largest = 1e19m;

    private DecimalMark _mark;
    private bool _hasSearched;

    /// <summary>The decimal mark, which is the point until the table shows another.</summary>
    public char Mark => _mark == DecimalMark.Comma ? ',' : '.';

    public static DecimalMark MarkShownBy(ReadOnlySpan<char> field) =>
        field.ContainsAny('.', ',') ? Numeral.MarkShownBy(WithoutHertz(field)) : DecimalMark.Unknown;

    /// <param name="text">The field.</param>
    /// <param name="isSeconds">
    /// Whether the number counts seconds. Those are not taken as thousands on the strength of a single mark.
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
        if (text.Contains(':'))
            return false;

        var field = text.ToString();
        var mark = MarkFor(field);

        // A time such as 730.311 in a table of decimal commas is more likely a slip than 730311 seconds.
        var isSlip = isSeconds && !field.Contains(Mark, StringComparison.Ordinal) && Numeral.IsAmbiguous(field);
        return !isSlip && Numeral.TryNumber(field, mark, out number) && Math.Abs(number) < Largest;
    }

    /// <param name="text">The field.</param>
    /// <param name="unit">The seconds in the column's unit, if the header names one.</param>
    /// <param name="isTime">False for a column of plain numbers.</param>
    /// <param name="nanoseconds">The number in its unit, times a billion.</param>
    public bool TrySeconds(ReadOnlySpan<char> text, decimal? unit, bool isTime, out long nanoseconds)
    {
        nanoseconds = 0;
        return TryNumber(text, isTime && (unit ?? 1) == 1, out var number)
            && FieldText.TryNanoseconds(number * (unit ?? 1), out nanoseconds);
    }

    /// <summary>The short cut for plain decimals, once the table has shown its mark.</summary>
    public bool TryPlainSeconds(ReadOnlySpan<char> text, out long nanoseconds) =>
        FieldText.TryPlainSeconds(text, Mark, out nanoseconds) && _mark != DecimalMark.Unknown;

    public bool TryWhole(ReadOnlySpan<char> text, decimal? unit, out long value)
    {
        value = 0;
        if (!TryNumber(text, isSeconds: false, out var number))
            return false;

        // The separator alone does not make the count 6.000 a six.
        var isDoubtful = (unit ?? 1) <= 1 && _mark == DecimalMark.Unknown && Numeral.IsAmbiguous(text.ToString());
        return !isDoubtful && Numeral.TryCount(number * (unit ?? 1), out value) && value >= 0;
    }

    /// <summary>Reads a frequency, which may have a unit of its own.</summary>
    public bool TryFrequency(ReadOnlySpan<char> text, decimal? unit, out long hertz)
    {
        if (text is [.., 'z'] && UnitScale.Frequency.Split(text.ToString()) is (var digits, { } factor))
        {
            text = digits;
            unit = factor;
        }

        if (unit is null or 1)
            return TryWhole(text, null, out hertz);

        hertz = 0;
        return TryNumber(text, isSeconds: false, out var number)
            && Numeral.TryCount(Math.Round(number * unit.Value), out hertz);
    }

    /// <summary>The cause and the remedy if a field was refused for its marks, and null otherwise.</summary>
    public string? Doubt(ReadOnlySpan<char> text)
    {
        var field = WithoutHertz(text);
        if (Numeral.IsAmbiguous(field))
            return $"{Numeral.Doubt(field)}Save the table without thousands separators, or with more decimals if the number has a fraction.";

        var shown = Numeral.MarkShownBy(field);
        if (shown == DecimalMark.Unknown || _mark == DecimalMark.Unknown || shown == _mark)
            return null;
        return $"Other numbers in the table have a decimal {(_mark == DecimalMark.Point ? "point" : "comma")}. Write all numbers in one way.";
    }

    private static string WithoutHertz(ReadOnlySpan<char> field) => UnitScale.Frequency.Split(field.ToString()).Digits;

    private DecimalMark MarkFor(string field)
    {
        if (_mark == DecimalMark.Unknown)
            _mark = Numeral.MarkShownBy(field);
        if (_mark != DecimalMark.Unknown || !Numeral.IsAmbiguous(field))
            return _mark;

        if (!_hasSearched)
            _mark = findMark();
        _hasSearched = true;

        // A spreadsheet that groups thousands with points does not separate its fields with commas.
        var isDecidedBySeparator =
            _mark == DecimalMark.Unknown && separator == ',' && field.Contains('.', StringComparison.Ordinal);
        return isDecidedBySeparator ? DecimalMark.Point : _mark;
    }
}
