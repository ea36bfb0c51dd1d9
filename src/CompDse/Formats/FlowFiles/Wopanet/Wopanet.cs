namespace CompDse;

/// <summary>
/// The XML of WOPANet. Whatever it may say that is not modelled is refused, since ignoring it could hide a missed
/// deadline.
/// </summary>
internal sealed class Wopanet
{
    private const string Capacity = "transmission-capacity",
        Policy = "service-policy",
        Fifo = "FIRST_IN_FIRST_OUT";

    private static readonly Dictionary<string, string[]> Attributes = new()
    {
        ["elements"] = [],
        ["network"] = ["name", "overhead", "shortest-path-policy", "technology", Capacity, "x-type"],
        ["station"] = ["name", Policy, Capacity, "x", "y"],
        ["switch"] = ["name", Policy, Capacity, "switching-technique", "tech-latency", "x", "y"],
        ["link"] = ["name", "from", "fromPort", "to", "toPort", Capacity],
        ["flow"] = ["name", "source", "period", "deadline", "jitter", "max-payload", "min-payload", "priority"],
        ["target"] = ["name", "mode"],
        ["path"] = ["node"],
    };

    private static readonly Dictionary<string, string[]> Inside = new()
    {
        ["elements"] = ["network", "station", "switch", "link", "flow"],
        ["flow"] = ["target"],
        ["target"] = ["path"],
    };

    private static readonly Dictionary<string, string[]> Choices = new()
    {
        ["shortest-path-policy"] = ["DIJKSTRA"],
        ["technology"] = ["AFDX"],
        ["x-type"] = ["FULL"],
        [Policy] = [Fifo, "STATIC_PRIORITY"],
        ["switching-technique"] = ["STORE_AND_FORWARD"],
        ["priority"] = ["Low", "High"],
        ["mode"] = ["M"],
    };

    private readonly ILookup<string, Element> _parts;
    private readonly Element _network;
    private readonly Dictionary<string, Element> _nodes = [];

    private Wopanet(Element root)
    {
        _parts = root.Children.ToLookup(child => child.Type);
        _network = _parts["network"].ToList() is [var only]
            ? only
            : throw root.Error("the file needs exactly one <network>. Add it, or remove the others.");
    }

    public static bool IsIn(Element root) => root.Type == "elements";

    public static FlowSet Read(Element root)
    {
        if (!IsIn(root))
        {
            throw root.Error(
                "this is no WOPANet file, which begins with <elements>, and no list of TSN streams. Name a network with flows."
            );
        }

        Check(root);
        return new Wopanet(root).Read();
    }

    private static void Check(Element element)
    {
        foreach (var (key, value, _, _) in element.Values)
        {
            var at = element.LocationOf(key);
            if (!Attributes[element.Type].Contains(key))
            {
                throw NotModelled(
                    at,
                    $"the attribute '{key}' of a {element.Type}",
                    $"Keep only {string.Join(", ", Attributes[element.Type])}."
                );
            }
            if (Choices.TryGetValue(key, out var known) && !known.Contains(value, StringComparer.OrdinalIgnoreCase))
                throw NotModelled(at, $"{key}=\"{value}\"", $"Use {string.Join(" or ", known)}.");
        }

        foreach (var child in element.Children)
        {
            if (!Inside.GetValueOrDefault(element.Type, []).Contains(child.Type))
                throw NotModelled(child.Location, $"<{child.Type}> inside <{element.Type}>", "Remove it.");
            Check(child);
        }
    }

    private static CompDseException NotModelled(Location at, string feature, string remedy) =>
        new(ErrorCode.NotModelled, $"{feature} is not modelled. {remedy}", at);

    private static long Bytes(Element element, string key) => element.Quantity(key, UnitScale.Size, "B");

    private static Duration Time(Element element, string key, string unit) =>
        element.Optional(key) is null ? default : new(element.Quantity(key, UnitScale.Time, unit));

    private static long? Rate(Element element) =>
        element.Optional(Capacity) is null ? null : element.Quantity(Capacity, UnitScale.Rate, "bps");

