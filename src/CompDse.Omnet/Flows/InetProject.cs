using Scriban.Runtime;
using static System.FormattableString;

namespace CompDse.Omnet;

/// <summary>
/// A message that an INET project sends at a time in picoseconds, on the route that begins with a leg.
/// </summary>
internal readonly record struct InetMessage(long Time, int FirstLeg, long Bytes, int Class = 0);

/// <summary>The delivery whose latency a run prints.</summary>
/// <param name="Message">The number of the message.</param>
/// <param name="Receiver">The number of the receiver.</param>
/// <param name="Since">The time from which the latency counts.</param>
internal sealed record WatchedDelivery(int Message, int Receiver, Duration Since);

/// <summary>
/// A topology and the messages on it as an INET project. docs/networks.md lists what its templates see.
/// </summary>
internal sealed class InetProject
{
    public const string Kind = WorstCaseJob.InetKind;

    /// <summary>These bytes are on the wire, but not yet there when INET pads a frame.</summary>
    private const int PreambleAndCheckSequence = 12;

    private readonly string _name;
    private readonly RouteTable _routes;
    private readonly Graph _graph;
    private readonly IEnumerable<InetMessage> _messages;

    /// <summary>Each node's neighbours, in the order of its ports.</summary>
    private readonly List<int>[] _peers;

    public InetProject(string name, RouteTable routes, IEnumerable<InetMessage> messages)
    {
        _name = name;
        _routes = routes;
        _graph = routes.Graph;
        _messages = messages;
        _peers = NeighboursIn(_graph);
    }

    public WatchedDelivery? Watched { get; init; }

    public bool HasShapers => _routes.Classes.Values.Any(idleSlopes => idleSlopes.Any(slope => slope > 0));

    public IEnumerable<OutputFile> Files(TemplateSet templates) =>
        [.. templates.Render(Variables()), new("traffic.txt", WriteTraffic)];

    public void Write(string folder, TemplateSet templates) => OutputFolder.Replace(folder, Kind, Files(templates));

    /// <summary>INET's links are full duplex, so an edge in either direction makes two nodes neighbours.</summary>
    private static List<int>[] NeighboursIn(Graph graph)
    {
        var neighbours = graph.Nodes.Select(_ => new SortedSet<int>()).ToList();
        foreach (var (source, target) in graph.Sources.Zip(graph.Targets))
        {
            neighbours[source].Add(target);
            neighbours[target].Add(source);
        }

        return [.. neighbours.Select(set => set.ToList())];
    }

    private static ScriptObject Shaper(int trafficClass, double idleSlope, DataRate rate) =>
        new() { ["class"] = trafficClass, ["idle_slope"] = $"{Ned.Number(idleSlope * rate.BitsPerSecond)}bps" };

    private static ScriptObject Describe(WatchedDelivery watched) =>
        new()
        {
            ["message"] = watched.Message,
            ["receiver"] = watched.Receiver,
            ["since"] = Ned.Time(watched.Since),
        };

    private string Module(int node) => "node" + Identifier.Of(_graph.Nodes[node].Node.Name);

    private int PortTowards(int node, int peer) => _peers[node].BinarySearch(peer);

    private ScriptObject Variables() =>
        new()
        {
            ["name"] = Ned.Text(_name),
            ["most_payload"] = _routes.Framing.MostPayload,
            ["header"] = _routes.Framing.Header,
            ["least_length"] = Math.Max(0, _routes.Framing.Shortest - PreambleAndCheckSequence),
            ["gap_bits"] = 8 * _routes.Framing.Gap,
            ["has_shapers"] = HasShapers,
            ["watched"] = Watched is null ? null : Describe(Watched),
            ["nodes"] = new ScriptArray(_graph.Nodes.Select(Node)),
        };

    private ScriptObject Node(NodeSpec spec, int node) =>
        new()
        {
            ["module"] = Module(node),
            ["name"] = Ned.Text(spec.Node.Name),
            ["is_switch"] = spec.IsSwitch,
            ["delay"] = Ned.Time(spec.Delay),
            ["ports"] = new ScriptArray(_peers[node].Select(peer => Port(node, peer))),
        };

    private ScriptObject Port(int node, int peer)
    {
        // A port whose edge leads only towards it never sends, and takes the values of that edge.
        var outgoing = _graph.EdgeBetween(node, peer);
        var edge = _graph.Edges[outgoing >= 0 ? outgoing : _graph.EdgeBetween(peer, node)];
        var idleSlopes = _routes.Classes.GetValueOrDefault(outgoing);
        var shaped = (idleSlopes ?? []).Index().Where(entry => entry.Item > 0);
        return new()
        {
            ["peer"] = Module(peer),
            ["peer_port"] = PortTowards(peer, node),
            ["rate"] = Ned.Rate(edge.Bandwidth),
            ["delay"] = Ned.Time(edge.Delay),
            ["has_classes"] = idleSlopes is not null,
            ["shapers"] = new ScriptArray(shaped.Select(entry => Shaper(entry.Index, entry.Item, edge.Bandwidth))),
        };
    }

    private void WriteTraffic(TextWriter text)
    {
        text.WriteLine("compdse-traffic 1");
        foreach (var leg in _routes.Legs)
        {
            var source = _graph.Sources[leg.Edge];
            var port = PortTowards(source, _graph.Targets[leg.Edge]);
            text.WriteLine(Invariant($"leg {Module(source)} {port} {leg.Next} {leg.Sibling} {leg.Receiver}"));
        }

        foreach (var message in _messages)
            text.WriteLine(Invariant($"message {message.Time} {message.FirstLeg} {message.Bytes} {message.Class}"));
    }
}
