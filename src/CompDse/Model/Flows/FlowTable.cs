using System.Numerics;

namespace CompDse;

/// <summary>
/// A checked <see cref="FlowSet"/> in which nodes, edges, streams, legs and receptions are indices. It does not change
/// once it is built, so all runs and threads share it. Times are picoseconds.
/// </summary>
internal sealed class FlowTable
{
    private const long MarginWithoutShapers = 20;
    private const long MarginWithShapers = 2000;

    /// <summary>A hyperperiod can be far too long to simulate, so it is cut off after this many periods.</summary>
    private const int MostPeriodsInHyperperiod = 500;

    /// <summary>A hyperperiod up to this length leaves room to add offsets and latencies without an overflow.</summary>
    private const long LongestHyperperiod = Picoseconds.Never / 8;

    private readonly byte[] _classOnLeg;

    /// <exception cref="CompDseException">A flow or a shaper is invalid, or a link is overloaded.</exception>
    public FlowTable(FlowSet set)
    {
        Set = set;
        Graph = set.Network.Graph;

        var routed = new RoutedFlows(set);
        Routes = routed.Routes;
        Streams = routed.Streams;
        Receptions = routed.Receptions;

        Crossings = new Crossing[Routes.Legs.Count];
        LegsOn = [.. Graph.Edges.Select(_ => new List<int>())];
        for (var stream = 0; stream < Streams.Count; stream++)
            AddCrossings(stream);

        StreamsOf = GroupStreamsByNode();
        HasPeriodic = Array.ConvertAll(StreamsOf, streams => streams.Any(stream => !Streams[stream].IsSporadic));
        DelayAfterGap = [.. Graph.Edges.Select((_, edge) => DelayAfter(edge) - SendingTimeOn(edge, set.Framing.Gap))];

        PortClasses.AddToRoutes(this);
        _classOnLeg = new byte[Crossings.Length];
        for (var leg = 0; leg < _classOnLeg.Length; leg++)
        {
            if (Routes.Classes.ContainsKey(EdgeOf(leg)))
                _classOnLeg[leg] = StreamOn(leg).Class;
        }

        FlowChecks.CheckLoads(this);
        FlowChecks.CheckOffsets(this);
    }

    public FlowSet Set { get; }

    public Graph Graph { get; }

    public RouteTable Routes { get; }

    public List<FrameStream> Streams { get; }

    public List<Reception> Receptions { get; }

    /// <summary>For each leg, how its stream crosses its edge.</summary>
    public Crossing[] Crossings { get; }

    /// <summary>For each edge, the legs that use it.</summary>
    public List<int>[] LegsOn { get; }

    /// <summary>For each node, the streams that its clock releases. Answers are not among them.</summary>
    public int[][] StreamsOf { get; }

    /// <summary>For each node, whether its start decides when one of its flows sends.</summary>
    public bool[] HasPeriodic { get; }

    /// <summary>
    /// For each edge, the time from the end of a frame's gap until the frame is queued at the next port. It is negative
    /// if the delays are shorter than the gap.
    /// </summary>
    public long[] DelayAfterGap { get; }

    /// <summary>
    /// Frames that are due at one instant are put in order by delaying each by less than this many picoseconds.
    /// </summary>
    public int OrderSpan => Streams.Count;

    /// <summary>
    /// The time by which a search lets one frame come before another, so that their order holds in a simulator that
    /// rounds differently. A shaper multiplies such rounding errors.
    /// </summary>
    public long OrderMargin => Set.Shapers.IsEmpty ? MarginWithoutShapers : MarginWithShapers;

    public int EdgeOf(int leg) => Routes.Legs[leg].Edge;

    /// <summary>The edge over which a leg's frames reach its port, or <see cref="Leg.None"/> at their source.</summary>
    public int InputEdgeOf(int leg)
    {
        var parent = Crossings[leg].Parent;
        return parent == Leg.None ? Leg.None : EdgeOf(parent);
    }

    public FrameStream StreamOn(int leg) => Streams[Crossings[leg].Stream];

    /// <summary>The traffic class in which a leg's port serves it. A FIFO port has only class 0.</summary>
    public int ClassOn(int leg) => _classOnLeg[leg];

    /// <summary>
    /// The stream whose release sets a stream going: the request for an answer, or else the stream itself.
    /// </summary>
    public int InitiatorOf(int stream) => stream - Streams[stream].DistanceFromRequest;

    /// <summary>The time that an edge takes to send a number of bytes.</summary>
    public long SendingTimeOn(int edge, long onWire) =>
        Picoseconds.Round(onWire * Picoseconds.PerByte(Graph.Edges[edge].Bandwidth));

