using System.Globalization;
using System.Text;

namespace CompDse;

/// <summary>Results as CSV, with one row for each point.</summary>
internal static class ResultCsv
{
    public static string Format(Results results)
    {
        var experiment = results.Experiment;
        var model = results.ModelFingerprint;
        var columns = Enumerable.Range(0, experiment.Columns.Length).ToList();
        var ranged = columns
            .Where(column => results.Points.Any(point => point.RangeAt(column) is not null))
            .ToHashSet();
        var hasModeAxis = experiment.Axes.Any(axis => axis.Name == Design.OperationMode.Name);
        var text = new StringBuilder();
        AppendRow(
            Design.OperationMode.Name,
            experiment.Axes.Select(axis => axis.Name),
            columns.SelectMany(column => Headers(experiment.Columns[column], ranged.Contains(column))),
            "model"
        );
        foreach (var point in results.Points)
        {
            var values = columns.SelectMany(column => Values(point, column, ranged.Contains(column)));
            AppendRow(point.Design.Mode.Name, point.Settings.Values, values.Select(Figure.Exact), model);
        }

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

    private static IEnumerable<string> Headers(NamedMeasure column, bool hasRange)
    {
        string[] parts = hasRange ? ["", "_low", "_high"] : [""];
        return parts.Select(part => column.Name + part + Figure.Suffix(column.Probe.Dimension));
    }

    private static object[] Values(PointResult point, int column, bool hasRange)
    {
        if (!hasRange)
            return [point.Values[column]];

        var range = point.RangeAt(column);
        return [point.Values[column], range?.Low ?? NoValue.None, range?.High ?? NoValue.None];
    }
}
