namespace CompDse;

/// <summary>
/// Turns networks and traffic into GeNSim's elements. Children are made only while they are written, so a large file is
/// never in memory whole.
/// </summary>
internal static class GensimWriter
{
    public static Element TopologyElement(Network network) =>
        TopologyElement(network, network.Edges.ToLookup(edge => edge.Source));

    public static Element TrafficElement(Traffic traffic) =>
        new(Gensim.TrafficType, [new("id", traffic.Name)], ArrivalElements(traffic)) { ChildrenKey = "arrivals" };

    private static Element TopologyElement(Network network, ILookup<Node, Edge> edgesBySource)
    {
        var children = network.Members.Select(member =>
            member is NodeSpec node ? NodeElement(node, edgesBySource) : TopologyElement((Network)member, edgesBySource)
        );
        return new Element(Gensim.TopologyType, [new("id", network.Name)], children) { ChildrenKey = "nodes" };
    }

    private static Element NodeElement(NodeSpec spec, ILookup<Node, Edge> edgesBySource)
    {
        var type = spec.IsSwitch ? "Switch" : "Host";
        List<ElementValue> values = [new("id", spec.Node.Name)];
        AddDelay(values, spec.Delay);

        var edges = edgesBySource[spec.Node].Select(EdgeElement);
        return new Element(type, values, edges) { ChildrenKey = "edges" };
    }

    private static Element EdgeElement(Edge edge)
    {
        List<ElementValue> values =
        [
            new("id", edge.Id),
            new("source", edge.Source.Name),
            new("destination", edge.Target.Name),
            new("bandwidth", $"{edge.Bandwidth.BitsPerSecond}", IsNumber: true),
        ];
        AddDelay(values, edge.Delay);
        return new Element("Edge", values, Children: []);
    }

    // GeNSim knows no delays, so a delay of zero is left out and GeNSim's own files come back unchanged.
    private static void AddDelay(List<ElementValue> values, Duration delay)
    {
        if (delay != Duration.Zero)
            values.Add(new ElementValue("delay", Figure.Exact(delay), IsNumber: true));
    }

    private static IEnumerable<Element> ArrivalElements(Traffic traffic)
    {
        var ids = new ArrivalIds(traffic);
        foreach (var arrival in traffic.AsGiven)
        {
            var time = arrival.Origin.Time ?? Figure.Exact(arrival.Time);
            List<ElementValue> values =
            [
                new("id", ids.Assign(arrival, time)),
                new("time", time, IsNumber: true),
                new("source", arrival.Source.Name),
                new("destination", arrival.Target.Name),
                new("size", $"{arrival.Size.TotalBytes}", IsNumber: true),
            ];
            yield return new Element("Arrival", values, Children: []);
        }
    }

    /// <summary>Gives each arrival of one file an id of its own.</summary>
    private sealed class ArrivalIds(Traffic traffic)
    {
        /// <summary>The ids that any arrival was loaded with, and the ids that have been made so far.</summary>
        private readonly HashSet<string> _reserved =
        [
            .. traffic.AsGiven.Select(arrival => arrival.Origin.Id).OfType<string>(),
        ];

        /// <summary>
        /// The loaded ids that have been written. Traffic that joins two files may have such an id twice.
        /// </summary>
        private readonly HashSet<string> _kept = [];

        /// <summary>Keeps the id that the arrival was loaded with, or else makes an id as GeNSim does.</summary>
        public string Assign(Arrival arrival, string time)
        {
            if (arrival.Origin.Id is { } loadedId && _kept.Add(loadedId))
                return loadedId;

            var id = $"{time}_{arrival.Source}_{arrival.Target}_{arrival.Size.TotalBytes}";
            if (_reserved.Contains(id))
            {
                // The two sets grow with every arrival, so the sum of their sizes never repeats.
                id = $"{id}_{_reserved.Count + _kept.Count}";
            }

            _reserved.Add(id);
            return id;
        }
    }
}
