namespace CompDse.Traces;

/// <summary>One end of a channel as a mode knows it: a process on a host, or an endpoint, which has no host.</summary>
internal readonly record struct TracedPeer(string Name, string? Host);

/// <summary>A channel as a mode knows it, with the path of its first message if both its ends are processes.</summary>
internal sealed record TracedChannel(TracedPeer Source, TracedPeer Target, MessagePath? Path);

/// <summary>A mode's events, before the processes and channels of all modes are given their common names and numbers.</summary>
internal sealed class DerivedMode
{
    /// <summary>The endpoint of messages that have neither a counterpart nor an address.</summary>
    private const string Unaddressed = "untraced";

    private readonly Dictionary<(int Source, int Target), int> _channelIndex = [];

    public DerivedMode(TracedMode mode)
    {
        (Name, Span) = (mode.Name, mode.Span);
        foreach (var (index, process) in mode.Processes.Index())
            Processes.Add((new(process.Name, process.Host.Name), new EventSequence(mode, process, call => ChannelOf(mode, index, call)).Build()));
    }

    public string Name { get; }

    public Period Span { get; }

    /// <summary>The events' channels are indices into <see cref="Channels"/>.</summary>
    public List<(TracedPeer Process, WorkloadEvent[] Events)> Processes { get; } = [];

    public List<TracedChannel> Channels { get; } = [];

    private static TracedPeer Peer(TracedMode mode, int end) => end >= 0
        ? new(mode.Processes[end].Name, mode.Processes[end].Host.Name)
        : new(mode.Vocabulary.AddressAt(~end)?.ToString() ?? Unaddressed, null);

    // A channel's ends are process indices, or the complements of endpoints' addresses.
    private int ChannelOf(TracedMode mode, int process, in Call call)
    {
        var paired = call.Pairing == Pairing.Paired;
        var peer = paired ? call.Partner.Process : ~call.PeerAddress;
        var ends = call.Class == CallClass.Send ? (Source: process, Target: peer) : (Source: peer, Target: process);
        if (_channelIndex.TryGetValue(ends, out var channel))
            return channel;

        var path = paired ? DelaySamples.PathOf(mode, call.Class == CallClass.Send ? mode[call.Partner].Partner : call.Partner) : default(MessagePath?);
        Channels.Add(new(Peer(mode, ends.Source), Peer(mode, ends.Target), path));
        return _channelIndex[ends] = Channels.Count - 1;
    }
}
