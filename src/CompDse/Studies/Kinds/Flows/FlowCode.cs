namespace CompDse;

/// <summary>
/// Prints a flow set's design as C#: the set that it was made of, and the parameters that have changed it.
/// </summary>
internal sealed class FlowCode
{
    private static readonly CodeSpelling Spelling = new();

    private readonly string _setCode;
    private readonly FlowSet _original;
    private readonly FlowSet _changed;
    private readonly List<string> _calls = [];

    private FlowCode(FlowDesign declaration, string setCode)
    {
        _setCode = setCode;
        _original = declaration.Original;
        _changed = declaration.Flows;
    }

    /// <param name="design">The design to print.</param>
    /// <param name="setCode">The expression that stands for the set that the design was made of.</param>
    public static string Of(Design design, string setCode)
    {
        var code = new FlowCode(FlowDesign.Of(design), setCode);
        code.SetLinkRates();
        code.SetPorts();
        code.SetFlows();
        code.SetSearch(design);
        return CodeSpelling.Chain($"Design.Of({setCode})", code._calls);
    }

    private static string NodeName(Node node) => Spelling.Named(nameof(Node), node.Name);

    private void Set(string parameter, string value) => _calls.Add($"With({parameter}, {value})");

    private void SetLinkRates()
    {
        var edges = _changed.Network.Edges;
        var changedEdges = edges
            .Where((edge, index) => edge.Bandwidth != _original.Network.Edges[index].Bandwidth)
            .ToList();
        var links = changedEdges.DistinctBy(edge => Design.LinkRate(edge.Source, edge.Target).Name).ToList();
        if (links.Count > 1 && edges.All(edge => edge.Bandwidth == edges[0].Bandwidth))
        {
            Set("Design.LinkRates", Spelling.Rate(edges[0].Bandwidth));
            return;
        }

        foreach (var link in links)
            Set($"Design.LinkRate({NodeName(link.Source)}, {NodeName(link.Target)})", Spelling.Rate(link.Bandwidth));
    }

    private void SetPorts()
    {
        if (!_changed.FifoNodes.SetEquals(_original.FifoNodes))
            Set("Design.PriorityQueues", Spelling.Flag(_changed.FifoNodes.IsEmpty));

        for (var trafficClass = 0; trafficClass < RouteTable.ClassCount; trafficClass++)
            SetShapers(trafficClass);
    }

    private void SetShapers(int trafficClass)
    {
        var before = _original.Shapers.RemoveAll(shaper => shaper.Class != trafficClass);
        var after = _changed.Shapers.RemoveAll(shaper => shaper.Class != trafficClass);
        if (before.SequenceEqual(after))
            return;

        // A slope keeps the nodes of the shapers. So shapers that now stand elsewhere were first taken away.
        var parameter = $"Design.IdleSlope({trafficClass})";
        var keepNodes = before.Select(shaper => shaper.At).SequenceEqual(after.Select(shaper => shaper.At));
        if (!before.IsEmpty && !keepNodes)
            Set(parameter, Spelling.Percent(0));
        if (!after.IsEmpty)
            Set(parameter, Spelling.Percent(after[0].IdleSlope.Value));
    }

    private void SetFlows()
    {
        foreach (var (before, after) in _original.Flows.Zip(_changed.Flows))
        {
            var flow = $"{_setCode}.Flow({Spelling.Literal(after.Name)})";
            if (after.Spec.Class != before.Spec.Class)
                Set($"{flow}.TrafficClass", Spelling.Whole(after.Spec.Class));

            foreach (var route in after.Spec.Routes.Except(before.Spec.Routes))
            {
                Set(
                    $"{flow}.RouteTo({NodeName(route.Target)})",
                    $"[{string.Join(", ", route.Path!.Select(NodeName))}]"
                );
            }
        }
    }

    private void SetSearch(Design design)
    {
        var declaration = FlowDesign.Of(design);
        if (declaration.Method != WorstCaseMethod.Default)
            Set("Design.WorstCaseMethod", $"WorstCaseMethod.{declaration.Method}");
        if (declaration.Runs is { } runs)
            Set("Design.WorstCaseRuns", Spelling.Whole(runs));
        if (design.RandomSeed != Design.Of(_original).RandomSeed)
            Set("Design.Seed", Spelling.Whole(design.RandomSeed));
    }
}
