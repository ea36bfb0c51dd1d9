using nietras.SeparatedValues;

namespace CompDse.Traces;

/// <summary>
/// Splits the text below a table's header into rows and fields. It refuses rows of the wrong shape, and a file that was
/// cut off.
/// </summary>
internal sealed class CsvRows : IDisposable
{
    /// <summary>Programs from the days of DOS end a text with this character.</summary>
    private const char EndOfFileMark = '\u001a';

    private readonly string _path;
    private readonly TraceText _text;
    private readonly CsvHeader _header;
    private readonly SepReader _reader;

    /// <summary>The widths of the rows so far that had fewer fields than the header.</summary>
    private readonly HashSet<int> _shortWidths = [];

    private int _line;

    /// <summary>The line after the current row. A row with a quoted line break has several lines.</summary>
    private int _nextLine;

    private int _width;

    public CsvRows(string path, TraceText text, CsvHeader header)
    {
        _path = path;
        _text = text;
        _header = header;
        _line = header.Line;
        _nextLine = header.Line + 1;
        _width = header.Width;

        text.Skip(header.End, header.Line);
        _reader = OpenReader();
    }

    public Location Location => new(_path, _line);

    /// <summary>
    /// The current row's field in a column, by the column's place in the reader's own list. The field is empty if the
    /// table lacks the column, or if the row ends before it.
    /// </summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            // As an unsigned number, the position of an absent column is larger than any width.
            var position = _header.Positions[column];
            return (uint)position < (uint)_width ? Trimmed(_reader.Current[position].Span) : [];
        }
    }

    /// <summary>Goes to the next row that is not blank.</summary>
    public bool MoveNext()
    {
        while (ReadRow())
        {
            var row = _reader.Current;
            _line = _nextLine;
            _nextLine = _header.Line + row.LineNumberToExcl;
            _width = row.ColCount;
            if (IsBlank(row.Span))
                continue;

            var hasSeveralLines = _nextLine > _line + 1;
            if (_width != _header.Width || hasSeveralLines)
                CheckShape(row);
            return true;
        }

        if (EndsInMidField())
            throw CutOff("the last field is only the beginning of those above it");
        return false;
    }

    /// <summary>
    /// The error for a field that cannot be read. If the row is cut off or too wide, the error says that in place of
    /// the advice.
    /// </summary>
    public CompDseException InvalidField(int column, string cause, string advice)
    {
        if (IsUnendedLastRow() && LastLine().EndsWith(this[column]))
            return CutOff(cause);
        if (_width > _header.Width)
            return TooWide();

        return new(ErrorCode.TraceValue, $"{cause}. {advice}", Location);
    }

    public void Dispose() => _reader.Dispose();

    private static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> field)
    {
        // Nearly all fields begin and end with a visible ASCII character.
        if (field is [> ' ' and < '\u0080', .., > ' ' and < '\u0080'])
            return field;

        // Exports with fields of a fixed width pad them with zeros.
        return field.TrimEnd('\0').Trim();
    }

    private SepReader OpenReader()
    {
        var options = new SepReaderOptions(Sep.New(_header.Separator))
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.Outer,
            DisableColCountCheck = true,
        };
        try
        {
            return options.From(_text);
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }
    }

    private bool ReadRow()
    {
        try
        {
            return _reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }
    }

    private bool IsBlank(ReadOnlySpan<char> row)
    {
        // Nearly all rows begin with a time.
        if (row is [>= '0' and <= '9', ..])
            return false;

        return row.Trim([_header.Separator, ' ', '\t', '"', EndOfFileMark]).IsEmpty;
    }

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

        for (var position = _header.Width; position < _width; position++)
        {
            if (!Trimmed(row[position].Span).IsEmpty)
                throw TooWide();
        }

        // People leave out the empty fields at the end of a row. But a short last row without a line break was cut
        // off, unless other rows are as short.
        if (_width < _header.Width)
        {
            var isFirstOfItsWidth = _shortWidths.Add(_width);
            if (isFirstOfItsWidth && IsUnendedLastRow())
                throw CutOff($"the last row has {_width} fields where the header has {_header.Width}");
        }
    }

    private bool HasStrayQuote(ReadOnlySpan<char> row)
    {
        var isInQuotes = false;
        for (var index = 0; index < row.Length; index++)
        {
            if (row[index] != '"')
                continue;

            isInQuotes = !isInQuotes;
            if (isInQuotes && !MayOpenQuoteAfter(row[..index]))
                return true;
        }

        return isInQuotes;
    }

    /// <summary>A quote may open at the start of a field, or as the second half of a doubled quote.</summary>
    private bool MayOpenQuoteAfter(ReadOnlySpan<char> text)
    {
        var before = text.TrimEnd(' ');
        return before.IsEmpty || before[^1] == _header.Separator || before[^1] == '"';
    }

    /// <summary>What has been read since the last line break.</summary>
    private ReadOnlySpan<char> LastLine()
    {
        var tail = _text.Tail.AsSpan();
        return tail[(tail.LastIndexOfAny('\n', '\r') + 1)..];
    }

    /// <summary>Whether the current row is the last, and no line break follows it.</summary>
    private bool IsUnendedLastRow() => _text.IsAtEnd && !LastLine().IsEmpty && _text.LineNumber == _nextLine - 1;

    /// <summary>
    /// Whether the file's last field is only the beginning of a value that its column keeps repeating. A frequency of
    /// 2096000000 that is cut to 20960 would still be a number.
    /// </summary>
    private bool EndsInMidField()
    {
        var lines = _text.Tail.ReplaceLineEndings("\n").Split('\n');
        var lastFields = Array.ConvertAll(lines, line => line[(line.LastIndexOf(_header.Separator) + 1)..]);
        var finalField = lastFields[^1];
        if (lines.Length < 2 || finalField == "" || _width != _header.Width)
            return false;

        // The tail's first line is left out, as it may lack its beginning.
        var fieldsAbove = lastFields[1..^1];
        var distinctValues = fieldsAbove.Where(field => field != "").Distinct().ToList();
        var repeatsItsValues = distinctValues.Count < fieldsAbove.Length / 2;
        return repeatsItsValues
            && !distinctValues.Contains(finalField)
            && distinctValues.Exists(value => value.StartsWith(finalField, StringComparison.Ordinal));
    }

    // Sep gives up on a row of 16 million characters. Lines are shorter than that, so a quote has joined them.
    private CompDseException EndlessRow() =>
        new(ErrorCode.TraceValue, "a quote in this row is never closed. Close or remove it.", new(_path, _nextLine));

    private CompDseException TooWide() =>
        new(
            ErrorCode.TraceValue,
            $"this row has {_width} fields, but the header has {_header.Width}. "
                + $"Put fields that contain '{_header.Separator}' in quotes.",
            Location
        );

    private CompDseException CutOff(string cause) =>
        new(
            ErrorCode.TraceTruncated,
            $"{cause}, and no line break follows. The file seems cut off: copy it again, or delete this row.",
            Location
        );
}