    /// <summary>
    /// The time from sending a frame's last bit on an edge until the frame is queued at the next port.
    /// </summary>
    public long DelayAfter(int edge) =>
        Graph.Edges[edge].Delay.TotalPicoseconds + Graph.Nodes[Graph.Targets[edge]].Delay.TotalPicoseconds;

    /// <summary>The legs that a frame takes before a leg, from the nearest back to the source.</summary>
    public IEnumerable<int> LegsBefore(int leg)
    {
        for (var parent = Crossings[leg].Parent; parent != Leg.None; parent = Crossings[parent].Parent)
            yield return parent;
    }

    /// <summary>The legs that a frame and its copies take after a leg.</summary>
    public List<int> LegsAfter(int leg)
    {
        // The list grows while it is read, as in a breadth-first search.
        var legs = new List<int>();
        AddNextLegs(leg);
        for (var index = 0; index < legs.Count; index++)
            AddNextLegs(legs[index]);
        return legs;

        void AddNextLegs(int parent)
        {
            for (var next = Routes.Legs[parent].Next; next != Leg.None; next = Routes.Legs[next].Sibling)
                legs.Add(next);
        }
    }

    /// <summary>
    /// The time from a node's start within which its periodic flows meet in every way that they can. It is zero if the
    /// flows have one offset, since they then all meet in their first period.
    /// </summary>
    public long Hyperperiod(int node)
    {
        var periodic = StreamsOf[node].Select(index => Streams[index]).Where(stream => !stream.IsSporadic).ToList();
        if (periodic.DistinctBy(stream => stream.Offset).Count() < 2)
            return 0;

        BigInteger shortestPeriod = periodic.Min(stream => stream.Period);
        BigInteger longestPeriod = periodic.Max(stream => stream.Period);
        var cutOff = BigInteger.Max(longestPeriod, shortestPeriod * MostPeriodsInHyperperiod);
        cutOff = BigInteger.Min(cutOff, LongestHyperperiod);

        var multiple = BigInteger.One;
        foreach (var stream in periodic)
        {
            var leastCommonMultiple =
                multiple * stream.Period / BigInteger.GreatestCommonDivisor(multiple, stream.Period);
            multiple = BigInteger.Min(leastCommonMultiple, cutOff);
        }

        return periodic.Max(stream => stream.Offset) + (long)multiple;
    }

    /// <summary>
    /// The share of an edge's time that some of its legs need, if all clocks run as fast as they may.
    /// </summary>
    public double LoadOf(IEnumerable<int> legs)
    {
        var load = 0.0;
        foreach (var leg in legs)
        {
            var stream = StreamOn(leg);
            load += (double)Crossings[leg].BusyTime * stream.Repeats / stream.Period;
        }

        return load * (1 + Set.LargestDrift);
    }

    /// <summary>Walks a stream's tree of legs depth first, and enters each leg in the tables.</summary>
    private void AddCrossings(int stream)
    {
        var pending = new Stack<(int Leg, int Parent)>();
        pending.Push((Streams[stream].FirstLeg, Leg.None));
        while (pending.Count > 0)
        {
            var (leg, parent) = pending.Pop();
            if (leg == Leg.None)
                continue;

            var edge = EdgeOf(leg);
            Crossings[leg] = new(stream, parent, BusyTimeOf(Streams[stream].Bytes, edge));
            LegsOn[edge].Add(leg);

            pending.Push((Routes.Legs[leg].Sibling, parent));
            pending.Push((Routes.Legs[leg].Next, leg));
        }
    }

    private long BusyTimeOf(long messageBytes, int edge)
    {
        var framing = Set.Framing;
        var fullFrames = framing.FramesOf(messageBytes) - 1;
        var lastPayload = messageBytes - (fullFrames * framing.MostPayload);

        var fullFramesTime = fullFrames * (double)SendingTimeOn(edge, framing.OnWire(messageBytes));
        var lastFrameTime = SendingTimeOn(edge, framing.OnWire(lastPayload));
        var gapsTime = (fullFrames + 1.0) * SendingTimeOn(edge, framing.Gap);
        return Picoseconds.Round(fullFramesTime + lastFrameTime + gapsTime);
    }

    private int[][] GroupStreamsByNode()
    {
        var releasedByClock = Enumerable.Range(0, Streams.Count).Where(stream => !Streams[stream].IsAnswer);
        var byNode = releasedByClock.ToLookup(stream => Streams[stream].Node);
        return [.. Graph.Nodes.Select((_, node) => byNode[node].ToArray())];
    }
}
