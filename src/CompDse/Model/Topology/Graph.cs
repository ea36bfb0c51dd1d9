namespace CompDse;

/// <summary>
/// Numbered nodes and the directed edges between them. A <see cref="Network"/>, a <see cref="Platform"/> and a
/// <see cref="Deployment"/> each have a graph, so the same <see cref="Router"/> finds the routes of all three.
/// </summary>
internal sealed class Graph
{
    public const int NoEdge = -1;

    private readonly List<int>[] _edgesInto;
    private readonly Router _router;

    /// <summary>Makes a graph from the numbers of each edge's ends, so two nodes may have the same name.</summary>
    public Graph(NodeSpec[] nodes, Edge[] edges, int[] sources, int[] targets, bool hostsForward)
    {
        Nodes = nodes;
        Edges = edges;
        Sources = sources;
        Targets = targets;
        HostsForward = hostsForward;

        _edgesInto = Array.ConvertAll(nodes, _ => new List<int>());
        for (var edge = 0; edge < edges.Length; edge++)
            _edgesInto[targets[edge]].Add(edge);

        _router = new Router(this);
    }

    public NodeSpec[] Nodes { get; }

    public Edge[] Edges { get; }

    /// <summary>For each edge, the number of the node that sends.</summary>
    public int[] Sources { get; }

    /// <summary>For each edge, the number of the node that receives.</summary>
    public int[] Targets { get; }

    /// <summary>Whether a route may pass through a host where no route of switches exists.</summary>
    public bool HostsForward { get; }

    private Dictionary<Node, int> NodeIndices
    {
        get => field ??= IndicesOf(Nodes);
        init;
    }

    /// <summary>Makes a graph of nodes whose names all differ.</summary>
    public static Graph Of(NodeSpec[] nodes, Edge[] edges, bool hostsForward)
    {
        var indices = IndicesOf(nodes);
        var sources = Array.ConvertAll(edges, edge => indices[edge.Source]);
        var targets = Array.ConvertAll(edges, edge => indices[edge.Target]);
        return new Graph(nodes, edges, sources, targets, hostsForward) { NodeIndices = indices };
    }

    public int IndexOf(Node node)
    {
        if (NodeIndices.TryGetValue(node, out var index))
            return index;

        var known = Nodes.Select(spec => spec.Node.Name);
        throw Spelling.Unknown("node", node.Name, known, "Correct the name, or use the topology that has it.");
    }

    public List<int> EdgesInto(int node) => _edgesInto[node];

    /// <summary>The fastest edge from one node to another, or <see cref="NoEdge"/>.</summary>
    public int EdgeBetween(int from, int to)
    {
        var parallelEdges = _edgesInto[to].Where(edge => Sources[edge] == from);
        return parallelEdges.OrderByDescending(edge => Edges[edge].Bandwidth).FirstOrDefault(NoEdge);
    }

    /// <inheritdoc cref="Router.Reaches"/>
    public bool Reaches(int from, int to) => _router.Reaches(from, to);

    /// <inheritdoc cref="Router.FindRoute"/>
    public List<int>? FindRoute(int from, int to) => _router.FindRoute(from, to);

    /// <summary>The edges of the route between two nodes.</summary>
    /// <exception cref="CompDseException">A node is unknown, or no route exists.</exception>
    public List<int> Route(Node source, Node destination)
    {
        var route = FindRoute(IndexOf(source), IndexOf(destination));
        if (route is null)
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"no route leads from '{source}' to '{destination}'. Add an edge; each has one direction."
            );
        }

        return route;
    }

    /// <summary>Numbers the nodes. A name that two nodes share stands for the first of them.</summary>
    private static Dictionary<Node, int> IndicesOf(NodeSpec[] nodes)
    {
        var indices = new Dictionary<Node, int>(nodes.Length);
        for (var index = 0; index < nodes.Length; index++)
            indices.TryAdd(nodes[index].Node, index);
        return indices;
    }
}
