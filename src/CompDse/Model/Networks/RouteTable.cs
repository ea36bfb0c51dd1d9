namespace CompDse;

/// <summary>The routes in use on a graph, as both the packet engine and an INET project follow them.</summary>
internal sealed class RouteTable(Graph graph, Framing framing)
{
    /// <summary>The number of traffic classes of IEEE 802.1Q.</summary>
    public const int ClassCount = 8;

    private const long MostFrames = 1_000_000_000;

    public Graph Graph => graph;

    public Framing Framing => framing;

    public List<Leg> Legs { get; } = [];

    /// <summary>
    /// The edges whose ports serve by traffic class. Each has every class's idle slope as a share of the edge's rate,
    /// which is zero for a class without a shaper.
    /// </summary>
    public SortedDictionary<int, double[]> Classes { get; } = [];

    /// <summary>Adds the routes of all messages. Messages between the same nodes share their legs.</summary>
    /// <returns>Each message's first leg, which is <see cref="Leg.None"/> if its source is its destination.</returns>
    public int[] Add(Traffic traffic)
    {
        CheckFrameCount(traffic);

        var firstLegsByEnds = new Dictionary<NodePair, int>();
        var firstLegs = new int[traffic.Arrivals.Count];
        for (var index = 0; index < firstLegs.Length; index++)
        {
            var arrival = traffic.Arrivals[index];
            var ends = new NodePair(arrival.Source, arrival.Target);
            if (!firstLegsByEnds.TryGetValue(ends, out var firstLeg))
            {
                firstLeg = AddRouteOf(arrival);
                firstLegsByEnds[ends] = firstLeg;
            }

            firstLegs[index] = firstLeg;
        }

        return firstLegs;
    }

    /// <summary>
    /// Adds the tree of routes from one source. Routes share their legs for as long as their edges are the same.
    /// </summary>
    /// <param name="routes">The edges of each route, with the number of its destination.</param>
    /// <param name="depth">The number of edges at the start of each route that have their legs already.</param>
    /// <returns>The first leg of the tree.</returns>
    public int Add(IEnumerable<(List<int> Edges, int Receiver)> routes, int depth = 0)
    {
        var branches = routes.Where(route => route.Edges.Count > depth).GroupBy(route => route.Edges[depth]);

        // A leg names its next sibling, so the last branch is added first.
        var firstLeg = Leg.None;
        foreach (var branch in branches.Reverse())
        {
            var endingHere = branch.Where(route => route.Edges.Count == depth + 1);
            var receiver = endingHere.Select(route => route.Receiver).FirstOrDefault(Leg.None);

            var firstRoute = branch.First();
            var nextLeg =
                branch.Count() == 1
                    ? AddChain(firstRoute.Edges, firstRoute.Receiver, depth + 1)
                    : Add(branch, depth + 1);
            firstLeg = AddLeg(new Leg(branch.Key, nextLeg, Sibling: firstLeg, receiver));
        }

        return firstLeg;
    }

    private void CheckFrameCount(Traffic traffic)
    {
        var frames = traffic.Arrivals.Sum(arrival => (double)framing.FramesOf(arrival.Size.TotalBytes));
        if (frames <= MostFrames)
            return;

        var largest = traffic.Arrivals.MaxBy(arrival => arrival.Size)!;
        throw new CompDseException(
            ErrorCode.InvalidValue,
            $"the traffic needs more than {MostFrames} frames; its largest message has {largest.Size}. "
                + "Check the sizes, or use latency-rate.",
            largest.Origin.Location
        );
    }

    private int AddRouteOf(Arrival arrival)
    {
        try
        {
            return AddChain(graph.Route(arrival.Source, arrival.Target), receiver: 0, depth: 0);
        }
        catch (CompDseException error)
        {
            throw error.Within($"the message at {arrival.Time}").At(arrival.Origin.Location);
        }
    }

    /// <summary>Adds the legs of a route that does not branch, from the edge at <paramref name="depth"/> on.</summary>
    /// <returns>The first of these legs.</returns>
    private int AddChain(List<int> edges, int receiver, int depth)
    {
        // A leg names the leg after it, so the last is added first.
        var nextLeg = Leg.None;
        for (var index = edges.Count - 1; index >= depth; index--)
        {
            var isLast = nextLeg == Leg.None;
            nextLeg = AddLeg(new Leg(edges[index], nextLeg, Receiver: isLast ? receiver : Leg.None));
        }

        return nextLeg;
    }

    private int AddLeg(Leg leg)
    {
        Legs.Add(leg);
        return Legs.Count - 1;
    }
}
