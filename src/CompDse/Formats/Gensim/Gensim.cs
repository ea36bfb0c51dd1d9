using System.Globalization;
using System.Text.RegularExpressions;

namespace CompDse;

/// <summary>
/// The data model of GeNSim (quintal-william/gensim). <c>delay</c>, on a node or an edge, is our addition.
/// </summary>
internal sealed partial class Gensim
{
    private const string TopologyType = "Topology",
        TrafficType = "Traffic";

    private readonly IgnoredKeys _ignored = new();
    private readonly Dictionary<string, Node> _nodes = [];
    private readonly Dictionary<string, Location> _ids = [];
    private readonly List<(Node Source, Element Edge)> _edges = [];

    public static bool IsTraffic(Element root) => root.Is(TrafficType) || root is { Type: "", ChildrenKey: "arrivals" };

    public static Network NetworkOf(Element root, Action<Problem> warn)
    {
        if (!root.Is(TopologyType) && root is not { Type: "", ChildrenKey: "nodes" })
        {
            throw root.Error(
                $"this file holds {(IsTraffic(root) ? "traffic" : "no GeNSim data")}, but a topology is needed. Name another file."
            );
        }

        var reader = new Gensim();
        var nodes = reader.ReadNodes(root);
        var network = root.Blamed(() => nodes.WithRoomFor(reader._edges.Count));
        foreach (var (source, edge) in reader._edges)
            network = edge.Blamed(() => reader.AddEdge(network, source, edge));
        reader._ignored.Report(warn);
        return network;
    }

    public static Traffic TrafficOf(Element root, Action<Problem> warn)
    {
        if (!IsTraffic(root))
        {
            throw root.Error(
                $"this file holds {(root.Is(TopologyType) ? "a topology" : "no GeNSim data")}, but traffic is needed. Name another file."
            );
        }

        var reader = new Gensim();
        reader.Expect(root, root.Type, "id");
        var arrivals = root.Children.Select(child => child.Blamed(() => reader.ReadArrival(child)));
        var traffic = root.Blamed(() => Traffic.Of(root.Optional("id") ?? "traffic", arrivals));
        reader._ignored.Report(warn);
        return traffic;
    }

    public static Element ElementOf(Network network) => ElementOf(network, network.Edges.ToLookup(edge => edge.Source));

    public static Element ElementOf(Traffic traffic)
    {
        var ids = traffic.AsGiven.Select(arrival => arrival.Origin.Id).OfType<string>().ToHashSet();
        var written = new HashSet<string>();
        return new(
            TrafficType,
            [new("id", traffic.Name)],
            traffic.AsGiven.Select(arrival =>
            {
                var time = arrival.Origin.Time ?? Figure.Exact(arrival.Time);
                var stem = $"{time}_{arrival.Source}_{arrival.Target}_{arrival.Size.TotalBytes}";
                var id =
                    arrival.Origin.Id is { } own && written.Add(own) ? own
                    : ids.Add(stem) ? stem
                    : $"{stem}_{ids.Count + written.Count}";
                ids.Add(id);
                return new Element(
                    "Arrival",
                    [
                        new("id", id),
                        Number("time", time),
                        .. Ends(arrival.Source, arrival.Target),
                        Number("size", $"{arrival.Size.TotalBytes}"),
                    ],
                    []
                );
            })
        )
        {
            ChildrenKey = "arrivals",
        };
    }

    private static Element ElementOf(Network network, ILookup<Node, Edge> edges) =>
        new(
            TopologyType,
            [new("id", network.Name)],
            network.Members.Select(member =>
                member is NodeSpec node ? ElementOf(node, edges) : ElementOf((Network)member, edges)
            )
        )
        {
            ChildrenKey = "nodes",
        };

    private static Element ElementOf(NodeSpec node, ILookup<Node, Edge> edges)
    {
        var type = node.IsSwitch ? "Switch" : "Host";
        return new(type, [new("id", node.Node.Name), .. Delay(node.Delay)], edges[node.Node].Select(ElementOf))
        {
            ChildrenKey = "edges",
        };
    }

