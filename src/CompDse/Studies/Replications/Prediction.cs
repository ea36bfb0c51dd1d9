namespace CompDse;

/// <summary>
/// What the replications of a queueing network gave. Its text has a table of the classes and one of the stations.
/// </summary>
public sealed class Prediction
{
    private readonly Design _design;
    private readonly List<double[]> _replications;

    internal Prediction(Design design, StepGraph graph, List<double[]> replications)
    {
        _design = design;
        Graph = graph;
        _replications = replications;
    }

    /// <summary>
    /// The centre or pool with the highest utilisation; null if none has a number of servers or tokens.
    /// </summary>
    public Station? Bottleneck =>
        Graph.Stations.Where(station => station.IsLimited).MaxBy(station => Read(station.Utilisation));

    internal StepGraph Graph { get; }

    internal RunSettings Settings => _design.Queueing!.Settings;

    /// <summary>Set if a queue kept growing, so that the figures depend on the length of the run.</summary>
    internal Problem? Instability { get; init; }

    /// <summary>Simulates a design that <see cref="Design.Of(QueueingNetwork)"/> made.</summary>
    /// <exception cref="CompDseException">
    /// The network is invalid, unstable or deadlocks, or a variable has no value.
    /// </exception>
    public static Prediction Of(Design design) =>
        Run(design) is var prediction && prediction.Instability is { } problem
            ? throw new CompDseException(problem)
            : prediction;

    /// <summary>
    /// A measure's mean over the replications, or for its <see cref="Measure{T}.Margin"/> how far off that may be.
    /// </summary>
    public T Read<T>(Measure<T> measure)
        where T : struct => (T)Read(measure.Probe);

    /// <summary>One HTML page that draws the network, with its results.</summary>
    public string ToHtml() => Experiment.From(_design).Run().ToHtml();

    /// <summary>The results as text tables, each mean with its margin.</summary>
    public override string ToString() => PredictionReport.Text(this);

    internal static Prediction Run(Design design)
    {
        var graph = QueueingDesign.GraphOf(design);
        var settings = design.Queueing!.Settings;
        var engine = new QueueingEngine(graph, settings);
        var replications = Enumerable.Range(0, settings.Replications).Select(engine.Run).ToList();
        return new(design, graph, replications) { Instability = engine.Instability };
    }

    internal object Read(Probe probe) =>
        probe.Function is not null ? probe.Compute(_design)
        : Estimate(probe) is var (mean, margin) ? Figure.Of(probe.Dimension, probe.IsMargin ? margin : mean)
        : throw new CompDseException(
            ErrorCode.InvalidMeasure,
            $"too few jobs of '{probe.Host}' ended to give a response time. "
                + (
                    Graph.Classes.Find(jobs => jobs.Source == JobSource.Once) is { } single
                        ? $"A run ends with the single job of '{single}': lengthen that, or give it arrivals."
                        : "Measure more jobs, or another class."
                )
        );

    /// <summary>Null if fewer than two replications have a value.</summary>
    internal (double Mean, double Margin)? Estimate(Probe probe) =>
        Graph.FigureOf(probe) is var at
        && _replications.Select(figures => figures[at]).Where(double.IsFinite).ToList() is { Count: > 1 } samples
            ? Statistics.Estimate(samples)
            : null;
}
