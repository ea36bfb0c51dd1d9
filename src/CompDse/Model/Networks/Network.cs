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

    /// <summary>The name.</summary>
    public string Name => _state.Name;

    /// <summary>The hosts, with those of the networks inside, in the order in which they were added.</summary>
    public IReadOnlyList<Node> Hosts => field ??= [.. Nodes.Where(spec => !spec.IsSwitch).Select(spec => spec.Node)];

    /// <summary>The switches, likewise.</summary>
    public IReadOnlyList<Node> Switches => field ??= [.. Nodes.Where(spec => spec.IsSwitch).Select(spec => spec.Node)];

    /// <summary>The edges, likewise.</summary>
    public IReadOnlyList<Edge> Edges => _state.Edges;

    /// <summary>
    /// What <see cref="Load"/> ignored in the file, such as a misspelt key. Each warning names the file and the line.
    /// </summary>
    public IReadOnlyList<string> Warnings => _state.Warnings;

    /// <summary>Each a <see cref="NodeSpec"/> or a <see cref="Network"/>.</summary>
    internal ImmutableList<object> Members => _state.Members;

    internal IEnumerable<NodeSpec> Nodes =>
        Members.SelectMany(member => member is Network inner ? inner.Nodes : [(NodeSpec)member]);

    internal Graph Graph => field ??= new(this);

    /// <summary>A network with nothing in it yet.</summary>
    public static Network Named(string name) =>
        new(
            new(
                Names.Checked(name, "network"),
                [],
                [],
                ImmutableDictionary<string, bool>.Empty.Add(name, false),
                [],
                Depth: 1
            )
        );

    /// <summary>Reads a topology in GeNSim's JSON or XML.</summary>
    /// <exception cref="CompDseException">The file is missing or invalid.</exception>
    public static Network Load(string path)
    {
        var warnings = new List<string>();
        var network = Gensim.NetworkOf(ElementFile.Read(path), warning => warnings.Add(warning.AsWarning()));
        return new(network._state with { Warnings = warnings.AsReadOnly() });
    }

    /// <summary>
    /// Adds a host. It forwards frames where no route of switches does, after <paramref name="delay"/>.
    /// </summary>
    public Network AddHost(Node node, Duration delay = default) => Add(new NodeSpec(node, IsSwitch: false, delay));

    /// <summary>
    /// Adds a switch, which takes <paramref name="delay"/> from receiving a whole frame to queueing it.
    /// </summary>
    public Network AddSwitch(Node node, Duration delay = default) => Add(new NodeSpec(node, IsSwitch: true, delay));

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

        var nested = inner
            ._state.Ids.OrderBy(id => id.Key, StringComparer.Ordinal)
            .Aggregate(this, (next, id) => next.Claim(id.Key, id.Value));
        var added = new Network(
            nested._state with
            {
                Members = Members.Add(inner),
                Depth = Math.Max(_state.Depth, inner._state.Depth + 1),
            }
        );
        return inner.Edges.Aggregate(added, (next, edge) => next.AddEdge(edge));
    }

    /// <summary>Adds a full-duplex link: an edge in each direction.</summary>
    public Network Link(Node a, Node b, DataRate bandwidth, Duration delay = default) =>
        AddEdge(a, b, bandwidth, delay).AddEdge(b, a, bandwidth, delay);

    /// <summary>Adds an edge in one direction, with the propagation time <paramref name="delay"/>.</summary>
    public Network AddEdge(Node source, Node target, DataRate bandwidth, Duration delay = default) =>
        AddEdge(new Edge(UnusedId(source, target, bandwidth), source, target, bandwidth, delay));

    /// <summary>
    /// Writes GeNSim's XML if the path ends in <c>.xml</c>, and else its JSON. A file is replaced only if CompDse wrote
    /// it.
    /// </summary>
    public void Save(string path) => ElementFile.Write(path, Gensim.ElementOf(this));

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal Network AddEdge(Edge edge)
    {
        foreach (var end in new[] { edge.Source, edge.Target }.Where(end => !_state.Ids.GetValueOrDefault(end.Name)))
        {
            throw Spelling.Unknown(
                "node",
                end.Name,
                Nodes.Select(spec => spec.Node.Name),
                "Correct the edge, or add the node."
            );
        }
        if (edge.Source == edge.Target)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an edge leads from '{edge.Source}' to itself. Name another node."
            );
        }
        CheckBandwidth(edge);
        if (_state.EdgeIds.Contains(edge.Id))
            throw Duplicate(edge.Id);

        edge.Delay.NotNegative($"the delay of the edge '{edge}'");
        return new(
            WithRoomFor(1)._state with
            {
                Edges = _state.Edges.Add(edge),
                EdgeIds = _state.EdgeIds.Add(edge.Id),
            }
        );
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

    /// <summary>Adding edges takes long, so who adds many asks first.</summary>
    internal Network WithRoomFor(int edges) =>
        Edges.Count + edges <= Limits.EdgesInANetwork
            ? this
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network has at most {Limits.EdgesInANetwork} edges. Make it smaller."
            );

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

    private static CompDseException Duplicate(string id) =>
        new(ErrorCode.DuplicateName, $"the network has the id '{id}' twice. Rename or remove one.");

    // As GeNSim makes them. Names with underscores, and parallel edges, would give one twice.
    private string UnusedId(Node source, Node target, DataRate bandwidth) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(n => $"{source}_{target}_{bandwidth.BitsPerSecond}{(n == 1 ? "" : $"_{n}")}")
            .First(id => !_state.EdgeIds.Contains(id));

    private Network Add(NodeSpec spec)
    {
        spec.Delay.NotNegative($"the delay of node '{spec.Node}'");
        return new(Claim(spec.Node.Name, isNode: true)._state with { Members = Members.Add(spec) });
    }

    private Network Claim(string id, bool isNode) =>
        _state.Ids.ContainsKey(id) ? throw Duplicate(id)
        : _state.Ids.Count > Limits.NodesInANetwork
            ? throw new CompDseException(
                ErrorCode.InvalidValue,
                $"a network has at most {Limits.NodesInANetwork} nodes. Make it smaller."
            )
        : new(_state with { Ids = _state.Ids.Add(id, isNode) });

    // Ids says of each name whether it is a node's, and not a network's.
    private sealed record State(
        string Name,
        ImmutableList<object> Members,
        ImmutableList<Edge> Edges,
        ImmutableDictionary<string, bool> Ids,
        ImmutableHashSet<string> EdgeIds,
        int Depth
    )
    {
        public IReadOnlyList<string> Warnings { get; init; } = [];
    }
}
