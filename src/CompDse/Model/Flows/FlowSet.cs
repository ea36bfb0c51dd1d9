using System.Collections.Immutable;

namespace CompDse;

/// <summary>A credit-based shaper for one traffic class, at the ports of some nodes or else of all.</summary>
internal sealed record Shaper(int Class, Ratio IdleSlope, ImmutableArray<Node> At);

/// <summary>
/// A network with the flows on it and the way in which its ports serve them: by traffic class, and within one in order
/// of arrival. Every method returns a new set.
/// </summary>
public sealed partial class FlowSet
{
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

    internal double LargestDrift => _state.Drift;

    internal FlowTable Table => field ??= new(this);

    /// <summary>A network without flows yet.</summary>
    /// <param name="network">The topology.</param>
    /// <param name="mtu">The most that a frame carries; by default 1500 bytes.</param>
    /// <param name="header">What higher layers take of that in every frame.</param>
    public static FlowSet On(Network network, DataSize? mtu = null, DataSize header = default) =>
        On(network, Framing.Ethernet(mtu, header));

    /// <summary>Adds flows.</summary>
    public FlowSet Add(params IEnumerable<Flow> flows) => new(_state with { Flows = _state.Flows.AddRange(flows) });

    /// <summary>Gives a traffic class a credit-based shaper.</summary>
    /// <param name="trafficClass">The class.</param>
    /// <param name="idleSlope">The share of each link's rate that is reserved for it.</param>
    /// <param name="at">The nodes whose ports have the shaper; by default all that are not FIFO.</param>
    public FlowSet WithShaper(int trafficClass, Ratio idleSlope, params IEnumerable<Node> at) =>
        idleSlope.Value is > 0 and <= 1
            ? new(
                _state with
                {
                    Shapers = Shapers.Add(new(Flow.CheckedClass(trafficClass), idleSlope, [.. Known(at)])),
                }
            )
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"an idle slope cannot be {idleSlope}. Give more than 0% and at most 100%."
            );

    /// <summary>Has the ports of these nodes, or else of all, serve in order of arrival whatever the class.</summary>
    public FlowSet WithFifo(params IEnumerable<Node> at) =>
        new(
            _state with
            {
                FifoNodes = FifoNodes.Union(
                    Known(at) is { Count: > 0 } named ? named : Network.Nodes.Select(spec => spec.Node)
                ),
            }
        );

    /// <summary>The most by which a node's clock runs fast; by default 0.02%, which is 200 ppm.</summary>
    public FlowSet WithDrift(Ratio most) =>
        most.Value is >= 0 and <= 0.5
            ? new(_state with { Drift = most.Value })
            : throw new CompDseException(ErrorCode.InvalidValue, $"a clock cannot drift by {most}. Give 0% to 50%.");

    /// <summary>
    /// All nodes start at zero with exact clocks. The seed decides the order of frames that are released at one
    /// instant.
    /// </summary>
    public StartingConditions Synchronised(int seed = 1) => StartingConditions.Synchronised(Table, Seeds.Random(seed));

    /// <summary>The network's name.</summary>
    public override string ToString() => Network.Name;

    internal static FlowSet On(Network network, Framing framing) =>
        new(new(network, framing, [], [], [], Drift: 200e-6));

    private List<Node> Known(IEnumerable<Node> nodes) =>
        [.. nodes.Select(node => Network.Graph.Nodes[Network.Graph.IndexOf(node)].Node)];

    private sealed record State(
        Network Network,
        Framing Framing,
        ImmutableList<Flow> Flows,
        ImmutableArray<Shaper> Shapers,
        ImmutableHashSet<Node> FifoNodes,
        double Drift
    );
}
