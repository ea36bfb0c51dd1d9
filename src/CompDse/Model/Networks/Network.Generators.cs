namespace CompDse;

// Made-up topologies. Connectedness is the chance that a pair of nodes gets a link, and each link gets one of the
// bandwidths by chance.
public sealed partial class Network
{
    /// <summary>
    /// Nodes <c>NAME_0</c>, <c>NAME_1</c> and so on, of which each pair is linked with the chance
    /// <paramref name="connectedness"/>.
    /// </summary>
    /// <param name="name">The network's name.</param>
    /// <param name="nodes">Their number.</param>
    /// <param name="connectedness">By default 100%.</param>
    /// <param name="bandwidths">What each link chooses from; by default 1 Gbit/s.</param>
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
        var all = Numbered(name, nodes);
        var network = all.Aggregate(Named(name), (next, node) =>
            ofSwitches ? next.AddSwitch(node) : next.AddHost(node)
        );
        return network.LinkByChance(
            all.SelectMany((node, at) => all.Take(at).Select(earlier => (node, earlier))),
            connectedness,
            bandwidths,
            seed
        );
    }

    /// <summary>
    /// Hosts <c>NAME_0</c>, <c>NAME_1</c> and so on, each linked to each node of the centre with the chance
    /// <paramref name="connectedness"/>.
    /// </summary>
    /// <param name="name">The network's name.</param>
    /// <param name="hosts">Their number.</param>
    /// <param name="connectedness">By default 100%.</param>
    /// <param name="bandwidths">What each link chooses from; by default 1 Gbit/s.</param>
    /// <param name="seed">The same seed gives the same network.</param>
    /// <param name="centre">By default the one switch <c>NAME_center</c>.</param>
    public static Network Star(
        string name,
        int hosts,
        Ratio? connectedness = null,
        IEnumerable<DataRate>? bandwidths = null,
        int seed = 1,
        Network? centre = null
    )
    {
        var all = Numbered(name, hosts);
        var hub = centre is null ? Named(name).AddSwitch(Node.Named($"{name}_center")) : Named(name).Add(centre);
        var pairs = all.SelectMany(host => hub.Nodes.Select(middle => (middle.Node, host)));
        return all.Aggregate(hub, (next, host) => next.AddHost(host))
            .LinkByChance(pairs, connectedness, bandwidths, seed);
    }

    /// <summary>
    /// Several networks inside a new one. Each pair of nodes from two of them is linked with the chance
    /// <paramref name="connectedness"/>.
    /// </summary>
    /// <param name="name">The new network's name.</param>
    /// <param name="parts">The networks.</param>
    /// <param name="connectedness">By default 100%.</param>
    /// <param name="bandwidths">What each link chooses from; by default 1 Gbit/s.</param>
    /// <param name="seed">The same seed gives the same network.</param>
    public static Network Join(
        string name,
        IEnumerable<Network> parts,
        Ratio? connectedness = null,
        IEnumerable<DataRate>? bandwidths = null,
        int seed = 1
    )
    {
        var all = parts.ToList();
        var pairs =
            from part in all.Index()
            from earlier in all.Take(part.Index)
            from a in part.Item.Nodes
            from b in earlier.Nodes
            select (a.Node, b.Node);
        return all.Aggregate(Named(name), (next, part) => next.Add(part))
            .LinkByChance(pairs, connectedness, bandwidths, seed);
    }

    private static List<Node> Numbered(string name, int count) =>
        count is >= 1 and <= Limits.NodesInANetwork
            ? [.. Enumerable.Range(0, count).Select(number => Node.Named($"{name}_{number}"))]
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network cannot have {count} nodes. Give it 1 to {Limits.NodesInANetwork}."
            );

    private Network LinkByChance(
        IEnumerable<(Node A, Node B)> pairs,
        Ratio? connectedness,
        IEnumerable<DataRate>? bandwidths,
        int seed
    )
    {
        var chance = connectedness?.Value ?? 1;
        var choice = bandwidths?.ToList() is { Count: > 0 } given ? given : [1.Gbps];
        var random = Seeds.Random(seed);
        if (chance is not (>= 0 and <= 1))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"connectedness cannot be {connectedness}. Give 0% to 100%."
            );
        }

        var links = pairs
            .Where(_ => random.NextDouble() < chance)
            .Select(pair => (pair.A, pair.B, Bandwidth: choice[random.Next(choice.Count)]))
            .Take(Limits.EdgesInANetwork)
            .ToList();
        return links.Aggregate(WithRoomFor(2 * links.Count), (next, link) => next.Link(link.A, link.B, link.Bandwidth));
    }
}
