using static CompDse.StartingConditions;

namespace CompDse;

/// <summary>
/// Works backwards from the times at which interferers are due at a port to the times at which their streams must be
/// released. Times are picoseconds.
/// </summary>
/// <param name="table">The flows.</param>
/// <param name="builder">The conditions that get the releases.</param>
/// <param name="lastSharedHop">For each stream, the last hop of the target frame's route that it shares.</param>
internal sealed class ReleaseScheduler(FlowTable table, ConditionsBuilder builder, int[] lastSharedHop)
{
    /// <summary>For each edge, the start of the earliest message that has been scheduled on it.</summary>
    private readonly long[] _reservedFrom = new long[table.Graph.Edges.Length];

    /// <summary>For each stream, when it would have to be released if it could choose freely.</summary>
    private readonly long[] _idealReleases = new long[table.Streams.Count];

    /// <summary>The periodic streams of the node that is being scheduled, in the order of their release.</summary>
    private readonly List<int> _nodeOrder = [];

    /// <summary>Gives each interferer's stream a release. It changes the order of the list.</summary>
    public void Schedule(List<Interferer> interferers)
    {
        // The message that is due last chooses its slots first.
        interferers.Sort(static (a, b) => (b.Due, b.Leg).CompareTo((a.Due, a.Leg)));

        Array.Fill(_reservedFrom, long.MaxValue);
        Array.Fill(_idealReleases, Silent);
        foreach (var interferer in interferers)
        {
            var release = ReserveRoute(interferer);
            _idealReleases[interferer.Stream] = Math.Min(_idealReleases[interferer.Stream], release);
        }

        foreach (var interferer in interferers)
        {
            var stream = table.Streams[interferer.Stream];
            if (stream.IsSporadic)
                builder.Times[interferer.Stream] = _idealReleases[interferer.Stream];
            else if (builder.Starts[stream.Node] == Silent)
                ScheduleNode(stream.Node);
        }
    }

    /// <summary>
    /// Gives a message the latest free slot on each link of its way that still gets it to the port in time.
    /// </summary>
    /// <returns>When the message must be released.</returns>
    private long ReserveRoute(Interferer interferer)
    {
        var crossings = table.Crossings;
        var time = interferer.Due;
        for (var leg = crossings[interferer.Leg].Parent; leg != Leg.None; leg = crossings[leg].Parent)
        {
            var edge = table.EdgeOf(leg);
            var slotEnd = Math.Min(time - table.DelayAfterGap[edge], _reservedFrom[edge]);
            time = slotEnd - crossings[leg].BusyTime;
            _reservedFrom[edge] = time;
        }

        return time;
    }

    /// <summary>
    /// A node's periodic streams share one start. They are put in the order of their ideal releases, and the node gets
    /// the latest start that makes none of them late.
    /// </summary>
    private void ScheduleNode(int node)
    {
        _nodeOrder.Clear();
        _nodeOrder.AddRange(table.StreamsOf[node].Where(stream => !table.Streams[stream].IsSporadic));
        _nodeOrder.Sort(CompareByIdealRelease);

        // The order delays each release by a picosecond for each place.
        var longestOrderDelay = _nodeOrder.Count;
        var start = Silent;
        for (var place = 0; place < _nodeOrder.Count; place++)
        {
            var stream = _nodeOrder[place];
            builder.Times[stream] = place;
            if (_idealReleases[stream] == Silent)
                continue;

            var timeAfterStart = table.Streams[stream].Offset + WorkAheadOf(place) + longestOrderDelay;
            start = Math.Min(start, _idealReleases[stream] - timeAfterStart);
        }

        builder.Starts[node] = start;
    }

    /// <summary>At equal ideal releases, the stream that shares the route for longer goes first.</summary>
    private int CompareByIdealRelease(int a, int b) =>
        (_idealReleases[a], -lastSharedHop[a], a).CompareTo((_idealReleases[b], -lastSharedHop[b], b));

    /// <summary>
    /// The time for which the node's port sends other messages before the stream at a place in the order. The first
    /// message finds the port idle and starts at once. The rest go by class, and within a class by their order.
    /// </summary>
    private long WorkAheadOf(int place)
    {
        if (place == 0)
            return 0;

        var stream = table.Streams[_nodeOrder[place]];
        var edge = table.EdgeOf(stream.FirstLeg);
        var trafficClass = table.ClassOn(stream.FirstLeg);

        var work = 0L;
        for (var otherPlace = 0; otherPlace < _nodeOrder.Count; otherPlace++)
        {
            var other = table.Streams[_nodeOrder[otherPlace]];
            var isQueuedTogether = other.Offset == stream.Offset && table.EdgeOf(other.FirstLeg) == edge;
            if (!isQueuedTogether)
                continue;

            var otherClass = table.ClassOn(other.FirstLeg);
            var isEarlierInClass = otherClass == trafficClass && otherPlace < place;
            if (otherPlace == 0 || otherClass > trafficClass || isEarlierInClass)
                work += table.Crossings[other.FirstLeg].BusyTime;
        }

        return work;
    }
}
