using static CompDse.WopanetSchema;

namespace CompDse;

/// <summary>Reads the elements of a WOPANet file into a flow set.</summary>
internal sealed class WopanetReader
{
    private const int MostOverheadBytes = 10_000;
    private const int MostPayloadBytes = ushort.MaxValue;
    private const int LowPriorityClass = 0;
    private const int HighPriorityClass = 1;

    private readonly ILookup<string, Element> _elementsByType;
    private readonly Element _networkElement;

    /// <summary>The stations and the switches, in the order of their lines.</summary>
    private readonly List<Element> _nodeElements;

    private readonly Dictionary<string, Element> _nodeElementsByName = [];

    private WopanetReader(Element root)
    {
        _elementsByType = root.Children.ToLookup(child => child.Type);
        if (_elementsByType["network"].Count() != 1)
            throw root.Error("the file needs exactly one <network>. Add it, or remove the others.");

        _networkElement = _elementsByType["network"].Single();
        var nodeElements = _elementsByType["station"].Concat(_elementsByType["switch"]);
        _nodeElements = [.. nodeElements.OrderBy(node => node.Location.Line)];
    }

    public static FlowSet Read(Element root)
    {
        if (root.Type != Root)
        {
            throw root.Error(
                "this is no WOPANet file, which begins with <elements>, and no list of TSN streams. Name a network with flows."
            );
        }

        WopanetSchema.Check(root);
        return new WopanetReader(root).ReadFlowSet();
    }

    private static long ReadBytes(Element element, string key) => element.Quantity(key, UnitScale.Size, "B");

    private static Duration ReadTimeOrZero(Element element, string key, string usualUnit)
    {
        if (element.Optional(key) is null)
            return Duration.Zero;

        return new(element.Quantity(key, UnitScale.Time, usualUnit));
    }

    /// <returns>The element's capacity in bits per second, or null if it gives none.</returns>
    private static long? ReadCapacity(Element element) =>
        element.Optional(Capacity) is null ? null : element.Quantity(Capacity, UnitScale.Rate, "bps");

    private static bool IsFifo(Element node)
    {
        var policy = node.Optional(Policy) ?? FifoPolicy;
        return policy.Equals(FifoPolicy, StringComparison.OrdinalIgnoreCase);
    }

    private static Flow ReadFlow(Element element)
    {
        var payloadBytes = ReadBytes(element, "max-payload");
        var period = new Duration(element.Quantity("period", UnitScale.Time, "ms"));
        if (ReadTimeOrZero(element, "jitter", "ms") != Duration.Zero)
        {
            throw NotModelled(
                element.LocationOf("jitter"),
                "jitter at a flow's source",
                "Set jitter=\"0\", with the period shortened by as much."
            );
        }

        if (payloadBytes > MostPayloadBytes)
        {
            var feature = $"a frame of more than {MostPayloadBytes} bytes";
            throw NotModelled(element.LocationOf("max-payload"), feature, "Check max-payload.");
        }

        var name = element.Text("name");
        var source = Node.Named(element.Text("source"));
        var isHighPriority = "High".Equals(element.Optional("priority"), StringComparison.OrdinalIgnoreCase);
        var flow = Flow.Sporadic(name, source, payloadBytes.Bytes, period)
            .At(element.Location)
            .WithTrafficClass(isHighPriority ? HighPriorityClass : LowPriorityClass);

        if (element.Optional("min-payload") is not null)
            flow = element.Blamed("min-payload", () => flow.WithLeastSize(ReadBytes(element, "min-payload").Bytes));
        if (element.Optional("deadline") is not null)
            flow = element.Blamed("deadline", () => flow.WithDeadline(ReadTimeOrZero(element, "deadline", "ms")));

        foreach (var target in element.Children)
            flow = AddReceiver(flow, target);
        return flow;
    }

