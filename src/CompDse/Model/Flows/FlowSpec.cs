using System.Collections.Immutable;

namespace CompDse;

/// <summary>What releases the messages of a flow.</summary>
internal enum FlowKind
{
    Periodic,
    Sporadic,
    RequestReply,
}

/// <summary>A receiver of a flow.</summary>
/// <param name="Target">The node that receives.</param>
/// <param name="Path">The nodes after the source on a static route, or null for the network's own route.</param>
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

    /// <summary>The time between the frames of a burst, or the processing time before an answer.</summary>
    public Duration Spacing { get; init; }

    public Duration Offset { get; init; }

    public Duration? Deadline { get; init; }

    public int Class { get; init; }

    /// <summary>The line that declares the flow, if it was read from a file.</summary>
    public Location Location { get; init; }
}
