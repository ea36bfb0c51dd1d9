namespace CompDse;

/// <summary>Compares the derived models that a study's experiments use with their traces.</summary>
internal static class StudyValidation
{
    /// <summary>
    /// Validates every mode of every derived workload, with those of its experiments' measures that make sense for the
    /// traced design.
    /// </summary>
    public static List<Validation> Of(IEnumerable<Experiment> experiments)
    {
        var validations = new List<Validation>();
        foreach (var group in experiments.GroupBy(experiment => experiment.Base.Workload.Origin))
        {
            var workload = group.Key;
            if (workload.Trace is null)
                continue;

            var measures = group
                .SelectMany(experiment => experiment.Measures)
                .DistinctBy(measure => measure.Probe)
                .ToList();
            foreach (var design in workload.Modes.Where(workload.Trace.IsTraced).Select(workload.Trace.AsTraced.In))
                validations.Add(Validation.Of(design, workload, [.. measures.Where(measure => Fits(design, measure))]));
        }

        return validations;
    }

    private static bool Fits(Design design, NamedMeasure measure)
    {
        try
        {
            new Simulator().Check(design, [measure.Probe]);
            return measure.Probe.IsObserved;
        }
        catch (CompDseException error) when (error.Problem.Code is ErrorCode.InvalidMeasure or ErrorCode.UnknownName)
        {
            return false;
        }
    }
}
