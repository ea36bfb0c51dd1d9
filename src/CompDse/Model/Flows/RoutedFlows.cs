namespace CompDse;

/// <summary>
/// The first step in building a <see cref="FlowTable"/>: it checks each flow, and turns it into streams with their
/// routes and receptions.
/// </summary>
internal sealed class RoutedFlows
{
    private readonly Graph _graph;
    private readonly Framing _framing;
    private readonly HashSet<string> _streamNames = [];

    public RoutedFlows(FlowSet set)
    {
        if (set.Flows.Count is 0 or > Limits.FlowsInASet)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"network '{set}' has {set.Flows.Count} flows. Give it 1 to {Limits.FlowsInASet}."
            );
        }

        _graph = set.Network.Graph;
        _framing = set.Framing;
        Routes = new(_graph, _framing);
        foreach (var flow in set.Flows)
        {
            try
            {
                AddFlow(flow.Spec);
            }
            catch (CompDseException error)
            {
                throw error.Within($"flow '{flow.Name}'").At(flow.Spec.Location);
            }
        }
    }

    public RouteTable Routes { get; }

    public List<FrameStream> Streams { get; } = [];

    public List<Reception> Receptions { get; } = [];

    private static void CheckReceivers(FlowSpec flow)
    {
        var repeatsReceiver = flow.Routes.DistinctBy(route => route.Target).Count() < flow.Routes.Length;
        var hasSeveralServers = flow.Kind == FlowKind.RequestReply && flow.Routes.Length > 1;
        if (flow.Routes.IsEmpty || repeatsReceiver || hasSeveralServers)
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                "it has no receiver, one twice, or more than one server. Name each once, with To or Along."
            );
        }
    }

    private static void CheckForLoop(Node source, FlowRoute route)
    {
        var repeatsNode = route.Path is { } path && path.Prepend(source).Distinct().Count() <= path.Count;
        if (route.Target == source || repeatsNode)
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"its route to '{route.Target}' comes back to a node that it has passed. Name each once, without the source."
            );
        }
    }

    private void AddFlow(FlowSpec flow)
    {
        CheckReceivers(flow);
        var source = _graph.IndexOf(flow.Source);
        var routes = flow.Routes.Select(route => FindEdges(flow.Source, route)).ToList();
        if (flow.Kind == FlowKind.RequestReply)
        {
            AddTransfer(flow, source, routes[0]);
            return;
        }

        var role = flow.Kind == FlowKind.Sporadic ? Role.Sporadic : Role.Periodic;
        var stream = new FrameStream(flow.Name, role, flow, source, flow.Size.TotalBytes, flow.LeastSize.TotalBytes);
        AddStream(stream, routes);
    }

    /// <summary>
    /// Adds the three streams of a request-reply flow, in the order that <see cref="Role"/> requires.
    /// </summary>
    private void AddTransfer(FlowSpec flow, int client, List<int> toServer)
    {
        const int DataBytes = FrameStream.BlockBytes + FrameStream.BlockHeaderBytes;
        var serverNode = flow.Routes[0].Target;
        var toClient = _graph.Route(serverNode, flow.Source);
        var server = _graph.IndexOf(serverNode);

        AddStream(Part("request", Role.Request, client, FrameStream.RequestBytes), [toServer]);
        AddStream(Part("data", Role.Data, server, DataBytes), [toClient]);
        AddStream(Part("ack", Role.Ack, client, FrameStream.BlockHeaderBytes), [toServer]);

        FrameStream Part(string suffix, Role role, int source, int bytes) =>
            new($"{flow.Name}.{suffix}", role, flow, source, bytes, LeastBytes: bytes);
    }

    /// <param name="stream">The stream, which has no first leg yet.</param>
    /// <param name="routes">The edges to each of its receivers.</param>
    private void AddStream(FrameStream stream, List<List<int>> routes)
    {
        CheckStream(stream, routes.Count);
        _streamNames.Add(stream.Name);

        // The packet engine reports a delivery by the index of its reception.
        var numberedRoutes = routes.Select((edges, index) => (edges, Receptions.Count + index)).ToList();
        var firstLeg = Routes.Add(numberedRoutes);

        var streamIndex = Streams.Count;
        Streams.Add(stream with { FirstLeg = firstLeg });
        foreach (var edges in routes)
        {
            var target = _graph.Edges[edges[^1]].Target;
            Receptions.Add(new(streamIndex, stream, target, FindLegs(firstLeg, edges)));
        }
    }

    private void CheckStream(FrameStream stream, int receivers)
    {
        if (_streamNames.Contains(stream.Name))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"there is a flow '{stream.Name}' already. Rename one of the two."
            );
        }

        if ((double)stream.Spacing * _framing.FramesOf(stream.Bytes) > stream.Period)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "with that spacing, a burst lasts longer than its period. Shorten the spacing."
            );
        }

        if (Receptions.Count + receivers > Limits.ReceptionsInASet)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network has at most {Limits.ReceptionsInASet} receptions. Split it."
            );
        }
    }

    /// <summary>The edges of a static route, or else of the network's own route to the receiver.</summary>
    private List<int> FindEdges(Node source, FlowRoute route)
    {
        CheckForLoop(source, route);
        if (route.Path is null)
            return _graph.Route(source, route.Target);

        var edges = new List<int>();
        var from = source;
        foreach (var to in route.Path)
        {
            var edge = _graph.EdgeBetween(_graph.IndexOf(from), _graph.IndexOf(to));
            if (edge < 0)
            {
                throw new CompDseException(
                    ErrorCode.NoRoute,
                    $"its route to '{route.Target}' is broken: no link leads from '{from}' to '{to}'. Add one, or mend the route."
                );
            }

            edges.Add(edge);
            from = to;
        }

        return edges;
    }

    /// <summary>Follows the edges of one route through a stream's tree of legs.</summary>
    private int[] FindLegs(int firstLeg, List<int> edges)
    {
        var legs = new int[edges.Count];
        var leg = firstLeg;
        for (var hop = 0; hop < legs.Length; hop++)
        {
            while (Routes.Legs[leg].Edge != edges[hop])
                leg = Routes.Legs[leg].Sibling;

            legs[hop] = leg;
            leg = Routes.Legs[leg].Next;
        }

        return legs;
    }
}