    private static Flow FlowOf(Element element)
    {
        const int Largest = 65_535;
        var size = Bytes(element, "max-payload");
        var period = new Duration(element.Quantity("period", UnitScale.Time, "ms"));
        if (Time(element, "jitter", "ms") != Duration.Zero)
        {
            throw NotModelled(
                element.LocationOf("jitter"),
                "jitter at a flow's source",
                "Set jitter=\"0\", with the period shortened by as much."
            );
        }
        if (size > Largest)
        {
            throw NotModelled(
                element.LocationOf("max-payload"),
                $"a frame of more than {Largest} bytes",
                "Check max-payload."
            );
        }

        var flow = Flow.Sporadic(element.Text("name"), Node.Named(element.Text("source")), size.Bytes, period)
            .At(element.Location)
            .WithTrafficClass("High".Equals(element.Optional("priority"), StringComparison.OrdinalIgnoreCase) ? 1 : 0);
        if (element.Optional("min-payload") is not null)
            flow = element.Blamed("min-payload", () => flow.WithLeastSize(Bytes(element, "min-payload").Bytes));
        if (element.Optional("deadline") is not null)
            flow = element.Blamed("deadline", () => flow.WithDeadline(Time(element, "deadline", "ms")));
        return element.Children.Aggregate(flow, (next, target) =>
            target.Children.Select(step => Node.Named(step.Text("node"))).ToList() switch
            {
                [] => next.To(Node.Named(target.Text("name"))),
                [.., var last] path when (target.Optional("name") ?? last.Name) == last.Name => next.Along(path),
                [.., var last] => throw new CompDseException(
                    ErrorCode.NoRoute,
                    $"flow '{flow}': its route to '{target.Text("name")}' is broken, as it ends at '{last}'. Mend the path.",
                    target.Location
                ),
            }
        );
    }

    private FlowSet Read()
    {
        // Here a network may well have the name of one of its nodes.
        var nodes = _parts["station"].Concat(_parts["switch"]).OrderBy(node => node.Location.Line).ToList();
        var name = _network.Optional("name") is { Length: > 0 } given ? given : "network";
        var network = nodes.Aggregate(
            Network.Named(nodes.Exists(node => node.Optional("name") == name) ? $"{name} network" : name),
            (next, node) => node.Blamed(() => Add(next, node))
        );
        network = _parts["link"].Aggregate(network, (next, link) => link.Blamed(() => AddLink(next, link)));

        var overhead = _network.Optional("overhead") is null ? 0 : Bytes(_network, "overhead");
        if (overhead is < 0 or > 10_000)
            throw _network.Error("overhead", $"a frame cannot have an overhead of {overhead} bytes. Give 0 to 10000.");

        var set = FlowSet
            .On(network, new Framing(ushort.MaxValue, (int)overhead, Shortest: 1, Gap: 0))
            .Add(_parts["flow"].Select(flow => flow.Blamed(() => FlowOf(flow))).ToList());
        var fifo = nodes
            .Where(node => Fifo.Equals(node.Optional(Policy) ?? Fifo, StringComparison.OrdinalIgnoreCase))
            .Select(node => Node.Named(node.Text("name")))
            .ToList();
        return fifo.Count > 0 ? set.WithFifo(fifo) : set;
    }

    private Network Add(Network network, Element element)
    {
        var node = Node.Named(element.Text("name"));
        _nodes[node.Name] = element;
        return element.Type == "switch"
            ? network.AddSwitch(node, Time(element, "tech-latency", "us"))
            : network.AddHost(node);
    }

    private Network AddLink(Network network, Element link)
    {
        var from = Node.Named(link.Text("from"));
        var to = Node.Named(link.Text("to"));
        var ends = new[] { from, to }
            .Select(end => _nodes.GetValueOrDefault(end.Name))
            .OfType<Element>()
            .Min(end => Rate(end) ?? (Rate(link) is null ? Rate(_network) : null));
        var rate = Rate(link)
            ?? ends
            ?? Rate(_network)
            ?? throw link.Error($"this link has no {Capacity}. Give it, or the network, one.");
        return ends < rate
            ? throw NotModelled(
                link.Location,
                $"a node with a lower {Capacity} than its link",
                "Give the link the lower one."
            )
            : network.Link(from, to, new(rate));
    }
}
