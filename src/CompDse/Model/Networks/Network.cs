using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// A topology: hosts, switches and networks inside it, and directed edges between any of their nodes. Every method
/// returns a new network.
/// </summary>
public sealed partial class Network
{
    private readonly State _state;

    private Network(State state) => _state = state;

    /// <summary>Nodes and networks take their ids from one set, as they do in GeNSim's files.</summary>
    private enum IdOwner
    {
        Network,
        Node,
    }

    /// <summary>The name.</summary>
    public string Name => _state.Name;

    /// <summary>The hosts, including those of the networks inside, in the order in which they were added.</summary>
    public IReadOnlyList<Node> Hosts => field ??= [.. Nodes.Where(spec => !spec.IsSwitch).Select(spec => spec.Node)];

    /// <summary>The switches, including those of the networks inside, in the order in which they were added.</summary>
    public IReadOnlyList<Node> Switches => field ??= [.. Nodes.Where(spec => spec.IsSwitch).Select(spec => spec.Node)];

    /// <summary>The edges, including those of the networks inside, in the order in which they were added.</summary>
    public IReadOnlyList<Edge> Edges => _state.Edges;

    /// <summary>
    /// What <see cref="Load"/> ignored in the file, such as a misspelt key. Each warning names the file and the line.
    /// </summary>
    public IReadOnlyList<string> Warnings => _state.Warnings;

    /// <summary>
    /// What was added directly to this network. Each member is a <see cref="NodeSpec"/> or a network.
    /// </summary>
    internal ImmutableList<object> Members => _state.Members;

    /// <summary>The hosts and switches, including those of the networks inside.</summary>
    internal IEnumerable<NodeSpec> Nodes =>
        Members.SelectMany(member => member is Network inner ? inner.Nodes : [(NodeSpec)member]);

    internal Graph Graph => field ??= Graph.Of([.. Nodes], [.. Edges], hostsForward: true);

    /// <summary>Returns a network with nothing in it yet.</summary>
    public static Network Named(string name)
    {
        var empty = new Network(new State(Names.Checked(name, "network")));
        return empty.AddId(name, IdOwner.Network);
    }

    /// <summary>
    /// Adds a host. Where no route of switches exists, a host forwards frames, which takes it <paramref name="delay"/>.
    /// </summary>
    public Network AddHost(Node node, Duration delay = default) => AddNode(new NodeSpec(node, IsSwitch: false, delay));

    /// <summary>
    /// Adds a switch, which takes <paramref name="delay"/> from receiving a whole frame to queueing it.
    /// </summary>
    public Network AddSwitch(Node node, Duration delay = default) => AddNode(new NodeSpec(node, IsSwitch: true, delay));

