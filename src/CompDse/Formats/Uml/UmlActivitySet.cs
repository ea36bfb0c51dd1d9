using System.Xml.Linq;

namespace CompDse;

/// <summary>The activities of one analysis of a UML file, with the questions that its surveys ask about them.</summary>
internal sealed class UmlActivitySet(Xmi xmi, List<XElement> activities)
{
    private readonly Dictionary<XElement, UmlGraph> _graphs = activities.ToDictionary(
        activity => activity,
        activity => new UmlGraph(xmi, activity)
    );

    public List<XElement> All => activities;

    /// <summary>The nodes of all activities, in the order of the file.</summary>
    public List<XElement> Nodes { get; } = [.. activities.Elements("node")];

    public bool Contains(XElement element) => activities.Contains(element);

    public bool HasEdge(XElement element) => element.Name == "edge" && Contains(element.Parent!);

    public bool HasAction(XElement element) => Nodes.Contains(element) && UmlGraph.IsAction(element);

    public bool HasInitialNode(XElement element) => activities.SelectMany(UmlGraph.InitialNodesOf).Contains(element);

    /// <summary>The graph of the activity that has a node or an edge.</summary>
    public UmlGraph GraphAround(XElement nodeOrEdge) => _graphs[nodeOrEdge.Parent!];

    /// <summary>Finds the nodes that a path from an initial node of the activity leads to.</summary>
    public List<XElement> FindReachableNodes(XElement activity) =>
        _graphs[activity].FindReachable(UmlGraph.InitialNodesOf(activity), stopsAt: _ => false);

    /// <summary>Whether a reachable node or edge of the activity has a tag by which it takes time.</summary>
    public bool HasDemand(XElement activity)
    {
        var nodes = FindReachableNodes(activity);
        var edges = nodes.SelectMany(node => _graphs[activity].Outgoing[node]);
        var applications = nodes
            .Concat(edges)
            .SelectMany(step => xmi.ApplicationsTo(step, MarteProfile.StepStereotypes));
        return applications.SelectMany(Xmi.TagsOf).Any(tag => MarteProfile.DemandTags.Contains(tag.Name));
    }

    /// <summary>Whether a reachable node of the activity sends or accepts a signal.</summary>
    public bool HasSignal(XElement activity) =>
        FindReachableNodes(activity).Exists(node => Xmi.TypeOf(node) is "SendSignalAction" or "AcceptEventAction");
}
