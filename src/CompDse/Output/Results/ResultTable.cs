namespace CompDse;

/// <summary>Results as tables for a terminal, rounded for reading.</summary>
internal static class ResultTable
{
    /// <summary>
    /// With more axes than this, a search's table counts the changes, and the settings follow in a table of their own.
    /// </summary>
    private const int MostAxes = 12;

    private const int MostPointsSideBySide = 16;
    private const int MostEqualPoints = 5;

    public static string Format(Results results)
    {
        var table = results.Experiment.Plan is null ? FormatSweep(results) : FormatSearch(results);
        return table + TimingNotes.AsLines([.. RangeNotes.Of(results), .. ValueColumns.Notes(results)]);
    }

    /// <summary>A table that splits the critical path of each point by cause.</summary>
    public static string CriticalPaths(Results results)
    {
        var table = new TextTable().Figures("point", PointNumbers(results));
        if (results.Experiment.Plan is null)
            AddSettings(table, results.Experiment, results.Points);

        var totals = results.Points.Select(point => ExplanationReport.Totals(point.Explain())).ToList();
        return ExplanationReport.AddCauseColumns(table, totals).ToString();
    }

    /// <summary>Says how many points were run, and what a search has found. It has no full stop.</summary>
    public static string Headline(Results results)
    {
        var unstable = results.UnstablePoints.Count;
        if (results.Experiment.Plan is not { } plan)
        {
            return Wording.Count(results.Points.Count, "point")
                + (unstable > 0 ? $", {Wording.Number(unstable)} of them unstable" : "");
        }

        var evaluated =
            $"{Wording.Number(results.Evaluated.Count)} of {Wording.LargeCount(results.Experiment.Size)} designs evaluated";
        var islands = results.Shares > 1 ? $", {results.Shares} islands" : "";
        var how = FormattableString.Invariant($"{plan.Strategy.Name} strategy, seed {plan.Seed}{islands}");
        var passedBy = unstable > 0 ? $"{Wording.Count(unstable, "design is", "designs are")} unstable. " : "";
        return $"{evaluated} ({how}). {passedBy}{WhatWasFound(results, plan)}";
    }

    private static IEnumerable<string> PointNumbers(Results results) => results.Points.Select((_, index) => $"{index}");

    private static string WhatWasFound(Results results, SearchPlan plan)
    {
        var columns = results.Experiment.Columns;
        if (results.Points.Count > 0)
        {
            var goals = plan.Objectives.Select(objective => new StoredObjective(
                columns[objective.Column].Name,
                objective.IsMaximised
            ));
            var answer = plan.Objectives.Length == 1 ? "The best" : "The Pareto front";
            return $"{answer} for {string.Join(" and ", goals)}";
        }

        if (!results.Nearest.IsStable)
            return "None is stable";
        if (plan.FirstMissingColumn(results.Nearest) is { } column)
            return $"None has a value for {columns[column].Name}";
        return "None meets the constraints";
    }

    private static string FormatSweep(Results results)
    {
        var table = new TextTable();
        AddSettings(table, results.Experiment, results.Points);
        new ValueColumns(results, results.Points).AddTo(table);
        return table.ToString();
    }

    private static string FormatSearch(Results results)
    {
        List<string> names = results.Points.Count > 0 ? [.. PointNumbers(results)] : ["nearest"];
        List<PointResult> rows = [.. results.Answer];
        if (results.Start is { } start)
        {
            names.Insert(0, "start");
            rows.Insert(0, start);
        }

        foreach (var equal in results.EqualToBest.Except(rows).Take(MostEqualPoints).ToList())
        {
            names.Add("equal");
            rows.Add(equal);
        }

        var experiment = results.Experiment;
        var headline = $"{Problem.Printable(Headline(results))}:{Environment.NewLine}";
        var table = new TextTable().Text("point", names);
        if (experiment.Axes.Length <= MostAxes)
        {
            AddSettings(table, experiment, rows);
            new ValueColumns(results, rows).AddTo(table);
            return headline + table;
        }

        AddMode(table, experiment, rows);
        table.Counts("changes", rows.Select(row => (long)Choices.CountDifferences(row.Choices, results.Origin)));
        new ValueColumns(results, rows).AddTo(table);
        return headline + table + SettingsByAxis(experiment, names, rows);
    }

    /// <summary>
    /// Tables with a row for each axis and a column for each point, for more axes than fit side by side.
    /// </summary>
    private static string SettingsByAxis(Experiment experiment, List<string> names, List<PointResult> points)
    {
        var tables = new List<string>();
        foreach (var sideBySide in names.Zip(points).Chunk(MostPointsSideBySide))
        {
            var table = new TextTable().Text("axis", experiment.Axes.Select(axis => axis.Name));
            foreach (var (name, point) in sideBySide)
                table.Text(name, point.Settings.Values);
            tables.Add(Environment.NewLine + table);
        }

        return string.Concat(tables);
    }

    private static void AddSettings(TextTable table, Experiment experiment, IReadOnlyList<PointResult> points)
    {
        AddMode(table, experiment, points);
        foreach (var (index, axis) in experiment.Axes.Index())
            table.Text(axis.Name, points.Select(point => axis.Labels[point.Choices[index]]));
    }

    // Where there is a choice of modes, a table never leaves open which mode it shows.
    private static void AddMode(TextTable table, Experiment experiment, IReadOnlyList<PointResult> points)
    {
        var hasModeAxis = experiment.Axes.Any(axis => axis.Name == Design.OperationMode.Name);
        if (points[0].Design.Workload.Modes.Count > 1 && !hasModeAxis)
            table.Text(Design.OperationMode.Name, points.Select(point => point.Design.Mode.Name));
    }
}
