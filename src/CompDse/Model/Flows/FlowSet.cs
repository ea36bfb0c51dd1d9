using System.Collections.Immutable;

namespace CompDse;

/// <summary>A credit-based shaper for one traffic class.</summary>
/// <param name="Class">The traffic class.</param>
/// <param name="IdleSlope">The share of each link's rate that is reserved for the class.</param>
/// <param name="At">
/// The nodes whose ports have the shaper. If there are none, all ports that are not FIFO have it.
/// </param>
internal sealed record Shaper(int Class, Ratio IdleSlope, ImmutableArray<Node> At);

/// <summary>
/// A network with the flows on it and the way in which its ports serve them: by traffic class, and within a class in
/// order of arrival. Every method returns a new set.
/// </summary>
public sealed partial class FlowSet
{
    private const double UsualDrift = 200e-6;
    private const double MostDrift = 0.5;

    /// <summary>The bytes of the longest frame of standard Ethernet, with a VLAN tag.</summary>
    private const long LongestStandardFrame = 1522;

    private readonly State _state;

    private FlowSet(State state) => _state = state;

    /// <summary>The topology.</summary>
    public Network Network => _state.Network;

    /// <summary>The flows, in the order in which they were added.</summary>
    public IReadOnlyList<Flow> Flows => _state.Flows;

    /// <summary>Each flow with each of its receivers, in that order.</summary>
    /// <exception cref="CompDseException">A route is broken, or a link is overloaded.</exception>
    public IReadOnlyList<Reception> Receptions => Table.Receptions;

    internal Framing Framing => _state.Framing;

    internal ImmutableArray<Shaper> Shapers => _state.Shapers;

    internal ImmutableHashSet<Node> FifoNodes => _state.FifoNodes;

    /// <summary>
    /// Whether a shaper on a FIFO node is left out, and not refused. Parameters set this, so that an experiment can
    /// vary the priority queues and a slope together.
    /// </summary>
    internal bool ToleratesIdleShapers => _state.ToleratesIdleShapers;

    internal double LargestDrift => _state.Drift;

    internal FlowTable Table => field ??= new(this);

    /// <summary>A network without flows yet.</summary>
    /// <param name="network">The topology.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">What higher layers take of that in every frame.</param>
    public static FlowSet On(Network network, DataSize? mtu = null, DataSize header = default) =>
        On(network, Framing.Ethernet(mtu, header));

    /// <summary>The flow of this name.</summary>
    public Flow Flow(string name) => Flows[IndexOfFlow(name)];

    /// <summary>Adds flows.</summary>
    /// <exception cref="CompDseException">
    /// The set was read from a file, and a message would not fit in one frame.
    /// </exception>
    public FlowSet Add(params IEnumerable<Flow> flows)
    {
        var added = flows.ToList();
        added.ForEach(RefuseOversizedFrame);
        return new(_state with { Flows = _state.Flows.AddRange(added) });
    }

    /// <summary>Gives a traffic class a credit-based shaper.</summary>
    /// <param name="trafficClass">The class.</param>
    /// <param name="idleSlope">The share of each link's rate that is reserved for it.</param>
    /// <param name="at">The nodes whose ports have the shaper; by default all that are not FIFO.</param>
    public FlowSet WithShaper(int trafficClass, Ratio idleSlope, params IEnumerable<Node> at)
    {
        RequireValidSlope(idleSlope);
        var shaper = new Shaper(CompDse.Flow.CheckedClass(trafficClass), idleSlope, [.. KnownNodes(at)]);
        return new(_state with { Shapers = Shapers.Add(shaper) });
    }

    /// <summary>Has the ports of these nodes, or else of all, serve in order of arrival whatever the class.</summary>
    public FlowSet WithFifo(params IEnumerable<Node> at)
    {
        var named = KnownNodes(at);
        var nodes = named.Count > 0 ? named : Network.Nodes.Select(spec => spec.Node);
        return new(_state with { FifoNodes = FifoNodes.Union(nodes) });
    }

    /// <summary>The most by which a node's clock runs fast; by default 0.02%, which is 200 ppm.</summary>
    public FlowSet WithDrift(Ratio most)
    {
        if (most.Value is not (>= 0 and <= MostDrift))
            throw new CompDseException(ErrorCode.InvalidValue, $"a clock cannot drift by {most}. Give 0% to 50%.");
        return new(_state with { Drift = most.Value });
    }

    /// <summary>
    /// All nodes start at zero with exact clocks. The seed decides the order of frames that are released at one
    /// instant.
    /// </summary>
    public StartingConditions Synchronised(int seed = 1) => StartingConditions.Synchronised(Table, Seeds.Random(seed));

