using System.Globalization;
using System.Text;

namespace CompDse;

internal static class ResultCsv
{
    public static string Format(Results results)
    {
        var experiment = results.Experiment;
        var text = new StringBuilder();
        var model = Fingerprint.OfModel(experiment);
        var hasModeAxis = experiment.Axes.Any(axis => axis.Name == Design.OperationMode.Name);
        Row(
            Design.OperationMode.Name,
            experiment.Axes.Select(axis => axis.Name),
            experiment.Columns.Select(Header),
            "model"
        );
        foreach (var point in results.Points)
            Row(point.Design.Mode.Name, point.Settings.Values, point.Values.Select(Value), model);
        return text.ToString();

        void Row(string mode, IEnumerable<string> settings, IEnumerable<string> values, string last) =>
            text.AppendJoin(
                    ',',
                    (hasModeAxis ? settings : settings.Prepend(mode)).Concat(values).Append(last).Select(Cell)
                )
                .Append('\n');
    }

    private static string Value(object value) => value is Unstable ? Unstable.Label : Figure.Exact(value);

    private static string Header(NamedMeasure column) => column.Name + Figure.Suffix(column.Probe.Dimension);

    // A spreadsheet takes what begins so for a formula, unless an apostrophe comes first.
    public static string Cell(string text)
    {
        var isFormula =
            text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
            && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        var safe = isFormula ? $"'{text}" : text;
        return safe.Any(c => c is ',' or ';' or '"' or < ' ') || safe.Trim() != safe
            ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : safe;
    }
}
