using System.Text;

namespace CompDse.Traces;

/// <summary>
/// Reads the values of a table row by row, however the table was saved. A value is asked for by the place of its column
/// in the reader's own list of columns.
/// </summary>
internal sealed class CsvTable : IDisposable
{
    private readonly string _path;
    private readonly CsvColumn[] _columns;
    private readonly ReadOptions _options;
    private readonly TraceText _text;
    private readonly CsvRows _rows;
    private readonly CsvNumbers _numbers;
    private readonly SerialDateCheck _serialDates = new();

    /// <summary>
    /// For each column, the seconds, bytes or hertz in the unit that its title names, if it names one.
    /// </summary>
    private readonly decimal?[] _units;

    /// <summary>
    /// For each column, whether its numbers stand as they are. Nearly all fields of such a column are read by a short
    /// cut.
    /// </summary>
    private readonly bool[] _isUnscaled;

    private bool _hasReportedEncoding;

    public CsvTable(string path, CsvColumn[] columns, ReadOptions options)
    {
        _path = path;
        _columns = columns;
        _options = options;
        _text = OpenText(path, options);
        try
        {
            var search = new CsvHeaderSearch(_text.Head, columns, options);
            var header = search.Find(path);
            _units = new Location(path, header.Line).LocateErrors(() => ReadUnits(header));
            _isUnscaled = Array.ConvertAll(_units, unit => unit is null or 1);
            _numbers = new CsvNumbers(header.Separator, FindDecimalMark);
            ReportRowsAboveHeader(search.FindRowsAbove(header));
            _rows = new CsvRows(path, _text, header);
        }
        catch
        {
            _text.Dispose();
            throw;
        }
    }

    public Location Location => _rows.Location;

    /// <summary>The text of a field of the current row. It is empty if the table or the row lacks the column.</summary>
    public ReadOnlySpan<char> this[int column] => _rows[column];

    /// <summary>Opens the text of a table, and refuses a file that is recognised as anything else.</summary>
    public static TraceText OpenText(string path, ReadOptions options) =>
        new(path, options, "a table in CSV (a trace, or delays with the columns time,size,delay)", IsTable);

    public bool MoveNext()
    {
        if (_rows.MoveNext())
            return true;

        _serialDates.Finish();
        return false;
    }

    /// <summary>Reads a time as nanoseconds. The field is a number, or a date and time of ISO 8601.</summary>
    public long ReadTime(int column)
    {
        var text = this[column];
        if (TrySeconds(column, text, out var time))
        {
            if (_serialDates.IsPossible && _units[column] is null)
                _serialDates.Add(text, time, Location);
            return time;
        }

        if (FieldText.TryTimestamp(text, out time))
            return time;

        throw InvalidNumber(
            column,
            $"a number, as in 12{_numbers.Mark}000345, or a time as in 2026-01-31T12:00:00.000345Z"
        );
    }

    /// <summary>
    /// Reads a length of time as nanoseconds. In a column of plain numbers, it gives the number times a billion.
    /// </summary>
    public long ReadNanoseconds(int column)
    {
        if (!TrySeconds(column, this[column], out var nanoseconds))
            throw NoDecimalNumber(column);

        return nanoseconds;
    }

    /// <summary>Reads a number as it stands in the table, without applying <see cref="UnitOf"/>.</summary>
    public decimal ReadNumber(int column)
    {
        var isSeconds = _columns[column].Content == CsvContent.Time && _isUnscaled[column];
        if (!_numbers.TryNumber(this[column], isSeconds, out var number))
            throw NoDecimalNumber(column);

        return number;
    }

    /// <summary>
    /// The seconds, bytes or hertz in the unit that a column's title names, or 1 if it names no unit.
    /// </summary>
    public decimal UnitOf(int column) => _units[column] ?? 1;

