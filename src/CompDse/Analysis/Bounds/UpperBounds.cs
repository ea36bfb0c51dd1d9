namespace CompDse;

/// <summary>
/// Bounds latencies with the total flow analysis of network calculus. Each port gets a delay bound for each class, and
/// a reception's bound is the sum along its route. A port's delay adds jitter to the streams that leave it, which
/// raises the delays at later ports. Routes may form cycles, so the delays start at their least and are raised until
/// they reach a fixed point. The bounds hold for any offsets, order and drift. Times are picoseconds.
/// </summary>
internal sealed class UpperBounds
{
    /// <summary>A delay that still grows after this many passes over the ports is taken to diverge.</summary>
    private const int MostPasses = 300;

    /// <summary>A delay of this length, about a day, is taken to diverge before sums of delays can overflow.</summary>
    private const double DivergentDelay = 1e17;

    private static readonly UpperBound Shaped = UpperBound.None("a credit-based shaper is involved");
    private static readonly UpperBound Divergent = UpperBound.None("the analysis does not settle at this load");

    private readonly FlowTable _table;
    private readonly Framing _framing;
    private readonly PortArrivals _arrivals;

    // For each leg, the shortest and the longest time from when a frame is queued until its last bit is sent.
    private readonly long[] _shortestDelays;
    private readonly UpperBound[] _longestDelays;

    private UpperBounds(FlowTable table)
    {
        _table = table;
        _framing = table.Set.Framing;
        _shortestDelays = [.. Enumerable.Range(0, table.Crossings.Length).Select(ShortestDelayOn)];
        _longestDelays = Array.ConvertAll(_shortestDelays, UpperBound.Of);
        _arrivals = new(table, _shortestDelays, _longestDelays);
    }

    /// <summary>The bound of each of the table's receptions.</summary>
    public static UpperBound[] Of(FlowTable table)
    {
        var analysis = new UpperBounds(table);
        analysis.IterateToFixedPoint();
        return [.. table.Receptions.Select(analysis.BoundEndToEnd)];
    }

    /// <summary>The time to send the shortest frame that the leg's stream can have.</summary>
    private long ShortestDelayOn(int leg)
    {
        var stream = _table.StreamOn(leg);
        var fullFrames = _framing.FramesOf(stream.LeastBytes) - 1;
        var lastPayload = stream.LeastBytes - (fullFrames * _framing.MostPayload);

        // A message of several frames whose size varies may leave a single byte for its last frame.
        var mayLeaveOneByte = stream.LeastBytes < stream.Bytes && stream.Bytes > _framing.MostPayload;
        var shortestPayload = mayLeaveOneByte ? 1 : lastPayload;
        return _table.SendingTimeOn(_table.EdgeOf(leg), _framing.OnWire(shortestPayload));
    }

    private void IterateToFixedPoint()
    {
        var usedEdges = Enumerable.Range(0, _table.LegsOn.Length).Where(edge => _table.LegsOn[edge].Count > 0);
        var staleEdges = new SortedSet<int>(usedEdges);
        for (var pass = 0; staleEdges.Count > 0; pass++)
        {
            foreach (var edge in staleEdges.ToList())
            {
                staleEdges.Remove(edge);
                RaiseDelaysAt(edge, givesUp: pass >= MostPasses, staleEdges);
            }
        }
    }

    /// <summary>
    /// Bounds each class at a port again, and marks the ports after every leg whose bound has changed.
    /// </summary>
    private void RaiseDelaysAt(int edge, bool givesUp, SortedSet<int> staleEdges)
    {
        foreach (var legsOfClass in _table.LegsOn[edge].GroupBy(_table.ClassOn))
        {
            var isUnbounded = _longestDelays[legsOfClass.First()].Latency is null;
            if (isUnbounded)
                continue;

            var bound = givesUp ? Divergent : BoundPort(edge, trafficClass: legsOfClass.Key);
            foreach (var leg in legsOfClass)
            {
                if (bound.Latency is null || bound.Latency > _longestDelays[leg].Latency)
                {
                    _longestDelays[leg] = bound;
                    staleEdges.UnionWith(_table.LegsAfter(leg).Select(_table.EdgeOf));
                }
            }
        }
    }

    /// <summary>Bounds the delay of one class at one port, given the present bounds at the ports before it.</summary>
    private UpperBound BoundPort(int edge, int trafficClass)
    {
        // A shaper holds frames back and lets them go together, which this analysis does not model.
        if (HasShaperAtOrAbove(edge, trafficClass))
            return Shaped;

        var legs = _table.LegsOn[edge];
        var sameClass = legs.FindAll(leg => _table.ClassOn(leg) == trafficClass);
        var higherClasses = legs.FindAll(leg => _table.ClassOn(leg) > trafficClass);
        var lowerClasses = legs.Where(leg => _table.ClassOn(leg) < trafficClass);

        // A stream without a bound at an earlier port has no arrival curve here.
        var earlierLegs = sameClass.Concat(higherClasses).SelectMany(_table.LegsBefore);
        if (WhyUnbounded(earlierLegs) is { } reason)
            return UpperBound.None(reason);

        var gap = _table.SendingTimeOn(edge, _framing.Gap);
        var port = new PortBound(
            _arrivals.GroupByInput(edge, sameClass),
            _arrivals.GroupByInput(edge, higherClasses),
            blockingWork: lowerClasses.Select(_arrivals.LongestFrameWork).DefaultIfEmpty(0).Max(),
            shortestFrameWork: sameClass.Min(leg => _shortestDelays[leg]) + gap
        );
        var delayWithGap = port.Delay();
        return delayWithGap < DivergentDelay ? UpperBound.Of((long)Math.Floor(delayWithGap.Value) - gap) : Divergent;
    }

    private bool HasShaperAtOrAbove(int edge, int trafficClass) =>
        _table.Routes.Classes.TryGetValue(edge, out var idleSlopes)
        && idleSlopes.Skip(trafficClass).Any(slope => slope > 0);

    /// <summary>The reason of the first leg that has no bound, or null if all the legs have one.</summary>
    private string? WhyUnbounded(IEnumerable<int> legs) =>
        legs.Select(leg => _longestDelays[leg].WhyNone).FirstOrDefault(reason => reason is not null);

    private UpperBound BoundEndToEnd(Reception reception)
    {
        if (WhyUnbounded(reception.Legs) is { } reason)
            return UpperBound.None(reason);

        var routeDelay = reception.Legs.Sum(leg =>
            _longestDelays[leg].Latency!.Value + _table.DelayAfter(_table.EdgeOf(leg))
        );

        // The sum has the forwarding delay of every node after the source, but the receiver does not forward.
        var receiver = _table.Graph.Targets[_table.EdgeOf(reception.Legs[^1])];
        var frameLatency = routeDelay - _table.Graph.Nodes[receiver].Delay.TotalPicoseconds;

        // A burst's latency counts from the release of its first frame.
        var stream = _table.Streams[reception.Stream];
        var burstLength = (_framing.FramesOf(stream.Bytes) - 1) * stream.Spacing;
        return UpperBound.Of(frameLatency + burstLength);
    }
}
