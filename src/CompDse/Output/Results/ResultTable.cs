namespace CompDse;

internal static class ResultTable
{
    /// <summary>
    /// With more axes than this, a search's table counts the changes, and the settings follow in a table of their own.
    /// </summary>
    private const int MostAxes = 12;
    private const int MostPointsSideBySide = 16;

    public static string Format(Results results) =>
        results.Experiment.Plan is null
            ? Measured(Settings(new(), results, results.Points), results.Experiment, results.Points).ToString()
            : Search(results);

    public static string CriticalPaths(Results results)
    {
        var table = new TextTable().Figures("point", results.Points.Select((_, at) => $"{at}"));
        var totals = results.Points.Select(point => ExplanationReport.Totals(point.Explain())).ToList();
        return ExplanationReport
            .Causes(results.Experiment.Plan is null ? Settings(table, results, results.Points) : table, totals)
            .ToString();
    }

    public static string Headline(Results results)
    {
        var unstable = results.UnstablePoints.Count;
        if (results.Experiment.Plan is not { } plan)
        {
            return Wording.Count(results.Points.Count, "point")
                + (unstable > 0 ? $", {Wording.Number(unstable)} of them unstable" : "");
        }

        var islands = results.Shares > 1 ? $", {results.Shares} islands" : "";
        var how = FormattableString.Invariant($"{plan.Strategy.Name} strategy, seed {plan.Seed}{islands}");
        var passedBy = unstable > 0 ? $"{Wording.Count(unstable, "design is", "designs are")} unstable. " : "";
        return $"{Wording.Number(results.Evaluated.Count)} of {Wording.Vast(results.Experiment.Size)} designs evaluated ({how}). {passedBy}{Outcome(results)}";
    }

    private static string Outcome(Results results)
    {
        if (results.Points.Count == 0)
            return results.Nearest.IsStable ? "None meets the constraints" : "None is stable";

        var objectives = results.Experiment.Plan!.Objectives;
        var goals = objectives.Select(objective =>
            $"{(objective.IsMaximised ? "most" : "least")} {results.Experiment.Columns[objective.Column].Name}"
        );
        return $"{(objectives.Length == 1 ? "The best" : "The Pareto front")} for {string.Join(" and ", goals)}";
    }

    private static string Search(Results results)
    {
        List<string> names = results.Points.Count > 0 ? [.. results.Points.Select((_, at) => $"{at}")] : ["nearest"];
        List<PointResult> rows = [.. results.Answer];
        if (results.Start is { } start)
        {
            names.Insert(0, "start");
            rows.Insert(0, start);
        }

        var experiment = results.Experiment;
        var headline = $"{Problem.Printable(Headline(results))}:{Environment.NewLine}";
        var table = new TextTable().Text("point", names);
        if (experiment.Axes.Length <= MostAxes)
            return headline + Measured(Settings(table, results, rows), experiment, rows);

        Modes(table, results, rows);
        table.Counts(
            "changes",
            rows.Select(row => row.Choices.Zip(results.Origin).LongCount(pair => pair.First != pair.Second))
        );
        return headline + Measured(table, experiment, rows) + SettingsByAxis(experiment, names, rows);
    }

    /// <summary>
    /// Tables with a row for each axis and a column for each point, for more axes than fit side by side.
    /// </summary>
    private static string SettingsByAxis(Experiment experiment, List<string> names, List<PointResult> points) =>
        string.Concat(
            names
                .Zip(points)
                .Chunk(MostPointsSideBySide)
                .Select(chunk =>
                {
                    var table = new TextTable().Text("axis", experiment.Axes.Select(axis => axis.Name));
                    foreach (var (name, point) in chunk)
                        table.Text(name, point.Settings.Values);
                    return Environment.NewLine + table;
                })
        );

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
        if (
            points[0].Design.Workload.Modes.Count > 1
            && results.Experiment.Axes.All(axis => axis.Name != Design.OperationMode.Name)
        )
        {
            table.Text(Design.OperationMode.Name, points.Select(point => point.Design.Mode.Name));
        }
    }

    private static TextTable Measured(TextTable table, Experiment experiment, IReadOnlyList<PointResult> points)
    {
        foreach (var (at, column) in experiment.Columns.Index())
        {
            var header =
                column.Probe.IsMargin && experiment.Columns[at - 1].Probe == column.Probe with { IsMargin = false }
                    ? "+/-"
                    : column.Name;
            table.Values(header, [.. points.Select(point => point.Values[at])]);
        }

        return table;
    }
}
