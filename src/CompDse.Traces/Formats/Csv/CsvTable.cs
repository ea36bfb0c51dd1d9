using System.Text;
using nietras.SeparatedValues;

namespace CompDse.Traces;

/// <summary>
/// The rows of a table, however it was saved. A field is asked for by its position in the reader's own list of columns.
/// </summary>
internal sealed class CsvTable : IDisposable
{
    private readonly string _path;
    private readonly CsvColumn[] _columns;
    private readonly TextOptions _options;
    private readonly TraceText _text;
    private readonly CsvHeader _header;
    private readonly SepReader _rows;
    private readonly CsvNumbers _numbers;
    private readonly SerialDateCheck _serialDates = new();

    /// <summary>
    /// By column, the seconds, bytes or hertz in the unit that its title names. Null if the title names no unit.
    /// </summary>
    private readonly decimal?[] _units;

    /// <summary>
    /// By column, whether its numbers stand as they are. Nearly all fields of such a column are read by a short cut.
    /// </summary>
    private readonly bool[] _isUnscaled;
    private readonly HashSet<int> _shortWidths = [];
    private int _line;
    private int _nextLine;
    private int _width;
    private bool _hasWarned;

    public CsvTable(string path, CsvColumn[] columns, TextOptions options)
    {
        _path = path;
        _columns = columns;
        _options = options;
        _text = new(path, options.Encoding, options.Context.Progress);
        try
        {
            _header = CsvHeader.Find(_text.Head, columns, options, path);
            _text.Skip(_header.End, _header.Line);
            _line = _header.Line;
            _nextLine = _header.Line + 1;
            _width = _header.Width;
            _units = Location.Blamed(() =>
                columns.Select((column, at) => column.UnitOf(_header.TitleOf(at))).ToArray()
            );
            _isUnscaled = Array.ConvertAll(_units, unit => unit is null or 1);
            _numbers = new(_header.Separator, FindDecimalMark);
            ReportRowsAboveHeader();
            _rows = Guarded(() =>
                Sep.New(_header.Separator)
                    .Reader(reader =>
                        reader with
                        {
                            HasHeader = false,
                            Unescape = true,
                            Trim = SepTrim.Outer,
                            DisableColCountCheck = true,
                        }
                    )
                    .From(_text)
            );
        }
        catch
        {
            _text.Dispose();
            throw;
        }
    }

    public Location Location => new(_path, _line);

    public ReadOnlySpan<char> this[int column] =>
        (uint)_header.Positions[column] < (uint)_width ? Trimmed(_rows.Current[_header.Positions[column]].Span) : [];

    public bool MoveNext()
    {
        while (Advance())
        {
            var row = _rows.Current;
            _line = _nextLine;
            _nextLine = _header.Line + row.LineNumberToExcl;
            _width = row.ColCount;
            if (IsBlank(row.Span))
                continue;
            if (_width != _header.Width || _nextLine > _line + 1)
                CheckShape(row);
            return true;
        }

        if (EndsInMidField())
            throw CutOff("the last field is only the beginning of those above it");
        _serialDates.Finish();
        return false;
    }

    /// <summary>In nanoseconds, a time that is given as a number or as a date and time of ISO 8601.</summary>
    public long Time(int column)
    {
        var text = this[column];
        if (TrySeconds(column, text, out var time))
        {
            if (_serialDates.IsPossible && _units[column] is null)
                _serialDates.Add(text, time, Location);
            return time;
        }

        return FieldText.TryTimestamp(text, out time)
            ? time
            : throw InvalidNumber(
                column,
                $"a number, as in 12{_numbers.Mark}000345, or a time as in 2026-01-31T12:00:00.000345Z"
            );
    }

    /// <summary>
    /// A length of time in nanoseconds. In a column of plain numbers, it is the number times a billion.
    /// </summary>
    public long Seconds(int column) =>
        TrySeconds(column, this[column], out var time)
            ? time
            : throw InvalidNumber(column, $"a number, as in 0{_numbers.Mark}005");

    /// <summary>
    /// The number as it stands in the table, and the seconds, bytes or hertz in the unit that the column's title names.
    /// </summary>
    public (decimal Number, decimal? Unit) Quantity(int column) =>
        _numbers.TryNumber(
            this[column],
            _columns[column].Content == CsvContent.Time && _isUnscaled[column],
            out var number
        )
            ? (number, _units[column])
            : throw InvalidNumber(column, $"a number, as in 0{_numbers.Mark}005");

    public long Whole(int column)
    {
        var text = this[column];
        if (_isUnscaled[column] && FieldText.TryDigits(text, out var value))
            return value;
        return _numbers.TryWhole(text, _units[column], out value)
            ? value
            : throw InvalidNumber(column, "a whole number of zero or more, in plain digits");
    }

    public long Hertz(int column)
    {
        var text = this[column];
        var isRead =
            (_isUnscaled[column] && FieldText.TryDigits(text, out var hertz))
            || _numbers.TryFrequency(text, _units[column], out hertz);
        return isRead && hertz is > 0 and <= FieldText.HighestFrequency
            ? hertz
            : throw InvalidNumber(column, "the core's frequency in Hz, as in 2400000000");
    }

    public ReadOnlySpan<char> Name(int column)
    {
        var name = this[column];
        if (_text.HasGuessed && !_hasWarned && !Ascii.IsValid(name))
        {
            _hasWarned = true;
            _options.Context.Findings.Add(
                ErrorCode.Encoding,
                Location,
                $"the file's encoding is not UTF-8, so it was read as Windows-1252, which gives the name '{FieldText.Excerpt(name)}'",
                "If that is wrong, save it as UTF-8 or name its code page in host.json, as in \"encoding\": \"windows-1251\"."
            );
        }

        return name.IsEmpty ? throw Invalid(column, "the name of the process") : name;
    }

