using System.Collections.Immutable;

namespace CompDse;

internal enum FlowKind
{
    Periodic,
    Sporadic,
    RequestReply,
}

/// <summary>
/// Messages that one node sends again and again. One that exceeds a frame is a burst of frames. Every method returns a
/// new flow.
/// </summary>
public sealed class Flow
{
    private Flow(FlowSpec spec) => Spec = spec;

    /// <summary>The name, unique in a <see cref="FlowSet"/>.</summary>
    public string Name => Spec.Name;

    internal FlowSpec Spec { get; }

    /// <summary>A message in every period, counted from its node's start.</summary>
    public static Flow Periodic(string name, Node source, DataSize size, Duration period) =>
        Of(FlowKind.Periodic, name, source, size, period);

    /// <summary>
    /// As <see cref="Periodic"/>, but the frames of a message are <paramref name="spacing"/> apart. Its latency runs
    /// from the first to the last.
    /// </summary>
    public static Flow Burst(string name, Node source, DataSize size, Duration period, Duration spacing) =>
        new(
            Periodic(name, source, size, period).Spec with
            {
                Spacing = spacing.NotNegative($"the spacing of flow '{name}'"),
            }
        );

    /// <summary>
    /// A message at any time, but at least <paramref name="gap"/> after the one before, as on a virtual link of AFDX.
    /// </summary>
    public static Flow Sporadic(string name, Node source, DataSize size, Duration gap) =>
        Of(FlowKind.Sporadic, name, source, size, gap);

    /// <summary>
    /// A transfer as in TFTP: in every period the client asks for a file, and acknowledges each block of 512 bytes
    /// before it gets the next. A period in which the transfer before is still going on is skipped. Its receptions are
    /// of <c>NAME.request</c>, <c>NAME.data</c> and <c>NAME.ack</c>.
    /// </summary>
    /// <param name="name">The name.</param>
    /// <param name="client">Who asks.</param>
    /// <param name="server">Who has the file.</param>
    /// <param name="size">The file's.</param>
    /// <param name="period">The time between two requests.</param>
    /// <param name="processing">The time from receiving a frame to answering it.</param>
    public static Flow RequestReply(
        string name,
        Node client,
        Node server,
        DataSize size,
        Duration period,
        Duration processing
    )
    {
        var spec = Of(FlowKind.RequestReply, name, client, size, period).To(server).Spec;
        return new(spec with { Spacing = processing.NotNegative($"the processing time of flow '{name}'") });
    }

    /// <summary>
    /// Adds receivers, each on the network's own route. Several make a multicast, which sends one copy for as long as
    /// their routes are the same.
    /// </summary>
    public Flow To(params IEnumerable<Node> targets) =>
        new(Spec with { Routes = [.. Spec.Routes, .. targets.Select(target => new FlowRoute(target, null))] });

    /// <summary>Adds a receiver on a static route: the nodes after the source, of which it is the last.</summary>
    public Flow Along(params IEnumerable<Node> path) =>
        path.ToList() is [.., var target] nodes
            ? new(Spec with { Routes = Spec.Routes.Add(new(target, nodes)) })
            : throw new CompDseException(
                ErrorCode.NoRoute,
                $"a route of flow '{Name}' is empty. Name the nodes after its source, up to the receiver."
            );

    /// <summary>The longest latency that each of its receptions may have.</summary>
    public Flow WithDeadline(Duration deadline) =>
        new(Spec with { Deadline = deadline.NotNegative($"the deadline of flow '{Name}'") });

    /// <summary>The frame offset: the time from its node's start to its first message.</summary>
    public Flow WithOffset(Duration offset) =>
        new(Spec with { Offset = offset.NotNegative($"the offset of flow '{Name}'") });

    /// <summary>Its priority, as in IEEE 802.1Q: from 0, the default, to 7, the most urgent.</summary>
    public Flow WithTrafficClass(int trafficClass) => new(Spec with { Class = CheckedClass(trafficClass) });

    /// <summary>The size of its smallest messages. Runs use the largest, and the upper bound allows for both.</summary>
    public Flow WithLeastSize(DataSize size) =>
        size.TotalBytes >= 0 && size <= Spec.Size
            ? new(Spec with { LeastSize = size })
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the least size of flow '{Name}' cannot be {size}. Give from zero to {Spec.Size}."
            );

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal static int CheckedClass(int trafficClass) =>
        trafficClass is >= 0 and < RouteTable.ClassCount
            ? trafficClass
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"there is no traffic class {trafficClass}. Give 0 to 7 (most urgent)."
            );

    internal Flow At(Location location) => new(Spec with { Location = location });

    private static Flow Of(FlowKind kind, string name, Node source, DataSize size, Duration period)
    {
        if (period <= Duration.Zero)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"flow '{name}' cannot have a period of {period}. Give it a time above zero."
            );
        }
        return size.TotalBytes is >= 0 and <= Limits.BytesInAFlowsMessage
            ? new(new(kind, Names.Checked(name, "flow"), source, size, size, period))
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"flow '{name}' cannot have a size of {size}. Give it 0 to {Limits.BytesInAFlowsMessage} bytes."
            );
    }
}

/// <summary>A receiver, with the nodes after the source if its route is static.</summary>
internal sealed record FlowRoute(Node Target, List<Node>? Path);

/// <summary>The values behind a <see cref="Flow"/>.</summary>
internal sealed record FlowSpec(
    FlowKind Kind,
    string Name,
    Node Source,
    DataSize Size,
    DataSize LeastSize,
    Duration Period
)
{
    public ImmutableArray<FlowRoute> Routes { get; init; } = [];

    /// <summary>Between the frames of a burst, or before an answer.</summary>
    public Duration Spacing { get; init; }

    public Duration Offset { get; init; }

    public Duration? Deadline { get; init; }

    public int Class { get; init; }

    public Location Location { get; init; }
}
