namespace CompDse;

internal static class StudyValidation
{
    /// <summary>
    /// Every mode of every derived workload, with those of its experiments' measures that make sense for the traced
    /// design.
    /// </summary>
    public static List<Validation> Of(IEnumerable<Experiment> experiments) =>
        [
            .. from same in experiments.GroupBy(experiment => experiment.Base.Workload)
            where same.Key.Trace is not null
            from mode in same.Key.Modes
            let design = same.Key.Trace!.AsTraced.In(mode)
            let measures = same.SelectMany(experiment => experiment.Measures)
                .DistinctBy(measure => measure.Probe)
                .Where(measure => Fits(design, measure))
            select Validation.Of(design, same.Key, [.. measures]),
        ];

    private static bool Fits(Design design, NamedMeasure measure)
    {
        try
        {
            new Simulator().Check(design, [measure.Probe]);
            return measure.Probe.IsObserved;
        }
        catch (CompDseException e) when (e.Problem.Code is ErrorCode.InvalidMeasure or ErrorCode.UnknownName)
        {
            return false;
        }
    }
}
