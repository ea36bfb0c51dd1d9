namespace CompDse;

// The generators of random topologies. Connectedness is the chance that a pair of nodes gets a link, and each link's
// bandwidth is drawn from a list.
public sealed partial class Network
{
    /// <summary>
    /// Makes the nodes <c>NAME_0</c>, <c>NAME_1</c> and so on. Each pair of them is linked with the chance
    /// <paramref name="connectedness"/>.
    /// </summary>
    /// <param name="name">The network's name.</param>
    /// <param name="nodes">The number of nodes.</param>
    /// <param name="connectedness">The chance of each link; by default 100%.</param>
    /// <param name="bandwidths">The bandwidths from which each link's is drawn; by default 1 Gbit/s.</param>
    /// <param name="seed">The same seed gives the same network.</param>
    /// <param name="ofSwitches">Whether the nodes are switches, as for the centre of a star, and not hosts.</param>
    public static Network Mesh(
        string name,
        int nodes,
        Ratio? connectedness = null,
        IEnumerable<DataRate>? bandwidths = null,
        int seed = 1,
        bool ofSwitches = false
    )
    {
        var meshNodes = NumberedNodes(name, nodes);
        var network = Named(name);
        foreach (var node in meshNodes)
            network = ofSwitches ? network.AddSwitch(node) : network.AddHost(node);

        return network.AddRandomLinks(PairsWithin(meshNodes), connectedness, bandwidths, seed);
    }

    /// <summary>
    /// Makes the hosts <c>NAME_0</c>, <c>NAME_1</c> and so on. Each is linked to each node of the centre with the
    /// chance <paramref name="connectedness"/>.
    /// </summary>
    /// <param name="name">The network's name.</param>
    /// <param name="hosts">The number of hosts.</param>
    /// <param name="connectedness">The chance of each link; by default 100%.</param>
    /// <param name="bandwidths">The bandwidths from which each link's is drawn; by default 1 Gbit/s.</param>
    /// <param name="seed">The same seed gives the same network.</param>
    /// <param name="centre">The network in the centre; by default the one switch <c>NAME_center</c>.</param>
    public static Network Star(
        string name,
        int hosts,
        Ratio? connectedness = null,
        IEnumerable<DataRate>? bandwidths = null,
        int seed = 1,
        Network? centre = null
    )
    {
        var outerHosts = NumberedNodes(name, hosts);
        var network = Named(name);
        network = centre is null ? network.AddSwitch(Node.Named($"{name}_center")) : network.Add(centre);

        var centreNodes = network.Nodes.Select(spec => spec.Node).ToList();
        foreach (var host in outerHosts)
            network = network.AddHost(host);

        var pairs = outerHosts.SelectMany(host => centreNodes.Select(centreNode => new NodePair(centreNode, host)));
        return network.AddRandomLinks(pairs, connectedness, bandwidths, seed);
    }

    /// <summary>
    /// Puts several networks inside a new one. Each pair of nodes from two of them is linked with the chance
    /// <paramref name="connectedness"/>.
    /// </summary>
    /// <param name="name">The new network's name.</param>
    /// <param name="parts">The networks to join.</param>
    /// <param name="connectedness">The chance of each link; by default 100%.</param>
    /// <param name="bandwidths">The bandwidths from which each link's is drawn; by default 1 Gbit/s.</param>
    /// <param name="seed">The same seed gives the same network.</param>
    public static Network Join(
        string name,
        IEnumerable<Network> parts,
        Ratio? connectedness = null,
        IEnumerable<DataRate>? bandwidths = null,
        int seed = 1
    )
    {
        var innerNetworks = parts.ToList();
        var network = Named(name);
        foreach (var inner in innerNetworks)
            network = network.Add(inner);

        return network.AddRandomLinks(PairsAcross(innerNetworks), connectedness, bandwidths, seed);
    }

    private static List<Node> NumberedNodes(string name, int count)
    {
        if (count is < 1 or > Limits.NodesInANetwork)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network cannot have {count} nodes. Give it 1 to {Limits.NodesInANetwork}."
            );
        }

        return [.. Enumerable.Range(0, count).Select(number => Node.Named($"{name}_{number}"))];
    }

    /// <summary>Pairs each node with every node before it.</summary>
    private static IEnumerable<NodePair> PairsWithin(List<Node> nodes)
    {
        for (var later = 0; later < nodes.Count; later++)
        {
            for (var earlier = 0; earlier < later; earlier++)
                yield return new NodePair(nodes[later], nodes[earlier]);
        }
    }

    /// <summary>Pairs each node of a network with every node of the networks before it.</summary>
    private static IEnumerable<NodePair> PairsAcross(List<Network> networks) =>
        from later in networks.Index()
        from earlier in networks.Take(later.Index)
        from laterNode in later.Item.Nodes
        from earlierNode in earlier.Nodes
        select new NodePair(laterNode.Node, earlierNode.Node);

    private Network AddRandomLinks(
        IEnumerable<NodePair> pairs,
        Ratio? connectedness,
        IEnumerable<DataRate>? bandwidths,
        int seed
    )
    {
        var chance = connectedness?.Value ?? 1;
        if (chance is not (>= 0 and <= 1))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"connectedness cannot be {connectedness}. Give 0% to 100%."
            );
        }

        var choices = bandwidths?.ToList() ?? [];
        if (choices.Count == 0)
            choices.Add(1.Gbps);

        // All links are drawn before any is added, so that too large a network is refused quickly.
        var random = Seeds.Random(seed);
        var links = new List<(NodePair Ends, DataRate Bandwidth)>();
        foreach (var pair in pairs)
        {
            if (random.NextDouble() >= chance)
                continue;

            links.Add((pair, choices[random.Next(choices.Count)]));
            CheckEdgeLimit(addedEdges: 2 * links.Count);
        }

        var network = this;
        foreach (var (ends, bandwidth) in links)
            network = network.Link(ends.Source, ends.Target, bandwidth);
        return network;
    }
}