    /// <summary>Adds another network inside this one, with its nodes and edges.</summary>
    public Network Add(Network inner)
    {
        if (inner._state.Depth >= Limits.NestedNetworks)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"networks are nested more than {Limits.NestedNetworks} deep. Flatten some."
            );
        }

        // The ids are sorted so that an error always names the same duplicate.
        var network = this;
        foreach (var (id, owner) in inner._state.Ids.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            network = network.AddId(id, owner);

        var depth = Math.Max(_state.Depth, inner._state.Depth + 1);
        network = new Network(network._state with { Members = Members.Add(inner), Depth = depth });

        foreach (var edge in inner.Edges)
            network = network.AddEdge(edge);
        return network;
    }

    /// <summary>Adds a full-duplex link: an edge in each direction.</summary>
    public Network Link(Node a, Node b, DataRate bandwidth, Duration delay = default) =>
        AddEdge(a, b, bandwidth, delay).AddEdge(b, a, bandwidth, delay);

    /// <summary>Adds an edge in one direction, with the propagation time <paramref name="delay"/>.</summary>
    public Network AddEdge(Node source, Node target, DataRate bandwidth, Duration delay = default) =>
        AddEdge(new Edge(UnusedEdgeId(source, target, bandwidth), source, target, bandwidth, delay));

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;

    /// <summary>Adds an edge that has its id already.</summary>
    internal Network AddEdge(Edge edge)
    {
        CheckNode(edge.Source);
        CheckNode(edge.Target);
        if (edge.Source == edge.Target)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an edge leads from '{edge.Source}' to itself. Name another node."
            );
        }

        CheckBandwidth(edge);
        if (_state.EdgeIds.Contains(edge.Id))
            throw DuplicateError(edge.Id);

        edge.Delay.NotNegative($"the delay of the edge '{edge}'");
        CheckEdgeLimit(addedEdges: 1);
        return new Network(_state with { Edges = _state.Edges.Add(edge), EdgeIds = _state.EdgeIds.Add(edge.Id) });
    }

    /// <summary>Returns the same network, with each edge's bandwidth replaced. The edges keep their ids.</summary>
    internal Network WithBandwidths(Func<Edge, DataRate> bandwidthOf)
    {
        var edges = ImmutableList.CreateBuilder<Edge>();
        foreach (var edge in Edges)
        {
            var changed = new Edge(edge.Id, edge.Source, edge.Target, bandwidthOf(edge), edge.Delay);
            CheckBandwidth(changed);
            edges.Add(changed);
        }

        return new Network(_state with { Edges = edges.ToImmutable() });
    }

    /// <summary>
    /// Throws if this many more edges would be too many. Adding edges is slow, so a caller that adds many checks first.
    /// </summary>
    internal void CheckEdgeLimit(int addedEdges)
    {
        if (Edges.Count + addedEdges > Limits.EdgesInANetwork)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network has at most {Limits.EdgesInANetwork} edges. Make it smaller."
            );
        }
    }

    private static void CheckBandwidth(Edge edge)
    {
        if (edge.Bandwidth.BitsPerSecond <= 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the edge '{edge}' cannot have a bandwidth of {edge.Bandwidth}. Give it at least 1 bit/s."
            );
        }
    }

    private static CompDseException DuplicateError(string id) =>
        new(ErrorCode.DuplicateName, $"the network has the id '{id}' twice. Rename or remove one.");

    private void CheckNode(Node node)
    {
        if (_state.Ids.TryGetValue(node.Name, out var owner) && owner == IdOwner.Node)
            return;

        var known = Nodes.Select(spec => spec.Node.Name);
        throw Spelling.Unknown("node", node.Name, known, "Correct the edge, or add the node.");
    }

    /// <summary>
    /// Makes an id as GeNSim does. Parallel edges, and names with underscores, can give the same id twice, so a number
    /// is added where that is needed.
    /// </summary>
    private string UnusedEdgeId(Node source, Node target, DataRate bandwidth)
    {
        var stem = $"{source}_{target}_{bandwidth.BitsPerSecond}";
        var id = stem;
        var number = 1;
        while (_state.EdgeIds.Contains(id))
        {
            number++;
            id = $"{stem}_{number}";
        }

        return id;
    }

    private Network AddNode(NodeSpec spec)
    {
        spec.Delay.NotNegative($"the delay of node '{spec.Node}'");
        var withId = AddId(spec.Node.Name, IdOwner.Node);
        return new Network(withId._state with { Members = Members.Add(spec) });
    }

    private Network AddId(string id, IdOwner owner)
    {
        if (_state.Ids.ContainsKey(id))
            throw DuplicateError(id);

        // One of the ids is the network's own name, which does not count.
        if (_state.Ids.Count > Limits.NodesInANetwork)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network has at most {Limits.NodesInANetwork} nodes. Make it smaller."
            );
        }

        return new Network(_state with { Ids = _state.Ids.Add(id, owner) });
    }

    private sealed record State(string Name)
    {
        public ImmutableList<object> Members { get; init; } = [];

        public ImmutableList<Edge> Edges { get; init; } = [];

        /// <summary>The names of this network and of all nodes and networks inside it.</summary>
        public ImmutableDictionary<string, IdOwner> Ids { get; init; } = [];

        public ImmutableHashSet<string> EdgeIds { get; init; } = [];

        /// <summary>The number of levels of networks, including this one.</summary>
        public int Depth { get; init; } = 1;

        public IReadOnlyList<string> Warnings { get; init; } = [];
    }
}
