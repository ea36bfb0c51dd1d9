namespace CompDse;

/// <summary>
/// Gives the parts of the platform that delays every message just as the packet model does on a network. A platform
/// can express less than a network, so <see cref="Check"/> must first refuse whatever would be lost.
/// </summary>
internal sealed class PlatformConversion(Network network)
{
    private readonly Graph _graph = network.Graph;
    private readonly ILookup<Node, Edge> _edgesFrom = network.Edges.ToLookup(edge => edge.Source);

    /// <summary>
    /// For each node that has an edge, the bandwidth of its fastest edge. A switch gets this bandwidth.
    /// </summary>
    private readonly Dictionary<Node, DataRate> _bandwidths = network
        .Edges.GroupBy(edge => edge.Source)
        .ToDictionary(edges => edges.Key, edges => edges.Max(edge => edge.Bandwidth));

    /// <summary>Throws for the first feature of the network that a platform cannot express.</summary>
    public void Check()
    {
        CheckLinksAreSymmetric();
        foreach (var edge in network.Edges)
        {
            if (!IsSwitch(edge.Source))
                CheckHostLink(edge);
            else if (IsSwitch(edge.Target))
                CheckTrunk(edge);
        }

        CheckSwitchesAreLinked();
        CheckNoHostForwards();
    }

    public IEnumerable<Host> Hosts(Func<Host, Host> describeHost)
    {
        foreach (var node in network.Hosts)
        {
            var host = describeHost(Host.Named(node.Name));
            if (host.Name != node.Name)
            {
                throw new CompDseException(
                    ErrorCode.InvalidValue,
                    $"host '{node}' of the network is described as a host named '{host}'. "
                        + "Return the host that is passed in, as in host => host.WithCores(2, 3.GHz)."
                );
            }

            yield return host;
        }
    }

    public IEnumerable<Switch> Switches(DataSize? mtu, DataSize header)
    {
        foreach (var spec in _graph.Nodes.Where(spec => spec.IsSwitch))
        {
            var model = DelayModel.Ethernet(_bandwidths[spec.Node], spec.Delay, mtu, header);
            yield return Switch.Named(spec.Node.Name).WithModel(model);
        }
    }

    public IEnumerable<Link> Links() =>
        network
            .Edges.Where(edge => !IsSwitch(edge.Source))
            .Select(edge => new Link(edge.Source.Name, edge.Target.Name));

    public IEnumerable<Trunk> Trunks()
    {
        foreach (var edge in network.Edges)
        {
            // A trunk stands for both directions, so only one of its two edges makes it.
            var isFirstDirection = _graph.IndexOf(edge.Source) < _graph.IndexOf(edge.Target);
            if (isFirstDirection && IsSwitch(edge.Source) && IsSwitch(edge.Target))
                yield return new Trunk(edge.Source.Name, edge.Target.Name, edge.Delay);
        }
    }

    private bool IsSwitch(Node node) => _graph.Nodes[_graph.IndexOf(node)].IsSwitch;

    private void CheckLinksAreSymmetric()
    {
        var edgesByEnds = new Dictionary<NodePair, Edge>();
        foreach (var edge in network.Edges)
        {
            if (!edgesByEnds.TryAdd(new NodePair(edge.Source, edge.Target), edge))
                throw Refusal($"it has the edge '{edge}' twice, and a platform has no parallel links", "Keep one");
        }

        foreach (var edge in network.Edges)
        {
            if (!edgesByEnds.TryGetValue(new NodePair(edge.Target, edge.Source), out var reverse))
            {
                throw Refusal(
                    $"the edge '{edge}' has no edge back, and a platform's links have both directions",
                    "Use Link in place of AddEdge"
                );
            }

            if (edge.Bandwidth != reverse.Bandwidth || edge.Delay != reverse.Delay)
            {
                throw Refusal(
                    $"the edges '{edge}' and '{reverse}' differ, and a platform's links are alike in both directions",
                    "Give both the same bandwidth and delay"
                );
            }
        }
    }

    private void CheckHostLink(Edge fromHost)
    {
        if (!IsSwitch(fromHost.Target))
        {
            throw Refusal(
                $"the edge '{fromHost}' joins two hosts, and a platform links a host only to a switch",
                "Put a switch between them"
            );
        }

        if (fromHost.Delay != Duration.Zero)
        {
            throw Refusal(
                $"the edge '{fromHost}' has a delay of {fromHost.Delay}, and on a platform a host's link has none",
                "Count it in the delay of the switch"
            );
        }

        var switchBandwidth = _bandwidths[fromHost.Target];
        if (fromHost.Bandwidth != switchBandwidth)
        {
            throw Refusal(
                $"the edge '{fromHost}' has {fromHost.Bandwidth} and another link of '{fromHost.Target}' has "
                    + $"{switchBandwidth}, but on a platform a host's link is as fast as any other of its switch",
                "Give both the same bandwidth"
            );
        }
    }

    private void CheckTrunk(Edge edge)
    {
        var sourceBandwidth = _bandwidths[edge.Source];
        var targetBandwidth = _bandwidths[edge.Target];
        var lowerBandwidth = sourceBandwidth < targetBandwidth ? sourceBandwidth : targetBandwidth;
        if (edge.Bandwidth != lowerBandwidth)
        {
            throw Refusal(
                $"the edge '{edge}' has {edge.Bandwidth} and both its switches have a faster link, "
                    + "but on a platform a link between switches has the bandwidth of the slower switch",
                $"Give it {lowerBandwidth}"
            );
        }
    }

    private void CheckSwitchesAreLinked()
    {
        var unlinked = network.Switches.FirstOrDefault(node => !_edgesFrom.Contains(node));
        if (unlinked is not null)
            throw Refusal($"switch '{unlinked}' has no link, and so no bandwidth", "Link it, or remove it");
    }

    private void CheckNoHostForwards()
    {
        // Only a host with several links could forward, and most networks have none. That saves finding every route.
        if (network.Hosts.All(host => _edgesFrom[host].Count() <= 1))
            return;

        var hosts = network.Hosts.Select(_graph.IndexOf).ToList();
        foreach (var from in hosts)
        {
            foreach (var to in hosts)
                CheckNoHostForwards(from, to);
        }
    }

    private void CheckNoHostForwards(int from, int to)
    {
        var route = _graph.FindRoute(from, to);
        if (route is null)
            return;

        // The source of every edge but the first forwards the message.
        foreach (var edge in route.Skip(1))
        {
            var forwarder = _graph.Nodes[_graph.Sources[edge]];
            if (!forwarder.IsSwitch)
            {
                throw Refusal(
                    $"host '{forwarder.Node}' forwards from '{_graph.Nodes[from].Node}' to '{_graph.Nodes[to].Node}', "
                        + "and a platform's hosts never forward",
                    "Link their switches"
                );
            }
        }
    }

    private CompDseException Refusal(string cause, string remedy) =>
        new(ErrorCode.InvalidValue, $"the network '{network}' cannot be a platform: {cause}. {remedy}.");
}
