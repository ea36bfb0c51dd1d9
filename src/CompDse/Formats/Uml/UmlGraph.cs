using System.Xml.Linq;

namespace CompDse;

/// <summary>The nodes and edges of one UML activity.</summary>
internal sealed class UmlGraph
{
    private static readonly string[] ControlNodeTypes =
    [
        "InitialNode",
        "DecisionNode",
        "MergeNode",
        "ForkNode",
        "JoinNode",
        "ActivityFinalNode",
        "FlowFinalNode",
    ];

    private readonly Xmi _xmi;
    private readonly XElement _activity;

    public UmlGraph(Xmi xmi, XElement activity)
    {
        _xmi = xmi;
        _activity = activity;
        Outgoing = activity.Elements("edge").ToLookup(SourceOf);
        Incoming = activity.Elements("edge").ToLookup(TargetOf);
    }

    /// <summary>The edges that leave each node.</summary>
    public ILookup<XElement, XElement> Outgoing { get; }

    /// <summary>The edges that lead to each node.</summary>
    public ILookup<XElement, XElement> Incoming { get; }

    /// <summary>Every node that is not a control node counts as an action.</summary>
    public static bool IsAction(XElement node) => !ControlNodeTypes.Contains(Xmi.TypeOf(node));

    public static List<XElement> InitialNodesOf(XElement activity) =>
        [.. activity.Elements("node").Where(node => Xmi.TypeOf(node) == "InitialNode")];

    public XElement SourceOf(XElement edge) => NodeAtEnd(edge, "source");

    public XElement TargetOf(XElement edge) => NodeAtEnd(edge, "target");

    /// <summary>The nodes that a node's edges lead to.</summary>
    public IEnumerable<XElement> SuccessorsOf(XElement node) => Outgoing[node].Select(TargetOf);

    public bool HasSeveralIncomingEdges(XElement node) => Incoming[node].Count() > 1;

    public bool LeavesADecision(XElement edge) => Xmi.TypeOf(SourceOf(edge)) == "DecisionNode";

    /// <summary>Finds the given nodes and the nodes that they lead to, in order of distance.</summary>
    /// <param name="starts">The nodes at which the search begins.</param>
    /// <param name="stopsAt">Tells the nodes that are found, but whose edges are not followed.</param>
    public List<XElement> FindReachable(IEnumerable<XElement> starts, Func<XElement, bool> stopsAt)
    {
        var seen = new HashSet<XElement>();
        var reached = new List<XElement>();
        var unexplored = new Queue<XElement>(starts);
        while (unexplored.TryDequeue(out var node))
        {
            if (!seen.Add(node))
                continue;

            reached.Add(node);
            if (stopsAt(node))
                continue;

            foreach (var successor in SuccessorsOf(node))
                unexplored.Enqueue(successor);
        }

        return reached;
    }

    private XElement NodeAtEnd(XElement edge, string end)
    {
        var referenced = _xmi.ReferencesOf(edge, end);
        if (referenced.Count != 1)
            throw _xmi.Error(edge, $"this edge has no {end}. Connect it, or delete it.");

        // An edge that ends at a pin counts as an edge of the action that has the pin.
        var node = referenced[0].AncestorsAndSelf().FirstOrDefault(element => element.Parent == _activity);
        if (node is null)
            throw _xmi.Error(edge, "this edge leaves its activity. Use a signal.");

        return node;
    }
}
