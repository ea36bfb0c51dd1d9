namespace CompDse;

/// <summary>
/// Messages that one node sends again and again. A message that exceeds a frame is a burst of frames. Every method
/// returns a new flow.
/// </summary>
public sealed partial class Flow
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
    /// from the first frame to the last.
    /// </summary>
    public static Flow Burst(string name, Node source, DataSize size, Duration period, Duration spacing)
    {
        var periodic = Periodic(name, source, size, period);
        return new(periodic.Spec with { Spacing = spacing.NotNegative($"the spacing of flow '{name}'") });
    }

    /// <summary>
    /// A message at any time, but at least <paramref name="gap"/> after the message before, as on a virtual link of
    /// AFDX.
    /// </summary>
    public static Flow Sporadic(string name, Node source, DataSize size, Duration gap) =>
        Of(FlowKind.Sporadic, name, source, size, gap);

    /// <summary>
    /// A transfer as in TFTP: in every period the client asks for a file, and acknowledges each block of 512 bytes
    /// before it gets the next. A period in which the transfer before is still going on is skipped. Its receptions are
    /// of <c>NAME.request</c>, <c>NAME.data</c> and <c>NAME.ack</c>.
    /// </summary>
    /// <param name="name">The name.</param>
    /// <param name="client">The node that asks.</param>
    /// <param name="server">The node that has the file.</param>
    /// <param name="size">The size of the file.</param>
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
    public Flow To(params IEnumerable<Node> targets)
    {
        var routes = targets.Select(target => new FlowRoute(target, Path: null));
        return new(Spec with { Routes = Spec.Routes.AddRange(routes) });
    }

    /// <summary>Adds a receiver on a static route: the nodes after the source, of which it is the last.</summary>
    public Flow Along(params IEnumerable<Node> path) => new(Spec with { Routes = Spec.Routes.Add(StaticRoute(path)) });

    /// <summary>The longest latency that each of its receptions may have.</summary>
    public Flow WithDeadline(Duration deadline) =>
        new(Spec with { Deadline = deadline.NotNegative($"the deadline of flow '{Name}'") });

    /// <summary>The frame offset: the time from its node's start to its first message.</summary>
    public Flow WithOffset(Duration offset) =>
        new(Spec with { Offset = offset.NotNegative($"the offset of flow '{Name}'") });

    /// <summary>Its priority, as in IEEE 802.1Q: from 0, the default, to 7, the most urgent.</summary>
    public Flow WithTrafficClass(int trafficClass) => new(Spec with { Class = CheckedClass(trafficClass) });

    /// <summary>The size of its smallest messages. Runs use the largest, and the upper bound allows for both.</summary>
    public Flow WithLeastSize(DataSize size)
    {
        if (size.TotalBytes < 0 || size > Spec.Size)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the least size of flow '{Name}' cannot be {size}. Give from zero to {Spec.Size}."
            );
        }

        return new(Spec with { LeastSize = size });
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal static int CheckedClass(int trafficClass)
    {
        if (trafficClass is < 0 or >= RouteTable.ClassCount)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"there is no traffic class {trafficClass}. Give 0 to 7 (most urgent)."
            );
        }

        return trafficClass;
    }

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

        if (size.TotalBytes is < 0 or > Limits.BytesInAFlowsMessage)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"flow '{name}' cannot have a size of {size}. Give it 0 to {Limits.BytesInAFlowsMessage} bytes."
            );
        }

        return new(new(kind, Names.Checked(name, "flow"), source, size, LeastSize: size, period));
    }

    private FlowRoute StaticRoute(IEnumerable<Node> path)
    {
        var nodes = path.ToList();
        if (nodes.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.NoRoute,
                $"a route of flow '{Name}' is empty. Name the nodes after its source, up to the receiver."
            );
        }

        return new(Target: nodes[^1], nodes);
    }
}
