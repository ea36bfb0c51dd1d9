namespace CompDse;

/// <summary>
/// One edge of a route. The legs of a multicast form a tree, in which a node sends a copy on each leg that leaves it.
/// </summary>
/// <param name="Edge">Its index in the graph.</param>
/// <param name="Next">The first leg that leaves the edge's far end.</param>
/// <param name="Sibling">The next leg that leaves the same node as this one.</param>
/// <param name="Receiver">The number of the destination at the far end, if there is one.</param>
internal readonly record struct Leg(int Edge, int Next = Leg.None, int Sibling = Leg.None, int Receiver = Leg.None)
{
    public const int None = -1;
}

/// <summary>The routes in use on a graph, as both the packet engine and an INET project follow them.</summary>
internal sealed class RouteTable(Graph graph, Framing framing)
{
    public const int ClassCount = 8;

    private const long MostFrames = 1_000_000_000;

    public Graph Graph => graph;

    public Framing Framing => framing;

    public List<Leg> Legs { get; } = [];

    /// <summary>
    /// The edges whose ports serve by traffic class, with each class's idle slope as a share of the rate, or zero if it
    /// has no shaper.
    /// </summary>
    public SortedDictionary<int, double[]> Classes { get; } = [];

    /// <returns>Each message's first leg, or none if its source is its destination.</returns>
    public int[] Add(Traffic traffic)
    {
        if (traffic.Arrivals.Sum(arrival => (double)framing.FramesOf(arrival.Size.TotalBytes)) > MostFrames)
        {
            var largest = traffic.Arrivals.MaxBy(arrival => arrival.Size)!;
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the traffic needs more than {MostFrames} frames; its largest message has {largest.Size}. Check the sizes, or use latency-rate.",
                largest.Origin.Location
            );
        }

        var known = new Dictionary<(Node, Node), int>();
        return
        [
            .. traffic.Arrivals.Select(arrival =>
                known.TryGetValue((arrival.Source, arrival.Target), out var first)
                    ? first
                    : known[(arrival.Source, arrival.Target)] = Add(arrival)
            ),
        ];
    }

    /// <summary>
    /// Adds the tree of routes from one source, which share their legs for as long as their edges are the same.
    /// </summary>
    /// <returns>Its first leg.</returns>
    public int Add(IEnumerable<(List<int> Edges, int Receiver)> routes, int depth = 0)
    {
        var first = Leg.None;
        foreach (
            var branch in routes
                .Where(route => route.Edges.Count > depth)
                .GroupBy(route => route.Edges[depth])
                .Reverse()
        )
        {
            var receiver = branch
                .Where(route => route.Edges.Count == depth + 1)
                .Select(route => route.Receiver)
                .FirstOrDefault(Leg.None);
            Legs.Add(
                new(
                    branch.Key,
                    branch.Count() == 1 ? Chain(branch.First(), depth + 1) : Add(branch, depth + 1),
                    first,
                    receiver
                )
            );
            first = Legs.Count - 1;
        }

        return first;
    }

    private int Chain((List<int> Edges, int Receiver) route, int from)
    {
        var next = Leg.None;
        for (var at = route.Edges.Count - 1; at >= from; at--, next = Legs.Count - 1)
            Legs.Add(new(route.Edges[at], next, Receiver: next == Leg.None ? route.Receiver : Leg.None));
        return next;
    }

    private int Add(Arrival arrival)
    {
        try
        {
            return Chain((graph.Route(arrival.Source, arrival.Target), 0), from: 0);
        }
        catch (CompDseException e)
        {
            throw e.Within($"the message at {arrival.Time}").At(arrival.Origin.Location);
        }
    }
}
