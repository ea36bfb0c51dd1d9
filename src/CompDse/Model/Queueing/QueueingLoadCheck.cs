using System.Globalization;

namespace CompDse;

/// <summary>
/// Refuses a queueing network whose open classes need all of a station's servers or tokens, since the station's queue
/// would grow without end.
/// </summary>
internal sealed class QueueingLoadCheck
{
    /// <summary>The utilisation that counts as full. It is just below one, to allow for rounding.</summary>
    private const double FullUtilisation = 1 - 1e-9;

    private readonly StepGraph _graph;
    private readonly List<GraphNode> _nodes;

    /// <summary>The offered load of each node: the mean number of jobs that are being served there.</summary>
    private readonly double[] _loads;

    private QueueingLoadCheck(StepGraph graph)
    {
        _graph = graph;
        _nodes = graph.Nodes;
        _loads = new double[_nodes.Count];

        var rates = TrafficEquations.Solve(graph);
        foreach (var (index, node) in _nodes.Index())
        {
            if (node.Kind == StepKind.Visit)
                _loads[index] = rates[index] * node.Step.Time!.MeanPicoseconds;
        }
    }

    public static void Run(StepGraph graph)
    {
        if (graph.Classes.Exists(jobClass => jobClass.Source == JobSource.Open))
            new QueueingLoadCheck(graph).CheckStations();
    }

    private static CompDseException Overload(Station station, double load)
    {
        var utilisation = (load / station.Capacity).ToString("0.0%", CultureInfo.InvariantCulture);
        var resources = station is Centre ? "servers" : "tokens";
        return new(
            ErrorCode.Overload,
            $"the network is unstable: its arrivals need {utilisation} of '{station}', "
                + $"so its queue grows without end. Lower the rate or the times, or give it more {resources}."
        );
    }

    private void CheckStations()
    {
        var nodesByStation = Enumerable
            .Range(0, _nodes.Count)
            .Where(node => _nodes[node].Step.Station is not null)
            .ToLookup(node => _nodes[node].Subject);

        foreach (var (index, station) in _graph.Stations.Index())
        {
            if (!station.IsLimited)
                continue;

            var stationNodes = nodesByStation[index];
            var load = station is Centre ? TotalLoad(stationNodes) : LeastTokensHeld([.. stationNodes]);
            if (load >= station.Capacity * FullUtilisation)
                throw Overload(station, load);
        }
    }

    private double TotalLoad(IEnumerable<int> nodes) => nodes.Sum(node => _loads[node]);

    /// <summary>
    /// A lower bound on the mean number of a pool's tokens that are held. It counts the service between a job's
    /// allocation and its release, without any waiting, and of a fork only the branch with the most load. The bound is
    /// zero if jobs hold different numbers of tokens, or if other jobs may give the tokens back.
    /// </summary>
    /// <param name="poolNodes">The nodes that allocate or release the pool's tokens.</param>
    private double LeastTokensHeld(HashSet<int> poolNodes)
    {
        var tokens = _nodes[poolNodes.First()].Step.Count;
        if (poolNodes.Any(node => _nodes[node].Step.Count != tokens))
            return 0;

        var allocations = poolNodes.Where(node => _nodes[node].Kind == StepKind.Allocate).ToHashSet();
        var afterAllocations = allocations.Select(node => _nodes[node].Targets[GraphNode.NextSlot]);
        var holdingNodes = StepGraph.FindReachable(afterAllocations, node =>
            poolNodes.Contains(node) ? [] : SuccessorsWhileHolding(node)
        );

        var releases = poolNodes.Except(allocations);
        var isUsedInPairs = holdingNodes.IsSupersetOf(releases) && !holdingNodes.Overlaps(allocations);
        var canEndWhileHolding = holdingNodes.Any(node => _nodes[node].Kind == StepKind.Sink);
        if (!isUsedInPairs || canEndWhileHolding || CanBeReachedWithout(allocations, holdingNodes))
            return 0;

        return tokens * TotalLoad(holdingNodes);
    }

    /// <summary>Whether a job can get to one of the nodes without passing one of the allocations.</summary>
    private bool CanBeReachedWithout(HashSet<int> allocations, HashSet<int> nodes)
    {
        var beforeAllocations = StepGraph.FindReachable(_graph.Sources, node =>
            allocations.Contains(node) ? [] : _nodes[node].Targets
        );
        return beforeAllocations.Overlaps(nodes);
    }

    /// <summary>
    /// The successors whose service keeps a job's tokens held. A started job does not count, and of a fork only the
    /// branch with the most load does.
    /// </summary>
    private int[] SuccessorsWhileHolding(int index)
    {
        var node = _nodes[index];
        if (node.Kind == StepKind.Start)
            return [node.Targets[GraphNode.NextSlot]];
        if (node.Kind != StepKind.Fork)
            return node.Targets;

        var branches = node.Targets.Skip(GraphNode.FirstBodySlot);
        return [node.Targets[GraphNode.NextSlot], branches.MaxBy(LoadOfBranch)];
    }

    private double LoadOfBranch(int firstNode) =>
        TotalLoad(StepGraph.FindReachable([firstNode], SuccessorsWhileHolding));
}
