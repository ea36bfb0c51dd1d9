using System.Globalization;
using System.Numerics;

namespace CompDse;

/// <summary>
/// One leg of a stream's tree, with the leg before it and the picoseconds for which a whole message holds its edge.
/// </summary>
internal readonly record struct Crossing(int Stream, int Parent, long Cost);

/// <summary>A set of flows by numbers, checked. All runs and threads share it.</summary>
internal sealed class FlowTable
{
    private readonly byte[] _classes;

    public FlowTable(FlowSet set)
    {
        (Set, Graph, Routes) = (set, set.Network.Graph, new(set.Network.Graph, set.Framing));
        if (set.Flows.Count is 0 or > Limits.FlowsInASet)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"network '{set}' has {set.Flows.Count} flows. Give it 1 to {Limits.FlowsInASet}."
            );
        }

        var names = new HashSet<string>();
        foreach (var spec in set.Flows.Select(flow => flow.Spec))
            Add(spec, names);

        Crossings = new Crossing[Routes.Legs.Count];
        LegsOn = [.. Graph.Edges.Select(_ => new List<int>())];
        foreach (var (index, stream) in Streams.Index())
            Describe(index, stream.FirstLeg);
        var byNode = Streams
            .Index()
            .Where(stream => !stream.Item.IsAnswer)
            .ToLookup(stream => stream.Item.Node, stream => stream.Index);
        StreamsOf = [.. Graph.Nodes.Select((_, node) => byNode[node].ToArray())];
        HasPeriodic = Array.ConvertAll(StreamsOf, streams =>
            Array.Exists(streams, index => Streams[index].Role != Role.Sporadic)
        );
        AfterGap = [.. Graph.Edges.Select((_, edge) => After(edge) - TimeOn(edge, set.Framing.Gap))];
        AddClasses();
        _classes =
        [
            .. Crossings.Select((_, leg) => Routes.Classes.ContainsKey(EdgeOf(leg)) ? StreamOn(leg).Class : (byte)0),
        ];
        CheckLoads();
        CheckOffsets();
    }

    public FlowSet Set { get; }

    public Graph Graph { get; }

    public RouteTable Routes { get; }

    public List<FrameStream> Streams { get; } = [];

    public List<Reception> Receptions { get; } = [];

    /// <summary>By leg.</summary>
    public Crossing[] Crossings { get; }

    /// <summary>By edge.</summary>
    public List<int>[] LegsOn { get; }

    /// <summary>By node, the streams that its clock releases.</summary>
    public int[][] StreamsOf { get; }

    /// <summary>By node, whether its start decides when some flow sends.</summary>
    public bool[] HasPeriodic { get; }

    /// <summary>
    /// By edge, the picoseconds from when its port is free again until the frame is queued at the next; less than zero
    /// without delays.
    /// </summary>
    public long[] AfterGap { get; }

    /// <summary>
    /// The picoseconds by which a release may be put off to set its order among those of one instant.
    /// </summary>
    public int OrderSpan => Streams.Count;

    /// <summary>
    /// The picoseconds by which a search lets one frame come before another, so that their order holds in a simulator
    /// that rounds differently. A shaper multiplies such errors.
    /// </summary>
    public long Margin => Set.Shapers.IsEmpty ? 20 : 2000;

    public int EdgeOf(int leg) => Routes.Legs[leg].Edge;

    public FrameStream StreamOn(int leg) => Streams[Crossings[leg].Stream];

    /// <summary>The class as the leg's port sees it.</summary>
    public int ClassOn(int leg) => _classes[leg];

    /// <summary>The picoseconds for which a frame with that many bytes on the wire is sent.</summary>
    public long TimeOn(int edge, long onWire) =>
        Picoseconds.Round(onWire * Picoseconds.PerByte(Graph.Edges[edge].Bandwidth));

    /// <summary>The picoseconds from a frame's last bit to its being queued at the next port.</summary>
    public long After(int edge) =>
        Graph.Edges[edge].Delay.TotalPicoseconds + Graph.Nodes[Graph.Targets[edge]].Delay.TotalPicoseconds;

    /// <summary>
    /// The picoseconds from a node's start in which its periodic flows meet in every way that they do, up to a number
    /// of periods. It is zero if they have one offset, since they then all meet at once.
    /// </summary>
    public long Hyperperiod(int node)
    {
        const int MostPeriods = 500;
        var own = StreamsOf[node]
            .Select(index => Streams[index])
            .Where(stream => stream.Role != Role.Sporadic)
            .ToList();
        if (own.DistinctBy(stream => stream.Offset).Count() < 2)
            return 0;

        var most = BigInteger.Min(
            Picoseconds.Never / 8,
            BigInteger.Max(own.Max(stream => stream.Period), (BigInteger)own.Min(stream => stream.Period) * MostPeriods)
        );
        var common = own.Aggregate(BigInteger.One, (all, stream) =>
            BigInteger.Min(most, all * stream.Period / BigInteger.GreatestCommonDivisor(all, stream.Period))
        );
        return own.Max(stream => stream.Offset) + (long)common;
    }

    /// <summary>The share of an edge's time that some of its legs need, on the fastest clocks.</summary>
    public double LoadOf(IEnumerable<int> legs) =>
        legs.Sum(leg => (double)Crossings[leg].Cost * StreamOn(leg).Repeats / StreamOn(leg).Period)
        * (1 + Set.LargestDrift);

    private static string Percent(double share) => share.ToString("0.0%", CultureInfo.InvariantCulture);

    private void Add(FlowSpec spec, HashSet<string> names)
    {
        try
        {
            if (
                spec.Routes.IsEmpty
                || spec.Routes.DistinctBy(route => route.Target).Count() < spec.Routes.Length
                || (spec.Kind == FlowKind.RequestReply && spec.Routes.Length > 1)
            )
            {
                throw new CompDseException(
                    ErrorCode.NoRoute,
                    "it has no receiver, one twice, or more than one server. Name each once, with To or Along."
                );
            }

            var source = Graph.IndexOf(spec.Source);
            var routes = spec.Routes.Select(route => EdgesOf(spec.Source, route)).ToList();
            if (spec.Kind != FlowKind.RequestReply)
            {
                var role = spec.Kind == FlowKind.Sporadic ? Role.Sporadic : Role.Periodic;
                Add(new(spec.Name, role, spec, source, spec.Size.TotalBytes, spec.LeastSize.TotalBytes), routes, names);
                return;
            }

            const int Header = FrameStream.BlockHeaderBytes,
                Block = FrameStream.BlockBytes + Header;
            var server = spec.Routes[0].Target;
            var back = Graph.Route(spec.Routes[0].Target, spec.Source);
            Add(
                new(
                    $"{spec.Name}.request",
                    Role.Request,
                    spec,
                    source,
                    FrameStream.RequestBytes,
                    FrameStream.RequestBytes
                ),
                routes,
                names
            );
            Add(new($"{spec.Name}.data", Role.Data, spec, Graph.IndexOf(server), Block, Block), [back], names);
            Add(new($"{spec.Name}.ack", Role.Ack, spec, source, Header, Header), routes, names);
        }
        catch (CompDseException e)
        {
            throw e.Within($"flow '{spec.Name}'").At(spec.Location);
        }
    }

    private void Add(FrameStream stream, List<List<int>> routes, HashSet<string> names)
    {
        if (!names.Add(stream.Name))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is a flow '{stream.Name}' already. Rename one of the two."
            );
        }
        if ((double)stream.Spacing * Set.Framing.FramesOf(stream.Bytes) > stream.Period)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "with that spacing, a burst lasts longer than its period. Shorten the spacing."
            );
        }
        if (Receptions.Count + routes.Count > Limits.ReceptionsInASet)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network has at most {Limits.ReceptionsInASet} receptions. Split it."
            );
        }

        var first = Routes.Add(routes.Select((edges, at) => (edges, Receptions.Count + at)).ToList());
        Streams.Add(stream with { FirstLeg = first });
        foreach (var edges in routes)
            Receptions.Add(new(Streams.Count - 1, stream, Graph.Edges[edges[^1]].Target, LegsOf(first, edges)));
    }

    private List<int> EdgesOf(Node source, FlowRoute route)
    {
        if (
            route.Target == source
            || (route.Path is { } named && named.Prepend(source).Distinct().Count() <= named.Count)
        )
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"its route to '{route.Target}' comes back to a node that it has passed. Name each once, without the source."
            );
        }

        return route.Path is not { } path
            ? Graph.Route(source, route.Target)
            :
            [
                .. path.Prepend(source)
                    .Zip(path, (from, to) =>
                        Graph.EdgeBetween(Graph.IndexOf(from), Graph.IndexOf(to)) is >= 0 and var edge
                            ? edge
                            : throw new CompDseException(
                                ErrorCode.NoRoute,
                                $"its route to '{route.Target}' is broken: no link leads from '{from}' to '{to}'. Add one, or mend the route."
                            )
                    ),
            ];
    }

    private int[] LegsOf(int first, List<int> edges)
    {
        var legs = new int[edges.Count];
        for (var (hop, leg) = (0, first); hop < legs.Length; leg = Routes.Legs[legs[hop++]].Next)
        {
            while (EdgeOf(leg) != edges[hop])
                leg = Routes.Legs[leg].Sibling;
            legs[hop] = leg;
        }

        return legs;
    }

    private void Describe(int stream, int first)
    {
        var framing = Set.Framing;
        var bytes = Streams[stream].Bytes;
        var open = new Stack<(int Leg, int Parent)>([(first, Leg.None)]);
        var full = framing.FramesOf(bytes) - 1;
        while (open.TryPop(out var at))
        {
            if (at.Leg == Leg.None)
                continue;

            var edge = EdgeOf(at.Leg);
            var cost =
                (full * (double)TimeOn(edge, framing.OnWire(bytes)))
                + TimeOn(edge, framing.OnWire(bytes - (full * framing.MostPayload)));
            Crossings[at.Leg] = new(
                stream,
                at.Parent,
                Picoseconds.Round(cost + ((full + 1.0) * TimeOn(edge, framing.Gap)))
            );
            LegsOn[edge].Add(at.Leg);
            open.Push((Routes.Legs[at.Leg].Sibling, at.Parent));
            open.Push((Routes.Legs[at.Leg].Next, at.Leg));
        }
    }

    // A port with one unshaped class is a FIFO, which is quicker to simulate.
    private void AddClasses()
    {
        var nodes = Graph.Nodes.Select(spec => spec.Node);
        if (
            Set.Shapers.FirstOrDefault(shaper =>
                shaper.At.IsEmpty ? nodes.All(Set.FifoNodes.Contains) : shaper.At.Any(Set.FifoNodes.Contains)
            ) is
            { } idle
        )
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the shaper of class {idle.Class} is on a FIFO node, which has no classes. Leave it out there, or give the node priorities."
            );
        }

        foreach (
            var (edge, legs) in LegsOn.Index().Where(port => !Set.FifoNodes.Contains(Graph.Edges[port.Index].Source))
        )
        {
            var shares = new double[RouteTable.ClassCount];
            var classes = legs.Select(leg => (int)StreamOn(leg).Class).Distinct().ToList();
            foreach (
                var shaper in Set.Shapers.Where(shaper =>
                    classes.Contains(shaper.Class)
                    && (shaper.At.IsEmpty || shaper.At.Contains(Graph.Edges[edge].Source))
                )
            )
            {
                shares[shaper.Class] = shaper.IdleSlope.Value;
            }
            if (classes.Count > 1 || shares.Any(share => share > 0))
                Routes.Classes[edge] = shares;
        }
    }

    // Every run goes on until the last flow has begun.
    private void CheckOffsets()
    {
        var last = Streams.MaxBy(stream => stream.Offset)!;
        if (
            Streams.Sum(stream => (double)(last.Offset - stream.Offset) / stream.Period) > Limits.MessagesBeforeAnOffset
        )
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"more than {Limits.MessagesBeforeAnOffset} messages are sent before the offset of flow '{last.Spec.Name}', {last.Spec.Offset}. "
                    + "Check its unit."
            );
        }
    }

    private void CheckLoads()
    {
        foreach (var (edge, legs) in LegsOn.Index().Where(port => port.Item.Count > 0))
        {
            Check(legs, 1, $"the link '{Graph.Edges[edge]}' is overloaded: its flows need", "Make it faster");
            foreach (
                var (trafficClass, share) in Routes
                    .Classes.GetValueOrDefault(edge, [])
                    .Index()
                    .Where(shaper => shaper.Item > 0)
            )
            {
                var what =
                    $"the shaper of class {trafficClass} on '{Graph.Edges[edge]}' is overloaded: it has {Percent(share)}, but its flows need";
                Check(legs.FindAll(leg => StreamOn(leg).Class == trafficClass), share, what, "Raise its idle slope");
            }
        }

        void Check(List<int> legs, double most, string what, string remedy)
        {
            if (
                LoadOf(legs) is var load
                && load >= most
                && StreamOn(legs.MaxBy(leg => LoadOf([leg]))).Spec is var largest
            )
            {
                throw new CompDseException(
                    ErrorCode.Overload,
                    $"{what} {Percent(load)} of its time, and '{largest.Name}' the most. {remedy}, or lengthen periods.",
                    largest.Location
                );
            }
        }
    }
}