    private static Element ElementOf(Edge edge) =>
        new(
            "Edge",
            [
                new("id", edge.Id),
                .. Ends(edge.Source, edge.Target),
                Number("bandwidth", $"{edge.Bandwidth.BitsPerSecond}"),
                .. Delay(edge.Delay),
            ],
            []
        );

    private static ElementValue Number(string key, string text) => new(key, text, IsNumber: true);

    private static ElementValue[] Ends(Node source, Node destination) =>
        [new("source", source.Name), new("destination", destination.Name)];

    private static ElementValue[] Delay(Duration delay) =>
        delay == Duration.Zero ? [] : [Number("delay", Figure.Exact(delay))];

    private static Duration DelayOf(Element element) =>
        element.Optional("delay") is null
            ? default
            : element.Blamed("delay", () => element.Number("delay", "seconds").Seconds);

    [GeneratedRegex(@"\A(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?\z", RegexOptions.CultureInvariant)]
    private static partial Regex JsonNumber();

    private Network ReadNodes(Element topology)
    {
        Expect(topology, topology.Type, "id");
        var network = Network.Named(Claim(topology, topology.Text("id")));
        foreach (var child in topology.Children)
        {
            if (child.Is(TopologyType))
            {
                network = child.Blamed(() => network.Add(ReadNodes(child)));
                continue;
            }

            if (!child.Is("host") && !child.Is("switch"))
            {
                throw child.Error(
                    $"a topology holds hosts, switches and topologies, but this is {(child.Type == "" ? "of no type" : $"'{child.Type}'")}. Correct its type."
                );
            }

            Expect(child, child.Type, "id", "delay");
            var node = Node.Named(Claim(child, child.Text("id")));
            network = child.Blamed(() =>
                child.Is("switch") ? network.AddSwitch(node, DelayOf(child)) : network.AddHost(node, DelayOf(child))
            );
            _edges.AddRange(child.Children.Select(edge => (node, edge)));
        }

        return network;
    }

    private Network AddEdge(Network network, Node owner, Element edge)
    {
        Expect(edge, "edge", "id", "source", "destination", "bandwidth", "delay");
        if (edge.Optional("source") is { } source && source != owner.Name)
        {
            throw edge.Error(
                "source",
                $"this edge is listed under '{owner}', but its source is '{source}'. Correct the source, or move the edge."
            );
        }

        var destination = Node.Named(edge.Text("destination"));
        var rate = new DataRate(edge.Whole("bandwidth", "bits a second"));
        return edge.Optional("id") is { Length: > 0 } id
            ? network.AddEdge(new(id, owner, destination, rate, DelayOf(edge)))
            : network.AddEdge(owner, destination, rate, DelayOf(edge));
    }

    private Arrival ReadArrival(Element arrival)
    {
        Expect(arrival, "arrival", "id", "time", "source", "destination", "size");
        var seconds = arrival.Number("time", "seconds");
        var id = arrival.Optional("id") is { Length: > 0 } given ? Claim(arrival, given) : null;
        var time = arrival.Blamed("time", () => seconds.Seconds);
        return new(
            time,
            NodeOf(arrival.Text("source")),
            NodeOf(arrival.Text("destination")),
            new(arrival.Whole("size", "bytes"))
        )
        {
            Origin = (
                id,
                JsonNumber().IsMatch(arrival.Text("time"))
                    ? arrival.Text("time")
                    : seconds.ToString(CultureInfo.InvariantCulture),
                arrival.Location
            ),
        };
    }

    private Node NodeOf(string name) => _nodes.TryGetValue(name, out var node) ? node : _nodes[name] = Node.Named(name);

    private string Claim(Element element, string id) =>
        _ids.TryAdd(id, element.Location)
            ? id
            : throw new CompDseException(
                ErrorCode.DuplicateName,
                $"the id '{id}' is used on line {_ids[id].Line} already. Rename or remove one.",
                element.Location
            );

    private void Expect(Element element, string type, params ReadOnlySpan<string> keys)
    {
        if (!element.Is(type))
        {
            throw element.Error(
                $"this has the type '{element.Type}', but only an {type} can stand here. Correct its type, or move it."
            );
        }
        if (type is "edge" or "arrival" && element.Children.Any())
            throw element.Error($"this {type} has others inside it. Move them out.");

        _ignored.Add(element, keys);
    }
}
