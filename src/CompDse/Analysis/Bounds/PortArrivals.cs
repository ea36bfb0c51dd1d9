namespace CompDse;

/// <summary>
/// Derives the arrival curves at a port from the delays at the ports before it. Times are picoseconds.
/// </summary>
/// <param name="table">The flows.</param>
/// <param name="shortestDelays">The shortest delay on each leg.</param>
/// <param name="longestDelays">The bound on the delay on each leg, which the caller raises between calls.</param>
internal sealed class PortArrivals(FlowTable table, long[] shortestDelays, UpperBound[] longestDelays)
{
    private readonly Framing _framing = table.Set.Framing;

    /// <summary>
    /// The arrival curves of some of an edge's legs, grouped by the link over which they reach its port.
    /// </summary>
    public List<InputGroup> GroupByInput(int edge, List<int> legs)
    {
        var groups = new List<InputGroup>();
        foreach (var legsOfInput in legs.GroupBy(table.InputEdgeOf))
        {
            var inputEdge = legsOfInput.Key;
            var relativeRate = inputEdge == Leg.None ? double.PositiveInfinity : RelativeRateOf(inputEdge, edge);
            groups.Add(new([.. legsOfInput.Select(CurveOf)], relativeRate));
        }

        return groups;
    }

    /// <summary>The time for which the longest frame of a leg's stream, with its gap, holds the port.</summary>
    public double LongestFrameWork(int leg)
    {
        var edge = table.EdgeOf(leg);
        var bytesOnWire = _framing.OnWire(table.StreamOn(leg).Bytes);
        return table.SendingTimeOn(edge, bytesOnWire) + table.SendingTimeOn(edge, _framing.Gap);
    }

    /// <summary>An upper limit on the input's rate divided by the output's rate.</summary>
    private double RelativeRateOf(int inputEdge, int outputEdge)
    {
        var inputTimePerByte = Picoseconds.PerByte(table.Graph.Edges[inputEdge].Bandwidth);
        var outputTimePerByte = Picoseconds.PerByte(table.Graph.Edges[outputEdge].Bandwidth);
        if (inputTimePerByte == outputTimePerByte)
            return 1;

        var slowestOutput = outputTimePerByte + RoundingErrorPerByte(outputTimePerByte);
        var fastestInput = inputTimePerByte - RoundingErrorPerByte(inputTimePerByte);
        return slowestOutput / fastestInput;
    }

    // A frame's time is rounded to a picosecond, which at an odd rate can make a link look a little faster or slower
    // than it is. The error for each byte is largest in the shortest frame.
    private double RoundingErrorPerByte(double timePerByte)
    {
        var isWhole = timePerByte % 1 == 0;
        var shortestFrameBytes = Math.Max(1, _framing.OnWire(0));
        return isWhole ? 0 : 1.0 / shortestFrameBytes;
    }

    private ArrivalCurve CurveOf(int leg)
    {
        var crossing = table.Crossings[leg];
        var stream = table.Streams[crossing.Stream];
        var period = OnFastestClock(stream.Period);
        var jitter = JitterAt(leg);
        if (stream.IsAnswer)
        {
            return new(
                period,
                jitter,
                PeriodWork: (double)crossing.BusyTime * stream.Repeats,
                FrameWork: crossing.BusyTime,
                Spacing: ShortestRoundTrip(table.InitiatorOf(crossing.Stream)),
                IsAnswer: true
            );
        }

        return new(
            period,
            jitter,
            PeriodWork: crossing.BusyTime,
            FrameWork: LongestFrameWork(leg),
            Spacing: OnFastestClock(stream.Spacing),
            IsAnswer: false
        );
    }

    /// <summary>
    /// A frame's arrival varies by the shift that orders its release, and by its delay at each earlier port.
    /// </summary>
    private double JitterAt(int leg)
    {
        var queueingJitter = 0.0;
        foreach (var earlierLeg in table.LegsBefore(leg))
            queueingJitter += (double)longestDelays[earlierLeg].Latency!.Value - shortestDelays[earlierLeg];
        return table.OrderSpan + queueingJitter;
    }

    /// <summary>
    /// The least time between two blocks of a transfer, or between two acknowledgements: the way there, the way back
    /// and the processing at each end.
    /// </summary>
    private double ShortestRoundTrip(int request)
    {
        var data = FrameStream.DataAfter(request);
        var ack = FrameStream.AckAfter(request);
        var bothWays = table.Receptions.Where(reception => reception.Stream == data || reception.Stream == ack);
        var sendingTime = bothWays.SelectMany(reception => reception.Legs).Sum(leg => shortestDelays[leg]);
        var processingTime = table.Streams[request].Spec.Spacing.TotalPicoseconds;
        return sendingTime + (2.0 * processingTime);
    }

    /// <summary>The shortest real time in which a drifting clock can count the given time.</summary>
    private double OnFastestClock(long time) =>
        time == 0 ? 0 : Math.Max(1, Math.Floor(time / (1 + table.Set.LargestDrift)));
}
