using System.Globalization;
using System.Text;

namespace CompDse;

/// <summary>Results as CSV, with one row for each point.</summary>
internal static class ResultCsv
{
    public static string Format(Results results)
    {
        var experiment = results.Experiment;
        var model = experiment.ModelFingerprint;
        var hasModeAxis = experiment.Axes.Any(axis => axis.Name == Design.OperationMode.Name);
        var text = new StringBuilder();
        AppendRow(
            Design.OperationMode.Name,
            experiment.Axes.Select(axis => axis.Name),
            experiment.Columns.Select(Header),
            "model"
        );
        foreach (var point in results.Points)
            AppendRow(point.Design.Mode.Name, point.Settings.Values, point.Values.Select(Figure.Exact), model);
        return text.ToString();

        void AppendRow(string mode, IEnumerable<string> settings, IEnumerable<string> values, string last)
        {
            string[] cells = hasModeAxis ? [.. settings, .. values, last] : [mode, .. settings, .. values, last];
            text.AppendJoin(',', cells.Select(Cell)).Append('\n');
        }
    }

    /// <summary>A text as a cell that every spreadsheet reads as that text.</summary>
    public static string Cell(string text)
    {
        // A spreadsheet takes what begins with one of these characters for a formula, unless an apostrophe comes first.
        var beginsLikeFormula = text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        var safe = beginsLikeFormula && !isNumber ? $"'{text}" : text;

        var needsQuotes = safe.Any(character => character is ',' or ';' or '"' or < ' ') || safe.Trim() != safe;
        return needsQuotes ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }

    private static string Header(NamedMeasure column) => column.Name + Figure.Suffix(column.Probe.Dimension);
}
