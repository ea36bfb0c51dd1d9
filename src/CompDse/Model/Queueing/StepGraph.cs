using static System.FormattableString;

namespace CompDse;

/// <summary>
/// A queueing network whose steps have been numbered, linked and checked. The engine, the OMNeT++ project and the
/// report's drawing all work from it.
/// </summary>
internal sealed class StepGraph
{
    // A replication gives an array of figures: the makespan in seconds, then the utilisation and the population of each
    // station, and then the response time and the throughput of each job class.
    private const int MakespanFigure = 0;
    private const int FirstStationFigure = 1;
    private const int FiguresPerStation = 2;
    private const int FiguresPerClass = 2;

    private readonly Dictionary<string, int> _stationIndices;
    private readonly Dictionary<string, int> _classIndices;

    public StepGraph(QueueingNetwork network)
    {
        Name = network.Name;
        if (network.Classes.IsEmpty)
            throw new CompDseException(ErrorCode.InvalidWorkload, $"the network '{Name}' has no jobs. Add a class.");

        var builder = new StepGraphBuilder(network);
        builder.AddRoutes();
        Nodes = builder.Nodes;
        Stations = builder.Stations;
        Classes = builder.Classes;
        Sources = builder.Sources;
        _stationIndices = builder.StationIndices;
        _classIndices = builder.ClassIndices;

        QueueingDeadlockCheck.Run(this);
        QueueingLoadCheck.Run(this);
    }

    public string Name { get; }

    public List<GraphNode> Nodes { get; }

    public List<Station> Stations { get; }

    /// <summary>The job classes. The classes that have a source come before those that other jobs start.</summary>
    public List<JobClass> Classes { get; }

    /// <summary>The index of each class's source node, in the order of <see cref="Classes"/>.</summary>
    public List<int> Sources { get; }

    /// <summary>Whether a run ends when its single jobs have ended, and not after a number of measured jobs.</summary>
    public bool Terminates => Classes.Exists(jobClass => jobClass.Source == JobSource.Once);

    /// <summary>The number of figures that a replication gives.</summary>
    public int FigureCount => FirstClassFigure + (FiguresPerClass * Classes.Count);

    private int FirstClassFigure => FirstStationFigure + (FiguresPerStation * Stations.Count);

    /// <summary>Finds the given nodes and all nodes that <paramref name="successorsOf"/> leads to from them.</summary>
    public static HashSet<int> FindReachable(IEnumerable<int> starts, Func<int, IEnumerable<int>> successorsOf)
    {
        var reached = starts.ToHashSet();
        var unexplored = new Stack<int>(reached);
        while (unexplored.TryPop(out var node))
        {
            foreach (var successor in successorsOf(node))
            {
                if (reached.Add(successor))
                    unexplored.Push(successor);
            }
        }

        return reached;
    }

    /// <summary>The index of a measure among the figures of a replication.</summary>
    public int FigureOf(Probe probe)
    {
        if (probe.Kind is MeasureKind.ResponseTime or MeasureKind.Throughput)
            return ClassFigureOf(probe);

        var isOfANetwork = probe.Kind is MeasureKind.Utilisation or MeasureKind.Population or MeasureKind.Makespan;
        if (!isOfANetwork || probe.Modes is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{probe.Name}' is a measure of workloads. Take one of a centre, a pool or a job class."
            );
        }

        return probe.Kind == MeasureKind.Makespan ? MakespanFigure : StationFigureOf(probe);
    }

    /// <summary>
    /// The network as text, with a line for each station, class and node. Stored files hold a digest of this text, so
    /// its spelling must not change.
    /// </summary>
    public string Listing()
    {
        var stations = Stations.Select(ListingOf);
        var classes = Classes.Select(jobClass => $"{jobClass.Source} {jobClass.Name}");
        var nodes = Nodes.Select(ListingOf);
        return string.Join('\n', [.. stations, .. classes, .. nodes]);
    }

    private static string ListingOf(Station station)
    {
        var kind = station is Centre ? "centre" : "pool";
        return Invariant($"{kind} {station.Capacity} {station.Name}");
    }

    private static string ListingOf(GraphNode node)
    {
        var targets = string.Join(' ', node.Targets);
        var probabilities = string.Join(' ', node.Step.Probabilities.Select(probability => Figure.Exact(probability)));
        return Invariant($"{node.Kind} {node.Subject} {node.Step.Count} {node.Step.Time} {targets} {probabilities}");
    }

    private int ClassFigureOf(Probe probe)
    {
        var className = probe.Subject!;
        if (!_classIndices.TryGetValue(className, out var jobClass))
            throw Spelling.Unknown("job class", className, _classIndices.Keys);

        var responseTimeFigure = FirstClassFigure + (FiguresPerClass * jobClass);
        return probe.Kind == MeasureKind.ResponseTime ? responseTimeFigure : responseTimeFigure + 1;
    }

    private int StationFigureOf(Probe probe)
    {
        var stationName = probe.Subject!;
        if (!_stationIndices.TryGetValue(stationName, out var station))
            throw Spelling.Unknown("centre or pool", stationName, _stationIndices.Keys);

        if (probe.Kind == MeasureKind.Utilisation && !Stations[station].IsLimited)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{stationName}' has no number of servers or tokens, and so no utilisation. Take its population."
            );
        }

        var utilisationFigure = FirstStationFigure + (FiguresPerStation * station);
        return probe.Kind == MeasureKind.Utilisation ? utilisationFigure : utilisationFigure + 1;
    }
}
