using static System.FormattableString;

namespace CompDse;

/// <summary>
/// Spells out all that decides the results of a flow set's design. It needs no routes, so an invalid or overloaded set
/// has an identity too. Checkpoints are recognised by a hash of the text, so it can never change.
/// </summary>
internal static class FlowIdentity
{
    public static string Of(Design design)
    {
        var declaration = FlowDesign.Of(design);
        var search = Invariant($"search {(int)declaration.Method} {declaration.Runs} {design.RandomSeed}");
        return $"{search}\n{Of(declaration.Flows)}";
    }

    public static string Of(FlowSet set)
    {
        var framing = set.Framing;
        string[] lines =
        [
            Invariant($"frames {framing.MostPayload} {framing.Overhead} {framing.Shortest} {framing.Gap}"),
            Invariant($"drift {set.LargestDrift:R}"),
            .. set.Network.Nodes.Select(node => Describe(node, isFifo: set.FifoNodes.Contains(node.Node))),
            .. set.Network.Edges.Select(Describe),
            .. set.Shapers.Select(shaper =>
                Invariant($"shaper {shaper.Class} {shaper.IdleSlope.Value:R} {Names(shaper.At)}")
            ),
            .. set.Flows.Select(flow => Describe(flow.Spec)),
        ];
        return string.Join('\n', lines);
    }

    private static string Describe(NodeSpec node, bool isFifo) =>
        Invariant($"node {Name(node.Node.Name)} {node.IsSwitch} {node.Delay.TotalPicoseconds} {isFifo}");

    private static string Describe(Edge edge) =>
        Invariant(
            $"edge {Names([edge.Source, edge.Target])} {edge.Bandwidth.BitsPerSecond} {edge.Delay.TotalPicoseconds}"
        );

    private static string Describe(FlowSpec flow)
    {
        long?[] numbers =
        [
            (int)flow.Kind,
            flow.Class,
            flow.Size.TotalBytes,
            flow.LeastSize.TotalBytes,
            flow.Period.TotalPicoseconds,
            flow.Spacing.TotalPicoseconds,
            flow.Offset.TotalPicoseconds,
            flow.Deadline?.TotalPicoseconds,
        ];
        var routes = flow.Routes.Select(route => $" to {Name(route.Target.Name)} along {Names(route.Path ?? [])}");
        return $"flow {Name(flow.Name)} {Name(flow.Source.Name)} {string.Join(',', numbers)}{string.Concat(routes)}";
    }

    private static string Names(IEnumerable<Node> nodes) => string.Concat(nodes.Select(node => Name(node.Name)));

    /// <summary>A name after its length, so that it cannot be confused with the text around it.</summary>
    private static string Name(string name) => Invariant($"{name.Length}:{name}");
}
