namespace CompDse;

/// <summary>The hash that ties a checkpoint to its experiment. Stored files hold it, so it can never change.</summary>
internal static class ExperimentFingerprint
{
    /// <summary>A hash of every input that decides which points are evaluated and what they give.</summary>
    public static string Of(Experiment experiment)
    {
        using var digest = new Digest();
        AddDesign(digest, experiment.Base);
        foreach (var (index, axis) in experiment.Axes.Index())
        {
            digest.AddLine([axis.Name, .. axis.Labels]);
            if (!axis.IsBuiltIn)
                AddPointsAlong(digest, experiment, index);
        }

        // The function of a computed measure is known only by its values.
        if (experiment.Columns.Any(column => column.Probe.Function is not null))
            AddPoint(digest, experiment, experiment.LastChoices());

        digest.AddLine(
            experiment.Columns.Select(column => $"{column.Probe.Name} {column.Probe.Tariff}{column.Probe.Chain?.Path}")
        );
        digest.AddLine(experiment.Plan?.Describe() ?? []);
        return digest.Finish();
    }

    public static string OfFirstPoint(Experiment experiment)
    {
        using var digest = new Digest();
        AddPoint(digest, experiment, experiment.FirstChoices());
        return digest.Finish();
    }

    /// <summary>
    /// A user's function is known only by the designs that it gives. Those may depend on the other axes, so the
    /// function is tried with the other axes at their first values and at their last.
    /// </summary>
    private static void AddPointsAlong(Digest digest, Experiment experiment, int axis)
    {
        foreach (var others in new[] { experiment.FirstChoices(), experiment.LastChoices() })
        {
            for (var value = 0; value < experiment.Axes[axis].Labels.Length; value++)
                AddPoint(digest, experiment, others.With(axis, value));
        }
    }

    private static void AddPoint(Digest digest, Experiment experiment, int[] choices)
    {
        try
        {
            var design = experiment.DesignAt(choices);
            AddDesign(digest, design);
            foreach (var column in experiment.Columns.Where(column => column.Probe.Function is not null))
                digest.AddLine([Figure.Exact(column.Probe.Compute(design))]);
        }
        catch (CompDseException error)
        {
            // A sweep reports the error when it gets to the point, and a search passes the point by.
            digest.AddLine([error.Code]);
        }
    }

    private static void AddDesign(Digest digest, Design design) =>
        digest.AddLine([WorkloadFingerprint.Of(design.Workload), design.Identity]);
}
