using nietras.SeparatedValues;

namespace CompDse.Traces;

/// <summary>A column that a reader asks for.</summary>
internal sealed record CsvColumn(string Name, bool Required = true);

/// <summary>The rows of a CSV file. A field is asked for by its position in the reader's own list of columns.</summary>
internal sealed class CsvTable : IDisposable
{
    private readonly string _path;
    private readonly CsvColumn[] _columns;
    private readonly TraceText _text;
    private readonly SepReader _rows;
    private readonly int[] _positions;
    private readonly int _width;
    private int _line;

    public CsvTable(string path, CsvColumn[] columns)
    {
        (_path, _columns) = (path, columns);
        _rows = Sep.New(',').Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true }).From(_text = new(path));
        var header = _rows.MoveNext() ? Enumerable.Range(0, _rows.Current.ColCount).Select(at => _rows.Current[at].ToString()).ToList() : [];
        _width = header.Count;
        _positions = [.. columns.Select(column => header.IndexOf(column.Name))];
        if (columns.FirstOrDefault(column => column.Required && !header.Contains(column.Name)) is { } missing)
        {
            Dispose();
            throw new CompDseException(
                ErrorCode.TraceHeader,
                $"the header has no column '{missing.Name}'. Begin the file with {string.Join(',', columns.Select(column => column.Name))}.",
                new(path, 1));
        }
    }

    public Location Location => new(_path, _line);

    public ReadOnlySpan<char> this[int column] => _positions[column] < 0 ? [] : _rows.Current[_positions[column]].Span;

    public bool MoveNext()
    {
        if (!_rows.MoveNext())
            return _text.EndsInMidField(',') ? throw CutOff("the last field is the beginning of those above it, and no line break follows") : false;
        _line = _rows.Current.LineNumberFrom;
        return _rows.Current.ColCount == _width ? true : throw CutOff($"this row has {_rows.Current.ColCount} fields, but the header has {_width}");
    }

    public long Time(int column) => FieldText.TrySeconds(this[column], out var time) ? time : throw Invalid(column, "seconds, as in 12.000345");

    public long Whole(int column) => FieldText.TryWhole(this[column], out var value) ? value : throw Invalid(column, "a whole number of zero or more");

    public CompDseException Invalid(int column, string expected) => new(
        ErrorCode.TraceValue, $"'{_columns[column].Name}' is {(this[column].IsEmpty ? "empty" : $"'{this[column]}'")}. Write {expected}.", Location);

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    private CompDseException CutOff(string cause) =>
        new(ErrorCode.TraceTruncated, $"{cause}. If the file was cut off, copy it again or delete this row.", Location);
}