    /// <summary>
    /// A target with a path gets that static route, and any other target gets the network's own route.
    /// </summary>
    private static Flow AddReceiver(Flow flow, Element target)
    {
        var path = target.Children.Select(step => Node.Named(step.Text("node"))).ToList();
        if (path.Count == 0)
            return flow.To(Node.Named(target.Text("name")));

        var lastNode = path[^1];
        var receiverName = target.Optional("name") ?? lastNode.Name;
        if (receiverName != lastNode.Name)
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"flow '{flow}': its route to '{target.Text("name")}' is broken, as it ends at '{lastNode}'. Mend the path.",
                target.Location
            );
        }

        return flow.Along(path);
    }

    private FlowSet ReadFlowSet()
    {
        var network = ReadTopology();
        var framing = ReadFraming();
        var flows = _elementsByType["flow"].Select(element => element.Blamed(() => ReadFlow(element))).ToList();
        var flowSet = FlowSet.On(network, framing).Add(flows).OfSingleFrames();

        // An empty list would make every node FIFO.
        var fifoNodes = _nodeElements.Where(IsFifo).Select(node => Node.Named(node.Text("name"))).ToList();
        return fifoNodes.Count > 0 ? flowSet.WithFifo(fifoNodes) : flowSet;
    }

    private Network ReadTopology()
    {
        var network = Network.Named(ReadNetworkName());
        foreach (var node in _nodeElements)
            network = node.Blamed(() => AddNode(network, node));
        foreach (var link in _elementsByType["link"])
            network = link.Blamed(() => AddLink(network, link));
        return network;
    }

    /// <summary>
    /// WOPANet lets a network have the name of one of its nodes, which a <see cref="Network"/> cannot.
    /// </summary>
    private string ReadNetworkName()
    {
        var name = _networkElement.Optional("name");
        if (string.IsNullOrEmpty(name))
            name = "network";

        var isNameOfNode = _nodeElements.Exists(node => node.Optional("name") == name);
        return isNameOfNode ? $"{name} network" : name;
    }

    /// <summary>
    /// WOPANet adds one overhead to every payload, and knows neither padding nor a gap between frames.
    /// </summary>
    private Framing ReadFraming()
    {
        var overhead = _networkElement.Optional("overhead") is null ? 0 : ReadBytes(_networkElement, "overhead");
        if (overhead is < 0 or > MostOverheadBytes)
        {
            var message = $"a frame cannot have an overhead of {overhead} bytes. Give 0 to {MostOverheadBytes}.";
            throw _networkElement.Error("overhead", message);
        }

        return new Framing(MostPayloadBytes, (int)overhead, Shortest: 1, Gap: 0);
    }

    private Network AddNode(Network network, Element element)
    {
        var node = Node.Named(element.Text("name"));
        _nodeElementsByName[node.Name] = element;
        if (element.Type == "switch")
            return network.AddSwitch(node, ReadTimeOrZero(element, "tech-latency", "us"));

        return network.AddHost(node);
    }

    /// <summary>A link that gives no capacity has that of its slower end, or else that of the network.</summary>
    private Network AddLink(Network network, Element link)
    {
        var from = Node.Named(link.Text("from"));
        var to = Node.Named(link.Text("to"));

        long?[] endCapacities = [CapacityOfEnd(from, link), CapacityOfEnd(to, link)];
        var slowerEnd = endCapacities.Min();
        var capacity = ReadCapacity(link) ?? slowerEnd ?? ReadCapacity(_networkElement);
        if (capacity is null)
            throw link.Error($"this link has no {Capacity}. Give it, or the network, one.");
        if (slowerEnd < capacity)
        {
            throw NotModelled(
                link.Location,
                $"a node with a lower {Capacity} than its link",
                "Give the link the lower one."
            );
        }

        return network.Link(from, to, new(capacity.Value));
    }

    /// <returns>The capacity to which a node limits a link, or null if the node sets no limit.</returns>
    private long? CapacityOfEnd(Node end, Element link)
    {
        // Adding the link reports a node that the file does not declare.
        if (!_nodeElementsByName.TryGetValue(end.Name, out var node))
            return null;

        var nodeCapacity = ReadCapacity(node);
        if (nodeCapacity is not null)
            return nodeCapacity;

        // The network's capacity is only a default, so it does not limit a link that gives its own.
        return ReadCapacity(link) is null ? ReadCapacity(_networkElement) : null;
    }
}
