namespace CompDse;

/// <summary>
/// Converts networks and traffic from and to the data model of GeNSim (quintal-william/gensim). The key <c>delay</c>,
/// on a node or an edge, is an addition that GeNSim does not know.
/// </summary>
internal static class Gensim
{
    public const string TopologyType = "Topology";
    public const string TrafficType = "Traffic";

    /// <summary>
    /// Whether a file holds traffic. A JSON object without a type is recognised by its list of children.
    /// </summary>
    public static bool IsTraffic(Element root) => root.Is(TrafficType) || root is { Type: "", ChildrenKey: "arrivals" };

    public static Network NetworkOf(Element root, Action<Problem> warn)
    {
        if (!IsTopology(root))
        {
            var content = IsTraffic(root) ? "traffic" : "no GeNSim data";
            throw root.Error($"this file holds {content}, but a topology is needed. Name another file.");
        }

        var checker = new GensimChecker();
        var network = new GensimTopologyReader(checker).Read(root);
        checker.ReportIgnoredKeys(warn);
        return network;
    }

    public static Traffic TrafficOf(Element root, Action<Problem> warn)
    {
        if (!IsTraffic(root))
        {
            var content = root.Is(TopologyType) ? "a topology" : "no GeNSim data";
            throw root.Error($"this file holds {content}, but traffic is needed. Name another file.");
        }

        var checker = new GensimChecker();
        var traffic = new GensimTrafficReader(checker).Read(root);
        checker.ReportIgnoredKeys(warn);
        return traffic;
    }

    public static Element ElementOf(Network network) => GensimWriter.TopologyElement(network);

    public static Element ElementOf(Traffic traffic) => GensimWriter.TrafficElement(traffic);

    private static bool IsTopology(Element root) => root.Is(TopologyType) || root is { Type: "", ChildrenKey: "nodes" };
}
