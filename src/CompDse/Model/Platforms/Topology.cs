using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace CompDse;

/// <summary>One switch on a route, with the delay of the link on which the message leaves it.</summary>
internal readonly record struct RouteHop(int Switch, Duration LinkDelay);

/// <summary>
/// The links of a platform by the names of its hosts and switches. It gives the routes of its <see cref="Graph"/> as
/// the switches that a message passes.
/// </summary>
internal sealed class Topology(
    ImmutableArray<string> hosts,
    ImmutableArray<string> switches,
    ImmutableArray<Link> links,
    ImmutableArray<Trunk> trunks
)
{
    private readonly Dictionary<string, int> _hostIndices = hosts
        .Index()
        .ToDictionary(host => host.Item, host => host.Index);

    private readonly ConcurrentDictionary<RouteKey, RouteHop[]?> _routes = [];

    public ImmutableArray<string> Hosts => hosts;

    public ImmutableArray<string> Switches => switches;

    public ImmutableArray<Link> Links => links;

    public ImmutableArray<Trunk> Trunks => trunks;

    /// <summary>The graph, whose nodes are the hosts in their order and then the switches in theirs.</summary>
    private Graph Graph => field ??= BuildGraph();

    public bool TryFindHost(string name, out int index) => _hostIndices.TryGetValue(name, out index);

    public int HostIndex(string name)
    {
        if (!TryFindHost(name, out var index))
            throw Spelling.Unknown("host", name, hosts, "Correct the name, or add the host first.");

        return index;
    }

    public int SwitchIndex(string name)
    {
        var index = switches.IndexOf(name);
        if (index < 0)
            throw Spelling.Unknown("switch", name, switches, "Correct the name, or add the switch first.");

        return index;
    }

    /// <summary>The switches that a host is linked to, in ordinal order.</summary>
    public IEnumerable<string> SwitchesOf(string host) =>
        links.Where(link => link.Host == host).Select(link => link.Switch).Order(StringComparer.Ordinal);

    /// <summary>The switches that a switch is linked to, in ordinal order, each with the delay of the link.</summary>
    public IEnumerable<(string Next, Duration Delay)> TrunksOf(string name) =>
        trunks
            .Where(trunk => trunk.Touches(name))
            .Select(trunk => (Next: trunk.A == name ? trunk.B : trunk.A, trunk.Delay))
            .OrderBy(trunk => trunk.Next, StringComparer.Ordinal);

    /// <summary>
    /// The switches between two different hosts, or null if no route exists. If both hosts are linked to the switch
    /// <paramref name="via"/>, the route is that switch alone. Otherwise the <see cref="Router"/> chooses.
    /// </summary>
    public RouteHop[]? Route(int from, int to, string? via) =>
        _routes.GetOrAdd(new RouteKey(from, to, via), static (key, topology) => topology.FindRoute(key), this);

    private RouteHop[]? FindRoute(RouteKey key)
    {
        if (key.Via is { } via && IsLinked(key.From, via) && IsLinked(key.To, via))
            return [new RouteHop(SwitchIndex(via), Duration.Zero)];

        var edges = Graph.FindRoute(key.From, key.To);
        if (edges is null)
            return null;

        // The first edge leaves the sending host, and each later edge leaves a switch.
        return [.. edges.Skip(1).Select(HopBefore)];
    }

    private bool IsLinked(int host, string switchName) => links.Contains(new Link(hosts[host], switchName));

    private RouteHop HopBefore(int edge) => new(Graph.Sources[edge] - hosts.Length, Graph.Edges[edge].Delay);

    private int NodeOfSwitch(string name) => hosts.Length + SwitchIndex(name);

    private Graph BuildGraph()
    {
        // The delays and bandwidths of switches are parameters, which differ between platforms of one topology.
        NodeSpec[] nodes =
        [
            .. hosts.Select(name => new NodeSpec(new Node(name), IsSwitch: false, Duration.Zero)),
            .. switches.Select(name => new NodeSpec(new Node(name), IsSwitch: true, Duration.Zero)),
        ];

        var edges = new List<Edge>();
        var sources = new List<int>();
        var targets = new List<int>();
        foreach (var link in links)
            AddBothDirections(HostIndex(link.Host), NodeOfSwitch(link.Switch), Duration.Zero);
        foreach (var trunk in trunks)
            AddBothDirections(NodeOfSwitch(trunk.A), NodeOfSwitch(trunk.B), trunk.Delay);

        return new Graph(nodes, [.. edges], [.. sources], [.. targets], hostsForward: false);

        void AddBothDirections(int a, int b, Duration delay)
        {
            AddEdge(a, b, delay);
            AddEdge(b, a, delay);
        }

        void AddEdge(int source, int target, Duration delay)
        {
            edges.Add(Edge.WithoutBandwidth(nodes[source].Node, nodes[target].Node, delay));
            sources.Add(source);
            targets.Add(target);
        }
    }

    private readonly record struct RouteKey(int From, int To, string? Via);
}
