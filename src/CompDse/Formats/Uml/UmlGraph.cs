using System.Xml.Linq;

namespace CompDse;

/// <summary>The nodes and edges of one activity.</summary>
internal sealed class UmlGraph
{
    private static readonly string[] Control =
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

    public ILookup<XElement, XElement> Outgoing { get; }

    public ILookup<XElement, XElement> Incoming { get; }

    public static bool IsAction(XElement node) => !Control.Contains(Xmi.TypeOf(node));

    public static List<XElement> StartsOf(XElement activity) =>
        [.. activity.Elements("node").Where(node => Xmi.TypeOf(node) == "InitialNode")];

    public XElement SourceOf(XElement edge) => End(edge, "source");

    public XElement TargetOf(XElement edge) => End(edge, "target");

    public bool LeavesADecision(XElement edge) => Xmi.TypeOf(SourceOf(edge)) == "DecisionNode";

    /// <summary>These nodes, and then those that they lead to, the nearest first.</summary>
    public List<XElement> Reached(IEnumerable<XElement> from, Func<XElement, bool> passes)
    {
        var seen = new HashSet<XElement>();
        var reached = from.Where(seen.Add).ToList();
        for (var at = 0; at < reached.Count; at++)
            reached.AddRange(passes(reached[at]) ? Outgoing[reached[at]].Select(TargetOf).Where(seen.Add) : []);
        return reached;
    }

    // A pin's edge counts as its action's.
    private XElement End(XElement edge, string end) =>
        _xmi.Referred(edge, end) is [var node]
            ? node.AncestorsAndSelf().FirstOrDefault(each => each.Parent == _activity)
                ?? throw _xmi.Error(edge, "this edge leaves its activity. Use a signal.")
            : throw _xmi.Error(edge, $"this edge has no {end}. Connect it, or delete it.");
}
