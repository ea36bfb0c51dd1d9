namespace CompDse.Reporting;

internal static class ResultTable
{
    public static string Format(Results results)
    {
        var (experiment, points) = (results.Experiment, results.Points);
        var table = new TextTable();

        // Where there is a choice of modes, a table never leaves open which one it shows.
        if (points[0].Design.Workload.Modes.Count > 1 && experiment.Axes.All(axis => axis.Name != Design.OperationMode.Name))
            table.Text(Design.OperationMode.Name, points.Select(point => point.Design.Mode.Name));

        var settings = points.Select(point => point.Settings).ToList();
        foreach (var axis in experiment.Axes)
            table.Text(axis.Name, settings.Select(setting => setting[axis.Name]));

        table.Durations(Experiment.MakespanName, [.. points.Select(point => point.Makespan)]);
        foreach (var (index, measure) in experiment.Measures.Index())
        {
            var values = points.Select(point => point.Values[index]);
            if (measure.Probe.Kind == MeasureKind.Utilisation)
                table.Ratios(measure.Name, values.Cast<Ratio>());
            else
                table.Durations(measure.Name, [.. values.Cast<Duration>()]);
        }

        return table.ToString();
    }
}
