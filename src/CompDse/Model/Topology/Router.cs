namespace CompDse;

/// <summary>
/// Finds the routes of a <see cref="Graph"/>. A route passes through the fewest hosts, then has the fewest edges, and
/// then takes the first name in ordinal order at each step. Of parallel edges, it takes the fastest.
/// </summary>
internal sealed class Router(Graph graph)
{
    private const long Unreachable = long.MaxValue;

    // Each destination's table is made when it is first needed. Two threads may both make it, with the same result.
    private readonly int[]?[] _nextEdgesByDestination = new int[graph.Nodes.Length][];

    /// <summary>Whether a route leads from one node to another.</summary>
    public bool Reaches(int from, int to) => from == to || NextEdgesTowards(to)[from] != Graph.NoEdge;

    /// <summary>Returns the edges of the route from one node to another, or null if no route exists.</summary>
    public List<int>? FindRoute(int from, int to)
    {
        if (!Reaches(from, to))
            return null;

        var route = new List<int>();
        var node = from;
        while (node != to)
        {
            var edge = NextEdgesTowards(to)[node];
            route.Add(edge);
            node = graph.Targets[edge];
        }

        return route;
    }

    /// <summary>
    /// For each node, the edge on which it sends towards the destination, or <see cref="Graph.NoEdge"/>.
    /// </summary>
    private int[] NextEdgesTowards(int destination) => _nextEdgesByDestination[destination] ??= Search(destination);

    /// <summary>Runs Dijkstra's algorithm from the destination, against the direction of the edges.</summary>
    private int[] Search(int destination)
    {
        var nextEdges = new int[graph.Nodes.Length];
        Array.Fill(nextEdges, Graph.NoEdge);

        var costs = new long[graph.Nodes.Length];
        Array.Fill(costs, Unreachable);
        costs[destination] = 0;

        var open = new PriorityQueue<int, long>();
        open.Enqueue(destination, 0);
        while (open.TryDequeue(out var node, out var cost))
        {
            // A node is queued again whenever a cheaper route is found, which leaves its older entry behind.
            if (cost > costs[node])
                continue;

            var isForwardingHost = node != destination && !graph.Nodes[node].IsSwitch;
            if (isForwardingHost && !graph.HostsForward)
                continue;

            // An edge costs 1. A route has fewer edges than the graph has nodes, so one host outweighs all its edges.
            var costViaNode = cost + 1 + (isForwardingHost ? graph.Nodes.Length : 0);
            foreach (var edge in graph.EdgesInto(node))
            {
                var source = graph.Sources[edge];
                if (costViaNode < costs[source])
                {
                    costs[source] = costViaNode;
                    nextEdges[source] = edge;
                    open.Enqueue(source, costViaNode);
                }
                else if (costViaNode == costs[source] && WinsTie(graph.Edges[edge], graph.Edges[nextEdges[source]]))
                {
                    nextEdges[source] = edge;
                }
            }
        }

        return nextEdges;
    }

    private static bool WinsTie(Edge edge, Edge other)
    {
        var nameOrder = string.CompareOrdinal(edge.Target.Name, other.Target.Name);
        if (nameOrder != 0)
            return nameOrder < 0;

        return edge.Bandwidth > other.Bandwidth;
    }
}
