namespace CompDse;

/// <summary>Reads the elements of one GeNSim topology into a network.</summary>
internal sealed class GensimTopologyReader(GensimChecker checker)
{
    // An edge is listed under its source and may lead to a later node, so edges are added after all nodes.
    private readonly List<(Node Source, Element Edge)> _pendingEdges = [];

    public Network Read(Element root)
    {
        var network = ReadNodes(root);
        try
        {
            network.CheckEdgeLimit(_pendingEdges.Count);
        }
        catch (CompDseException error)
        {
            throw error.At(root.Location);
        }

        foreach (var (source, edge) in _pendingEdges)
            network = edge.Blamed(() => AddEdge(network, source, edge));
        return network;
    }

    private static Duration ReadDelay(Element element)
    {
        if (element.Optional("delay") is null)
            return Duration.Zero;

        return element.Blamed("delay", () => element.Number("delay", "seconds").Seconds);
    }

    /// <summary>Reads a topology with its nodes and the topologies inside it, but without edges.</summary>
    private Network ReadNodes(Element topology)
    {
        checker.ExpectKeys(topology, "id");
        var network = Network.Named(ReadId(topology));
        foreach (var child in topology.Children)
        {
            if (child.Is(Gensim.TopologyType))
                network = child.Blamed(() => network.Add(ReadNodes(child)));
            else
                network = AddNode(network, child);
        }

        return network;
    }

    private Network AddNode(Network network, Element element)
    {
        var isSwitch = element.Is("switch");
        if (!isSwitch && !element.Is("host"))
        {
            var type = element.Type == "" ? "of no type" : $"'{element.Type}'";
            throw element.Error(
                $"a topology holds hosts, switches and topologies, but this is {type}. Correct its type."
            );
        }

        checker.ExpectKeys(element, "id", "delay");
        var node = Node.Named(ReadId(element));
        var delay = ReadDelay(element);
        _pendingEdges.AddRange(element.Children.Select(edge => (node, edge)));
        return element.Blamed(() => isSwitch ? network.AddSwitch(node, delay) : network.AddHost(node, delay));
    }

    private Network AddEdge(Network network, Node source, Element edge)
    {
        checker.ExpectLeaf(edge, "edge", "id", "source", "destination", "bandwidth", "delay");
        var statedSource = edge.Optional("source");
        if (statedSource is not null && statedSource != source.Name)
        {
            throw edge.Error(
                "source",
                $"this edge is listed under '{source}', but its source is '{statedSource}'. "
                    + "Correct the source, or move the edge."
            );
        }

        var destination = Node.Named(edge.Text("destination"));
        var bandwidth = new DataRate(edge.Whole("bandwidth", "bits a second"));
        var delay = ReadDelay(edge);
        var id = edge.Optional("id");
        if (string.IsNullOrEmpty(id))
            return network.AddEdge(source, destination, bandwidth, delay);

        return network.AddEdge(new Edge(id, source, destination, bandwidth, delay));
    }

    private string ReadId(Element element)
    {
        var id = element.Text("id");
        checker.RegisterId(element, id);
        return id;
    }
}
