namespace CompDse;

/// <summary>
/// Says why a measure of tasks has no value at some points, and why deadlines there cannot be proven.
/// </summary>
internal static class MissingValues
{
    private const int MostPointsExamined = 20;

    /// <summary>Gives at most one warning for each column.</summary>
    public static IEnumerable<Problem> In(Results results)
    {
        var points = results.Experiment.Plan is null ? results.Points : results.Answer;
        var withTasks = points.Where(point => point.IsStable).ToList();
        foreach (var (column, measure) in results.Experiment.Columns.Index())
        {
            var probe = measure.Probe;
            if (probe.IsMargin || !(probe.IsOfJobs || probe.IsOfDeadlines))
                continue;

            var suspects = withTasks.Where(point => IsSuspect(probe, point.Values[column])).Take(MostPointsExamined);
            var warnings = suspects.Select(point => WarningAt(point, measure)).OfType<Problem>();
            if (warnings.FirstOrDefault() is { } warning)
                yield return warning;
        }
    }

    private static bool IsSuspect(Probe probe, object value) =>
        value is NoValue || (probe.Kind == MeasureKind.UnprovenDeadlines && value is > 0);

    private static Problem? WarningAt(PointResult point, NamedMeasure measure)
    {
        var where = point.MessagePrefix;
        if (!measure.Probe.IsBound)
        {
            return new(
                ErrorCode.ShortRun,
                $"{where}'{measure.Name}' has no value, as a run showed none. "
                    + "Give a longer duration, or check that its tasks get their messages and a core."
            );
        }

        var design = point.Design;
        var modes = measure.Probe.Modes?.Parts.Select(part => part.Mode) ?? [design.Mode];
        var missing = modes.Select(mode => new BoundMeasures(design.In(mode)).FirstMissingBound(measure.Probe));
        return missing.FirstOrDefault(clause => clause is not null) is { } cause
            ? new(ErrorCode.NoBound, $"{where}{cause}.")
            : null;
    }
}
