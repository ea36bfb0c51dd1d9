namespace CompDse.Omnet;

/// <summary>An experiment as a self-contained project, in which <c>make run</c> runs all its points.</summary>
internal static class OmnetProject
{
    /// <summary>The kind of the project's folder, and the folder of a workload's templates.</summary>
    public const string Kind = "omnet";

    /// <summary>The one list of the renderers.</summary>
    private static readonly IProjectRenderer[] Renderers =
    [
        new WorkloadRenderer(),
        new QueueingRenderer(),
        new FlowRenderer(),
    ];

    /// <inheritdoc cref="IProjectRenderer.Files"/>
    public static List<OutputFile> Files(string name, Experiment experiment, TemplateSet templates)
    {
        if (OmnetRun.Obstacle(experiment) is { } obstacle)
            throw new CompDseException(ErrorCode.NotRendered, $"{obstacle}.");

        AxisEffects.RefuseOverrides(experiment);
        var fingerprint = ExperimentFingerprint.Of(experiment);
        var stamp = new OutputFile(OmnetRun.FingerprintFile, text => text.WriteLine(fingerprint));
        var renderer = Renderers.Single(renderer => renderer.Kind == experiment.Kind);
        return [.. renderer.Files(name, experiment, templates), stamp];
    }

    /// <summary>
    /// Checks a point's design and measures. An overloaded point gets no run, unless it is the only point.
    /// </summary>
    /// <returns>The problem if the point is overloaded, or else null.</returns>
    public static Problem? CheckPoint(Experiment experiment, int[] choices) => experiment.AtPoint(choices, design =>
        {
            if (!experiment.HasOnePoint && design.Kind.OverloadOf(design) is { } overload)
                return overload.Problem;

            design.Kind.CreateEvaluator(experiment, threads: 1).CheckMeasures(design);
            return null;
        });

    public static CompDseException AllPointsUnstable() =>
        new(ErrorCode.NotRendered, "all its points are unstable, so OMNeT++ would have nothing to run.");
}
