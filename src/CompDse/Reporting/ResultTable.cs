namespace CompDse.Reporting;

internal static class ResultTable
{
    /// <summary>With more axes than this that a search has changed, its table counts the changes.</summary>
    private const int MostAxes = 12;

    public static string Format(Results results) => results.Experiment.Plan is null
        ? Measured(Settings(new(), results, results.Points), results.Experiment, results.Points).ToString()
        : Search(results);

    public static string CriticalPaths(Results results)
    {
        var table = new TextTable().Figures("point", results.Points.Select((_, at) => $"{at}"));
        var totals = results.Points.Select(point => ExplanationReport.Totals(point.Explain())).ToList();
        return ExplanationReport.Causes(results.Experiment.Plan is null ? Settings(table, results, results.Points) : table, totals).ToString();
    }

    public static string Headline(Results results)
    {
        if (results.Experiment.Plan is not { } plan)
            return Wording.Count(results.Points.Count, "point");

        var found = results.Points.Count == 0 ? "None meets the constraints" : plan.Objectives.Length == 1 ? "The best" : "The Pareto front";
        var goals = plan.Objectives.Select(objective => $"{(objective.IsMaximised ? "most" : "least")} {results.Experiment.Columns[objective.Column].Name}");
        var islands = results.Shares > 1 ? $", {results.Shares} islands" : "";
        var how = FormattableString.Invariant($"{plan.Strategy.Name} strategy, seed {plan.Seed}{islands}");
        return $"{Wording.Number(results.Evaluated.Count)} of {Wording.Vast(results.Experiment.Size)} designs evaluated ({how}). "
            + (results.Points.Count == 0 ? found : $"{found} for {string.Join(" and ", goals)}");
    }

    private static string Search(Results results)
    {
        var shown = results.Points.Count > 0 ? results.Points : [results.Nearest];
        List<PointResult> rows = [.. new[] { results.Start }.OfType<PointResult>(), .. shown];
        var table = new TextTable().Text("point", rows.Select((_, at) =>
            at - (rows.Count - shown.Count) is >= 0 and var point ? (results.Points.Count > 0 ? $"{point}" : "nearest") : "start"));
        var origin = results.Origin;
        var changed = results.Experiment.Axes.Index().Where(axis => rows.Exists(row => row.Choices[axis.Index] != origin[axis.Index])).ToList();
        Modes(table, results, rows);
        foreach (var (at, axis) in changed.Count <= MostAxes ? changed : [])
            table.Text(axis.Name, rows.Select(row => axis.Labels[row.Choices[at]]));
        if (changed.Count > MostAxes)
            table.Counts("changes", rows.Select(row => changed.LongCount(axis => row.Choices[axis.Index] != origin[axis.Index])));

        var hint = changed.Count > MostAxes ? $"--code prints a design, and --json all its settings.{Environment.NewLine}" : "";
        return $"{Problem.Printable(Headline(results))}:{Environment.NewLine}{Measured(table, results.Experiment, rows)}{hint}";
    }

    private static TextTable Settings(TextTable table, Results results, IReadOnlyList<PointResult> points)
    {
        Modes(table, results, points);
        foreach (var (at, axis) in results.Experiment.Axes.Index())
            table.Text(axis.Name, points.Select(point => axis.Labels[point.Choices[at]]));
        return table;
    }

    // Where there is a choice of modes, a table never leaves open which one it shows.
    private static void Modes(TextTable table, Results results, IReadOnlyList<PointResult> points)
    {
        if (points[0].Design.Workload.Modes.Count > 1 && results.Experiment.Axes.All(axis => axis.Name != Design.OperationMode.Name))
            table.Text(Design.OperationMode.Name, points.Select(point => point.Design.Mode.Name));
    }

    private static TextTable Measured(TextTable table, Experiment experiment, IReadOnlyList<PointResult> points)
    {
        foreach (var (at, column) in experiment.Columns.Index())
        {
            var header = column.Probe.IsMargin && experiment.Columns[at - 1].Probe == column.Probe with { IsMargin = false } ? "+/-" : column.Name;
            if (column.Probe.Dimension == Dimension.Time)
                table.Durations(header, [.. points.Select(point => (Duration)point.Values[at])]);
            else
                table.Figures(header, points.Select(point => TextTable.Figure(point.Values[at])));
        }

        return table;
    }
}
