namespace CompDse;

/// <summary>
/// Simulates a queueing network, one replication after another. <see cref="QueueingKernel"/> moves the jobs, and
/// <see cref="QueueingMonitor"/> measures them. The OMNeT++ modules in <c>templates/queueing</c> follow the same rules.
/// </summary>
internal sealed class QueueingEngine
{
    private readonly RunSettings _settings;
    private readonly QueueingMonitor _monitor;
    private readonly QueueingKernel _kernel;

    public QueueingEngine(StepGraph graph, RunSettings settings)
    {
        StationState[] stations = [.. graph.Stations.Select(station => new StationState(station))];
        _settings = settings;
        _monitor = new QueueingMonitor(graph, settings, stations);
        _kernel = new QueueingKernel(graph, stations, _monitor);
    }

    /// <summary>
    /// The reason why the figures are not those of a steady state. It is null until a replication ends with too many
    /// jobs of open classes still in the network.
    /// </summary>
    public Problem? Instability { get; private set; }

    /// <summary>
    /// Runs one replication. Its random numbers depend only on the seed and the replication's number.
    /// </summary>
    /// <returns>The figures, in the order that <see cref="StepGraph.FigureOf"/> gives them.</returns>
    public double[] Run(int replication)
    {
        var seedAndReplication = ((ulong)(uint)_settings.Seed << 32) | (uint)replication;
        var endTime = _kernel.Run(seedAndReplication);

        _monitor.CheckThatTimePassed(endTime);
        if (_monitor.FindInstability() is { } instability)
            Instability = instability;
        return _monitor.Figures(endTime);
    }
}
