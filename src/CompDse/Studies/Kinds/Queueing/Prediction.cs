namespace CompDse;

/// <summary>
/// What the replications of a queueing network gave. Its text has a table of the classes and one of the stations.
/// </summary>
public sealed partial class Prediction
{
    private readonly Design _design;

    internal Prediction(Design design, StepGraph graph, ReplicationSet replications)
    {
        _design = design;
        Graph = graph;
        Replications = replications;
    }

    /// <summary>
    /// The centre or pool with the highest utilisation, or null if none has a number of servers or tokens.
    /// </summary>
    public Station? Bottleneck =>
        Graph.Stations.Where(station => station.IsLimited).MaxBy(station => Read(station.Utilisation));

    internal StepGraph Graph { get; }

    internal ReplicationSet Replications { get; }

    internal RunSettings Settings => RunSettings.Of(_design);

    /// <summary>The problem if a queue kept growing, so that the figures depend on the length of the run.</summary>
    internal Problem? Instability { get; init; }

    /// <summary>Simulates a design that <see cref="Design.Of(QueueingNetwork)"/> made.</summary>
    /// <exception cref="CompDseException">
    /// The network is invalid, unstable or deadlocks, or a variable has no value.
    /// </exception>
    public static Prediction Of(Design design)
    {
        var prediction = Run(design);
        if (prediction.Instability is { } problem)
            throw new CompDseException(problem);
        return prediction;
    }

    /// <summary>
    /// A measure's mean over the replications, or for its <see cref="Measure{T}.Margin"/> how far off that may be.
    /// </summary>
    public T Read<T>(Measure<T> measure)
        where T : struct => (T)Read(measure.Probe);

    /// <summary>Simulates a design, and gives its figures even if a queue kept growing.</summary>
    internal static Prediction Run(Design design)
    {
        var graph = QueueingDesign.GraphOf(design);
        var engine = new QueueingEngine(graph, RunSettings.Of(design));
        var replications = ReplicationSet.Run(design, engine.Run);
        return new(design, graph, replications) { Instability = engine.Instability };
    }

    internal object Read(Probe probe)
    {
        if (probe.Function is not null)
            return probe.Compute(_design);

        var estimate = Estimate(probe) ?? throw TooFewJobs(probe);
        return Figure.Of(probe.Dimension, probe.IsMargin ? estimate.Margin : estimate.Mean);
    }

    /// <inheritdoc cref="ReplicationSet.Estimate"/>
    internal (double Mean, double Margin)? Estimate(Probe probe)
    {
        probe.RefuseIfOfAnotherKind(_design.Declaration);
        return Replications.Estimate(Graph.FigureOf(probe));
    }

    private CompDseException TooFewJobs(Probe probe)
    {
        var single = Graph.Classes.Find(jobs => jobs.Source == JobSource.Once);
        var remedy = single is null
            ? "Measure more jobs, or another class."
            : $"A run ends with the single job of '{single}': lengthen that, or give it arrivals.";
        return new(
            ErrorCode.InvalidMeasure,
            $"too few jobs of '{probe.Subject}' ended to give a response time. {remedy}"
        );
    }
}
