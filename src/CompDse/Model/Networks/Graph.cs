using System.Collections.Concurrent;

namespace CompDse;

/// <summary>A network by numbers, and its routes.</summary>
internal sealed class Graph
{
    private readonly Dictionary<Node, int> _index;
    private readonly List<int>[] _into;
    private readonly ConcurrentDictionary<int, int[]> _towards = [];

    public Graph(Network network)
    {
        Nodes = [.. network.Nodes];
        Edges = [.. network.Edges];
        _index = Nodes.Index().ToDictionary(node => node.Item.Node, node => node.Index);
        Sources = Array.ConvertAll(Edges, edge => _index[edge.Source]);
        Targets = Array.ConvertAll(Edges, edge => _index[edge.Target]);
        _into = Array.ConvertAll(Nodes, _ => new List<int>());
        foreach (var (edge, target) in Targets.Index())
            _into[target].Add(edge);
    }

    public NodeSpec[] Nodes { get; }

    public Edge[] Edges { get; }

    public int[] Sources { get; }

    public int[] Targets { get; }

    public int IndexOf(Node node) =>
        _index.TryGetValue(node, out var index)
            ? index
            : throw Spelling.Unknown(
                "node",
                node.Name,
                Nodes.Select(spec => spec.Node.Name),
                "Correct the name, or use the topology that has it."
            );

    public bool Reaches(int from, int to) => from == to || Towards(to)[from] >= 0;

    /// <summary>The fastest edge from one node to another, or -1.</summary>
    public int EdgeBetween(int from, int to) =>
        _into[to]
            .Where(edge => Sources[edge] == from)
            .OrderByDescending(edge => Edges[edge].Bandwidth)
            .FirstOrDefault(-1);

    /// <summary>
    /// The edges of the route through the fewest hosts, then with the fewest edges, then with the first name at each
    /// step.
    /// </summary>
    public List<int> Route(Node source, Node destination)
    {
        var from = IndexOf(source);
        var to = IndexOf(destination);
        var route = new List<int>();
        if (!Reaches(from, to))
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"no route leads from '{source}' to '{destination}'. Add an edge; each has one direction."
            );
        }

        for (var next = Towards(to); from != to; from = Targets[route[^1]])
            route.Add(next[from]);
        return route;
    }

    private int[] Towards(int destination) => _towards.GetOrAdd(destination, Search);

    /// <summary>For each node, the edge on which it sends towards the destination, or -1.</summary>
    private int[] Search(int destination)
    {
        var next = Array.ConvertAll(Nodes, _ => -1);
        var cost = Array.ConvertAll(Nodes, _ => long.MaxValue);
        var open = new PriorityQueue<int, long>([(destination, cost[destination] = 0)]);
        while (open.TryDequeue(out var node, out var reached))
        {
            var through = reached + 1 + (node == destination || Nodes[node].IsSwitch ? 0 : Nodes.Length);
            foreach (var edge in reached == cost[node] ? _into[node] : [])
            {
                var source = Sources[edge];
                if (through < cost[source])
                    open.Enqueue(source, through);
                if (
                    through < cost[source]
                    || (through == cost[source] && IsPreferred(Edges[edge], Edges[next[source]]))
                )
                {
                    cost[source] = through;
                    next[source] = edge;
                }
            }
        }

        return next;
    }

    private static bool IsPreferred(Edge edge, Edge other) =>
        string.CompareOrdinal(edge.Target.Name, other.Target.Name) is var order
        && (order < 0 || (order == 0 && edge.Bandwidth > other.Bandwidth));
}