    public long ReadWhole(int column)
    {
        var text = this[column];
        if (_isUnscaled[column] && FieldText.TryDigits(text, out var value))
            return value;
        if (_numbers.TryWhole(text, _units[column], out value))
            return value;

        throw InvalidNumber(column, "a whole number of zero or more, in plain digits");
    }

    public long ReadHertz(int column)
    {
        var text = this[column];
        var hertz = 0L;
        var isPlain = _isUnscaled[column] && FieldText.TryDigits(text, out hertz);
        var isRead = isPlain || _numbers.TryFrequency(text, _units[column], out hertz);
        if (!isRead || !FieldText.IsPossibleFrequency(hertz))
            throw InvalidNumber(column, "the core's frequency in Hz, as in 2400000000");

        return hertz;
    }

    /// <summary>Reads a name, which may not be empty.</summary>
    public ReadOnlySpan<char> ReadName(int column)
    {
        var name = this[column];
        if (name.IsEmpty)
            throw Invalid(column, "the name of the process");

        if (_text.HasGuessedEncoding && !_hasReportedEncoding && !Ascii.IsValid(name))
            ReportGuessedEncoding(name);
        return name;
    }

    /// <summary>The error for a field that is not what <paramref name="expected"/> describes.</summary>
    public CompDseException Invalid(int column, string expected) => InvalidField(column, $"Write {expected}.");

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    private static bool IsTable(FileFormat format) =>
        format == OwnFormats.ExecutionTable || format == OwnFormats.StatusTable || format == OwnFormats.DelayTable;

    private decimal?[] ReadUnits(CsvHeader header) =>
        [.. _columns.Select((column, index) => column.UnitOf(header.TitleOf(index)))];

    private bool TrySeconds(int column, ReadOnlySpan<char> text, out long nanoseconds)
    {
        if (_isUnscaled[column] && _numbers.TryPlainSeconds(text, out nanoseconds))
            return true;

        var isTime = _columns[column].Content == CsvContent.Time;
        return _numbers.TrySeconds(text, _units[column], isTime, out nanoseconds);
    }

    /// <summary>Reads the file a second time, up to the first number that shows the table's decimal mark.</summary>
    private DecimalMark FindDecimalMark()
    {
        using var table = new CsvTable(_path, _columns, _options.WithNewFindings());
        while (table.MoveNext())
        {
            for (var column = 0; column < _columns.Length; column++)
            {
                if (_columns[column].Content == CsvContent.Text)
                    continue;

                var mark = CsvNumbers.MarkShownBy(table[column]);
                if (mark != DecimalMark.Unknown)
                    return mark;
            }
        }

        return DecimalMark.Unknown;
    }

    private void ReportRowsAboveHeader(IEnumerable<int> lines)
    {
        foreach (var line in lines)
        {
            _options.Context.Findings.Add(
                ErrorCode.SkippedInput,
                new(_path, line),
                "this line looks like a row, but is skipped as it stands above the header",
                "Move the header up."
            );
        }
    }

    private void ReportGuessedEncoding(ReadOnlySpan<char> name)
    {
        _hasReportedEncoding = true;
        _options.Context.Findings.Add(
            ErrorCode.Encoding,
            Location,
            "the file's encoding is not UTF-8, so it was read as Windows-1252, "
                + $"which gives the name '{FieldText.Excerpt(name)}'",
            "If that is wrong, save it as UTF-8 or name its code page in host.json, "
                + "as in \"encoding\": \"windows-1251\"."
        );
    }

    private CompDseException NoDecimalNumber(int column) =>
        InvalidNumber(column, $"a number, as in 0{_numbers.Mark}005");

    private CompDseException InvalidNumber(int column, string expected) =>
        InvalidField(column, _numbers.ExplainMarks(this[column]) ?? $"Write {expected}.");

    private CompDseException InvalidField(int column, string advice)
    {
        var content = this[column].IsEmpty ? "empty" : $"'{FieldText.Excerpt(this[column])}'";
        return _rows.InvalidField(column, $"'{_columns[column].Name}' is {content}", advice);
    }
}
