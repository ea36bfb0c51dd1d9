namespace CompDse.Traces;

/// <summary>One end of a channel as a mode knows it: a process on a host, or an endpoint, which has no host.</summary>
internal readonly record struct TracedPeer(string Name, string? Host);

/// <summary>A channel as a mode knows it, with the path of its first message if both its ends are processes.</summary>
internal sealed record TracedChannel(TracedPeer Source, TracedPeer Target, MessagePath? Path)
{
    /// <summary>
    /// The time of each message, in picoseconds from the mode's start, for <see cref="ITraceFacts.MessageTimes"/>.
    /// </summary>
    public List<long> Times { get; } = [];
}
