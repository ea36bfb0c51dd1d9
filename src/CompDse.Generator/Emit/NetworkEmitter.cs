using static CompDse.Generator.SourceBuilder;
using static CompDse.Generator.SummaryWording;

namespace CompDse.Generator;

/// <summary>Writes a network's class: its flow set, and a typed name for each node and each flow.</summary>
internal sealed class NetworkEmitter(NetworkOutline outline, string className, string namespaceName)
{
    /// <summary>The members of the class. C# does not let a class have the name of one of its members.</summary>
    public static readonly string[] MemberNames = ["FlowSet", "Nodes", "Flows", "_network"];

    private const string Owner = "network";

    private readonly SourceBuilder _source = new();
    private readonly ILookup<string, OutlinedFlow> _flowsBySource = outline.Flows.ToLookup(flow => flow.Source);

    public string Emit()
    {
        _source.WriteHeader(namespaceName);
        _source.WriteType(SummaryOfNetwork(), $"public static partial class @{className}", WriteMembers);
        return _source.ToString();
    }

    private static List<TypedName<TEntry>> TypedNamesIn<TEntry>(
        string group,
        List<TEntry> entries,
        Func<TEntry, string> nameOf
    ) => TypedName.ForAll(entries, nameOf, entry => IdentifierIn(group, nameOf(entry)), "the network file");

    /// <summary>
    /// A property cannot have the name of its class, so a node called <c>nodes</c> becomes <c>Nodes._nodes</c>, like
    /// any other name that would hide a member.
    /// </summary>
    private static string IdentifierIn(string group, string name)
    {
        var identifier = Identifier.Of(name);
        return identifier == group ? "_" + name : identifier;
    }

    private static string NodeExpression(OutlinedNode node) => $"global::CompDse.Node.Named({Literal(node.Name)})";

    private static string SummaryOfFlow(OutlinedFlow flow)
    {
        var route = $"from '{flow.Source}' to {Count(flow.ReceiverCount, "receiver")}";
        var load = $"up to {Count(flow.Bytes, "byte")} every {Time(flow.Period)}";
        var deadline = flow.Deadline is null ? "" : $", with a deadline of {Time(flow.Deadline.Value)}";
        return $"The flow '{flow.Name}' {route}: {load} in traffic class {flow.TrafficClass}{deadline}.";
    }

    private string SummaryOfNode(OutlinedNode node)
    {
        var kind = node.IsSwitch ? "switch" : "host";
        var flowCount = _flowsBySource[node.Name].Count();
        var sending = flowCount == 0 ? "" : $", which sends {Count(flowCount, "flow")}";
        return $"The {kind} '{node.Name}'{sending}.";
    }

    private string SummaryOfNetwork()
    {
        var hosts = Count(outline.Nodes.Count(node => !node.IsSwitch), "host");
        var switches = Count(outline.Nodes.Count(node => node.IsSwitch), "switch", "switches");
        var flows = Count(outline.Flows.Count, "flow");
        return $"The network of '{outline.NetworkFileName}': {hosts}, {switches} and {flows}.";
    }

    private void WriteMembers()
    {
        WriteFlowSet();

        var nodes = TypedNamesIn("Nodes", outline.Nodes, node => node.Name);
        _source.WriteGroup(Owner, "Nodes", "Node", nodes, SummaryOfNode, NodeExpression);

        // The fingerprint covers the order of the flows, so an index always finds the flow of its name.
        var flows = TypedNamesIn("Flows", outline.Flows, flow => flow.Name);
        var indexByName = Enumerable.Range(0, flows.Count).ToDictionary(index => outline.Flows[index].Name);
        _source.WriteGroup(Owner, "Flows", "Flow", flows, SummaryOfFlow, flow =>
            $"_network.Value.Flows[{indexByName[flow.Name]}]"
        );
    }

    private void WriteFlowSet()
    {
        var arguments = $"typeof(@{className}), {Literal(outline.NetworkFileName)}, {Literal(outline.Fingerprint())}";
        _source.WriteLine("private static readonly global::System.Lazy<global::CompDse.FlowSet> _network =");
        _source.WriteLine($"    new(static () => global::CompDse.FlowSet.LoadGenerated({arguments}));");

        _source.WriteMember(
            "The topology and its flows, as the file has them.",
            "public static global::CompDse.FlowSet FlowSet => _network.Value;"
        );
    }
}