    public CompDseException Invalid(int column, string expected) => Refusal(column, $"Write {expected}.");

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    // Exports with fields of a fixed width pad them with zeros.
    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> field) =>
        field is [> ' ' and < '\u0080', .., > ' ' and < '\u0080'] ? field : field.TrimEnd('\0').Trim();

    private bool TrySeconds(int column, ReadOnlySpan<char> text, out long nanoseconds) =>
        (_isUnscaled[column] && _numbers.TryPlainSeconds(text, out nanoseconds))
        || _numbers.TrySeconds(text, _units[column], _columns[column].Content == CsvContent.Time, out nanoseconds);

    private CompDseException InvalidNumber(int column, string expected) =>
        Refusal(column, _numbers.Doubt(this[column]) ?? $"Write {expected}.");

    private CompDseException Refusal(int column, string advice)
    {
        var cause = $"'{_columns[column].Name}' is {Quoted(column)}";
        if (IsUnendedLastRow(out var text) && text.EndsWith(this[column]))
            return CutOff(cause);
        return _width > _header.Width ? TooWide() : new(ErrorCode.TraceValue, $"{cause}. {advice}", Location);
    }

    /// <summary>Reads the file a second time, up to the first number that shows the table's decimal mark.</summary>
    private DecimalMark FindDecimalMark()
    {
        using var table = new CsvTable(
            _path,
            _columns,
            _options with
            {
                Context = new(new(), _options.Context.Progress),
            }
        );
        var numeric = Enumerable
            .Range(0, _columns.Length)
            .Where(column => _columns[column].Content != CsvContent.Text)
            .ToList();
        while (table.MoveNext())
        {
            foreach (var column in numeric)
            {
                var mark = CsvNumbers.MarkShownBy(table[column]);
                if (mark != DecimalMark.Unknown)
                    return mark;
            }
        }

        return DecimalMark.Unknown;
    }

    private void ReportRowsAboveHeader()
    {
        foreach (var line in _header.RowsAbove(_text.Head, _columns))
        {
            _options.Context.Findings.Add(
                ErrorCode.SkippedInput,
                new(_path, line),
                "this line looks like a row, but is skipped as it stands above the header",
                "Move the header up."
            );
        }
    }

    private string Quoted(int column) => this[column].IsEmpty ? "empty" : $"'{FieldText.Excerpt(this[column])}'";

    private bool IsBlank(ReadOnlySpan<char> row) =>
        row is not [>= '0' and <= '9', ..] && row.Trim([_header.Separator, ' ', '\t', '"', '\u001a']).IsEmpty;

    private bool Advance()
    {
        try
        {
            return _rows.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw RunawayRow();
        }
    }

    private SepReader Guarded(Func<SepReader> open)
    {
        try
        {
            return open();
        }
        catch (NotSupportedException)
        {
            throw RunawayRow();
        }
    }

    // Sep gives up on a row of 16 million characters. Lines are shorter than that, so a quote has joined them.
    private CompDseException RunawayRow() =>
        new(ErrorCode.TraceValue, "a quote in this row is never closed. Close or remove it.", new(_path, _nextLine));

    // People leave out the empty fields at the end of a row. But a short last row without a line break was cut off,
    // unless others are as short.
    private void CheckShape(SepReader.Row row)
    {
        if (HasStrayQuote(row.Span))
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                "a quote in this row is not closed, or is inside a field. Put the field in quotes and double it.",
                Location
            );
        }

        for (var extra = _header.Width; extra < _width; extra++)
        {
            if (!Trimmed(row[extra].Span).IsEmpty)
                throw TooWide();
        }

        if (_width < _header.Width && _shortWidths.Add(_width) && IsUnendedLastRow(out _))
            throw CutOff($"the last row has {_width} fields where the header has {_header.Width}");
    }

    private bool HasStrayQuote(ReadOnlySpan<char> row)
    {
        var quoted = false;
        for (var at = 0; at < row.Length; at++)
        {
            if (
                row[at] == '"'
                && (quoted = !quoted)
                && row[..at].TrimEnd(' ') is [.., var before]
                && before != _header.Separator
                && before != '"'
            )
            {
                return true;
            }
        }

        return quoted;
    }

    private bool IsUnendedLastRow(out ReadOnlySpan<char> text)
    {
        text = _text.Tail.AsSpan(_text.Tail.AsSpan().LastIndexOfAny('\n', '\r') + 1);
        return _text.IsAtEnd && !text.IsEmpty && _text.LinesRead == _nextLine - 1;
    }

    // A frequency of 2096000000 that is cut to 20960 would still be a number.
    private bool EndsInMidField()
    {
        var fields = _text
            .Tail.ReplaceLineEndings("\n")
            .Split('\n')
            .Select(line => line[(line.LastIndexOf(_header.Separator) + 1)..])
            .ToArray();
        return fields is [_, .. var above, { Length: > 0 } last]
            && _width == _header.Width
            && !above.Contains(last)
            && above.Where(field => field != "").Distinct().Count() < above.Length / 2
            && above.Any(field => field.StartsWith(last, StringComparison.Ordinal));
    }

    private CompDseException TooWide() =>
        new(
            ErrorCode.TraceValue,
            $"this row has {_width} fields, but the header has {_header.Width}. Put fields that contain '{_header.Separator}' in quotes.",
            Location
        );

    private CompDseException CutOff(string cause) =>
        new(
            ErrorCode.TraceTruncated,
            $"{cause}, and no line break follows. The file seems cut off: copy it again, or delete this row.",
            Location
        );
}
