using System.Globalization;
using System.Text;

namespace CompDse;

/// <summary>A table for a terminal, built column by column.</summary>
internal sealed class TextTable
{
    private const int WidestRange = 1000;
    private const string ColumnGap = "  ";

    private readonly List<Column> _columns = [];

    /// <summary>Adds a column that is aligned on the left.</summary>
    public TextTable Text(string header, IEnumerable<string> cells) => Add(header, cells, alignRight: false);

    /// <summary>Adds a column that is aligned on the right.</summary>
    public TextTable Figures(string header, IEnumerable<string> cells) => Add(header, cells, alignRight: true);

    public TextTable Counts(string header, IEnumerable<long> counts) => Figures(header, counts.Select(Wording.Number));

    /// <summary>Adds a column of times, all in the unit that suits the largest, so that the digits line up.</summary>
    public TextTable Durations(string header, IReadOnlyList<Duration> values, Duration atLeast = default)
    {
        var largest = values.Append(atLeast).Max(value => Math.Abs(value.TotalPicoseconds));
        return Figures(header, values.Select(value => Rounded(value, largest)));
    }

    /// <summary>Adds a column with the values of one measure, of which some may be missing.</summary>
    /// <param name="header">The column's header.</param>
    /// <param name="values">The values.</param>
    /// <param name="isRough">Whether the values get only the digits of a <see cref="RoughFigure"/>.</param>
    public TextTable Values(string header, IReadOnlyList<object> values, bool isRough = false)
    {
        var largest = values.OfType<Duration>().Select(time => Math.Abs(time.TotalPicoseconds)).DefaultIfEmpty().Max();
        return Figures(header, values.Select(Cell));

        string Cell(object value)
        {
            if (value is Duration time && SuitsUnit(time))
                return isRough ? RoughFigure.Of(time, largest) : Rounded(time, largest);
            return isRough ? RoughFigure.Of(value) : Figure(value);
        }

        // A far shorter time would lose its digits in the unit of the column, so it keeps its own.
        bool SuitsUnit(Duration time) =>
            time == Duration.Zero || Math.Abs(time.TotalPicoseconds) >= largest / WidestRange;
    }

    public TextTable Ratios(string header, IEnumerable<Ratio> values) =>
        Figures(header, values.Select(value => Figure(value)));

    /// <summary>The value of a measure, rounded for reading.</summary>
    public static string Figure(object value) =>
        value switch
        {
            NoValue missing => missing.Label,
            Duration time => Rounded(time, Math.Abs(time.TotalPicoseconds)),
            Ratio ratio => Formatted(ratio.Value * 100, "F1") + "%",
            Energy energy => Formatted(energy.Joules, energy.Joules < 1 ? "G4" : "N3") + " J",
            int count => Wording.Number(count),
            double fraction and > 0 and < 1 => Formatted(fraction, "G4"),
            _ => Formatted((double)value, "N2"),
        };

    public override string ToString()
    {
        var text = new StringBuilder();
        AppendRow(column => column.Padded(0));
        AppendRow(column => new string('-', column.Width));
        foreach (var row in Enumerable.Range(1, _columns[0].Cells.Length - 1))
            AppendRow(column => column.Padded(row));
        return text.ToString();

        void AppendRow(Func<Column, string> cellOf) =>
            text.AppendLine(string.Join(ColumnGap, _columns.Select(cellOf)).TrimEnd());
    }

    private static string Formatted(double number, string format) =>
        number.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>A time in the unit that suits the <paramref name="largest"/> picoseconds of its column.</summary>
    private static string Rounded(Duration value, long largest)
    {
        var (symbol, factor) = UnitScale.Time.UnitFor(largest);
        var format = largest / factor < 10 ? "F4" : "F3";
        if (symbol == "ps" || largest == 0)
            format = "F0";

        var number = (decimal)value.TotalPicoseconds / factor;
        return $"{number.ToString(format, CultureInfo.InvariantCulture)} {symbol}";
    }

    private TextTable Add(string header, IEnumerable<string> cells, bool alignRight)
    {
        _columns.Add(new([.. cells.Prepend(header).Select(Problem.Printable)], alignRight));
        return this;
    }

    /// <summary>A column, whose first cell is its header.</summary>
    private sealed record Column(string[] Cells, bool AlignRight)
    {
        public int Width { get; } = Cells.Max(cell => cell.Length);

        public string Padded(int row) => AlignRight ? Cells[row].PadLeft(Width) : Cells[row].PadRight(Width);
    }
}
