using System.Globalization;
using System.Text;

namespace CompDse;

/// <summary>A table for a terminal, built column by column.</summary>
internal sealed class TextTable
{
    private readonly List<(string[] Cells, bool AlignRight)> _columns = [];

    public TextTable Text(string header, IEnumerable<string> cells) => Add(header, cells, alignRight: false);

    public TextTable Figures(string header, IEnumerable<string> cells) => Add(header, cells, alignRight: true);

    public TextTable Counts(string header, IEnumerable<long> counts) =>
        Figures(header, counts.Select(count => count.ToString("N0", CultureInfo.InvariantCulture)));

    /// <summary>All in the unit that suits the largest, so that the digits line up.</summary>
    public TextTable Durations(string header, IReadOnlyList<Duration> values, Duration atLeast = default)
    {
        var largest = values.Append(atLeast).Max(value => Math.Abs(value.TotalPicoseconds));
        return Figures(header, values.Select(value => Rounded(value, largest)));
    }

    /// <summary>The values of one measure, of which some may be unstable.</summary>
    public TextTable Values(string header, IReadOnlyList<object> values)
    {
        var largest = values.OfType<Duration>().Select(time => Math.Abs(time.TotalPicoseconds)).DefaultIfEmpty().Max();
        return Figures(header, values.Select(value => value is Duration time ? Rounded(time, largest) : Figure(value)));
    }

    public TextTable Ratios(string header, IEnumerable<Ratio> values) =>
        Figures(header, values.Select(value => Figure(value)));

    /// <summary>The value of a measure, rounded for reading.</summary>
    public static string Figure(object value) =>
        value switch
        {
            Unstable => Unstable.Label,
            Duration time => Rounded(time, Math.Abs(time.TotalPicoseconds)),
            Ratio ratio => (ratio.Value * 100).ToString("F1", CultureInfo.InvariantCulture) + "%",
            Energy energy => energy.Joules.ToString(energy.Joules < 1 ? "G4" : "N3", CultureInfo.InvariantCulture)
                + " J",
            _ => ((double)value).ToString((double)value is > 0 and < 1 ? "G4" : "N2", CultureInfo.InvariantCulture),
        };

    public override string ToString()
    {
        var widths = _columns.Select(column => column.Cells.Max(cell => cell.Length)).ToList();
        var text = new StringBuilder();
        for (var row = 0; row < _columns[0].Cells.Length; row++)
        {
            var cells = _columns.Zip(widths, (column, width) =>
                column.AlignRight ? column.Cells[row].PadLeft(width) : column.Cells[row].PadRight(width)
            );
            text.AppendLine(string.Join("  ", cells).TrimEnd());
            if (row == 0)
                text.AppendLine(string.Join("  ", widths.Select(width => new string('-', width))));
        }

        return text.ToString();
    }

    private static string Rounded(Duration value, long largest)
    {
        var (symbol, factor) = UnitScale.Time.UnitFor(largest);
        var format =
            symbol == "ps" || largest == 0 ? "F0"
            : largest / factor < 10 ? "F4"
            : "F3";
        return $"{((decimal)value.TotalPicoseconds / factor).ToString(format, CultureInfo.InvariantCulture)} {symbol}";
    }

    private TextTable Add(string header, IEnumerable<string> cells, bool alignRight)
    {
        _columns.Add(([.. cells.Prepend(header).Select(Problem.Printable)], alignRight));
        return this;
    }
}