    /// <summary>The network's name.</summary>
    public override string ToString() => Network.Name;

    internal static FlowSet On(Network network, Framing framing) =>
        new(new(network, framing, Flows: [], Shapers: [], FifoNodes: [], UsualDrift));

    /// <summary>This set with one flow replaced by what <paramref name="change"/> makes of it.</summary>
    internal FlowSet Change(string flowName, Func<Flow, Flow> change)
    {
        var index = IndexOfFlow(flowName);
        return new(_state with { Flows = _state.Flows.SetItem(index, change(Flows[index])) });
    }

    internal FlowSet WithLinkRates(DataRate rate) => new(_state with { Network = Network.WithBandwidths(_ => rate) });

    /// <summary>This set with another rate on every edge between two nodes, in either direction.</summary>
    internal FlowSet WithLinkRate(Node a, Node b, DataRate rate)
    {
        var ends = KnownNodes([a, b]).ToHashSet();
        var link = Network.Edges.Where(edge => ends.Contains(edge.Source) && ends.Contains(edge.Target)).ToHashSet();
        if (link.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.UnknownName,
                $"there is no link between '{a}' and '{b}'. Name two nodes that are linked."
            );
        }

        var network = Network.WithBandwidths(edge => link.Contains(edge) ? rate : edge.Bandwidth);
        return new(_state with { Network = network });
    }

    /// <inheritdoc cref="Design.IdleSlope"/>
    internal FlowSet WithIdleSlope(int trafficClass, Ratio idleSlope)
    {
        if (idleSlope.Value == 0)
            return new(_state with { Shapers = Shapers.RemoveAll(IsOfClass) });
        if (!Shapers.Any(IsOfClass))
            return WithShaper(trafficClass, idleSlope).ToleratingIdleShapers();

        RequireValidSlope(idleSlope);
        var shapers = Shapers.Select(shaper => IsOfClass(shaper) ? shaper with { IdleSlope = idleSlope } : shaper);
        return new(_state with { Shapers = [.. shapers] });

        bool IsOfClass(Shaper shaper) => shaper.Class == trafficClass;
    }

    /// <inheritdoc cref="Design.PriorityQueues"/>
    internal FlowSet WithPriorityQueues(bool isOn) =>
        isOn ? new(_state with { FifoNodes = [] }) : WithFifo().ToleratingIdleShapers();

    /// <summary>
    /// Marks a set whose file gives the size of each frame, and no MTU. No message of such a set is split, so a message
    /// that is added later must fit in a standard frame, or in the longest frame that the file has.
    /// </summary>
    internal FlowSet OfSingleFrames()
    {
        var longest = Flows.Select(flow => flow.Spec.Size.TotalBytes).Append(LongestStandardFrame).Max();
        return new(_state with { LargestMessage = longest });
    }

    private static void RequireValidSlope(Ratio idleSlope)
    {
        if (idleSlope.Value is not (> 0 and <= 1))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an idle slope cannot be {idleSlope}. Give more than 0% and at most 100%."
            );
        }
    }

    private FlowSet ToleratingIdleShapers() => new(_state with { ToleratesIdleShapers = true });

    private void RefuseOversizedFrame(Flow flow)
    {
        // A request-reply flow sends its file in small blocks.
        if (flow.Spec.Kind != FlowKind.RequestReply && flow.Spec.Size.TotalBytes > _state.LargestMessage)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"flow '{flow}' would send {flow.Spec.Size} as one frame, since the network's file gives no MTU. "
                    + $"Give it at most {_state.LargestMessage} bytes, or make a set with an MTU: "
                    + "FlowSet.On(flows.Network).Add(flows.Flows)."
            );
        }
    }

    private int IndexOfFlow(string name)
    {
        var index = _state.Flows.FindIndex(flow => flow.Name == name);
        if (index < 0)
            throw Spelling.Unknown("flow", name, Flows.Select(flow => flow.Name));
        return index;
    }

    /// <summary>The nodes as a list. It throws for a node that the network does not have.</summary>
    private List<Node> KnownNodes(IEnumerable<Node> nodes)
    {
        var graph = Network.Graph;
        return [.. nodes.Select(node => graph.Nodes[graph.IndexOf(node)].Node)];
    }

    private sealed record State(
        Network Network,
        Framing Framing,
        ImmutableList<Flow> Flows,
        ImmutableArray<Shaper> Shapers,
        ImmutableHashSet<Node> FifoNodes,
        double Drift
    )
    {
        /// <summary>
        /// The most bytes that a further flow's message may have, or null if messages are split into frames.
        /// </summary>
        public long? LargestMessage { get; init; }

        public bool ToleratesIdleShapers { get; init; }
    }
}
