namespace CompDse.Traces;

/// <summary>One end of a channel as a mode knows it: a process on a host, or an endpoint, which has no host.</summary>
internal readonly record struct TracedPeer(string Name, string? Host);

/// <summary>A channel as a mode knows it, with the path of its first message if both its ends are processes.</summary>
internal sealed record TracedChannel(TracedPeer Source, TracedPeer Target, MessagePath? Path)
{
    /// <summary>As in <see cref="ITraceFacts.MessageTimes"/>.</summary>
    public List<long> Times { get; } = [];
}

/// <summary>
/// A process in one mode. Its events' channels are indices into the mode's, and its times are nanoseconds.
/// </summary>
/// <param name="Peer">Who it is.</param>
/// <param name="Events">Its sequence.</param>
/// <param name="Running">How long it ran within the mode.</param>
/// <param name="Ready">How long it was in the run queue.</param>
/// <param name="Unexplained">See <see cref="Waits.Unexplained"/>.</param>
/// <param name="TakesAsTheyCome">See <see cref="Waits.TakesAsTheyCome"/>.</param>
internal sealed record DerivedProcess(
    TracedPeer Peer,
    WorkloadEvent[] Events,
    long Running,
    long Ready,
    long Unexplained,
    int TakesAsTheyCome
);

/// <summary>
/// A mode's events, before the processes and channels of all modes are given their common names and numbers.
/// </summary>
internal sealed class DerivedMode
{
    /// <summary>The endpoint of messages that have neither a counterpart nor an address.</summary>
    private const string Unaddressed = "untraced";

    private readonly Dictionary<(int Source, int Target), int> _channelIndex = [];

    /// <param name="mode">Its recordings.</param>
    /// <param name="platform">What they show of delays.</param>
    public DerivedMode(TracedMode mode, PlatformDerivation platform)
    {
        Name = mode.Name;
        Span = mode.Span;
        var events = new List<WorkloadEvent[]>();
        var waits = new List<(long Unexplained, int TakesAsTheyCome)>();
        SideBySide.Run(
            () =>
                events.AddRange(
                    mode.Processes.Select(
                        (process, index) =>
                            new EventSequence(
                                mode,
                                process,
                                call => ChannelOf(mode, index, call),
                                (channel, time) => Channels[channel].Times.Add(time)
                            ).Build()
                    )
                ),
            () => waits.AddRange(WaitsOf(mode, platform))
        );
        Processes =
        [
            .. mode.Processes.Select(
                (process, index) =>
                    new DerivedProcess(
                        new(process.Name, process.Host.Name),
                        events[index],
                        process.Timeline.Running(Span.Start, Span.End),
                        process.Timeline.Ready(Span.Start, Span.End),
                        waits[index].Unexplained,
                        waits[index].TakesAsTheyCome
                    )
            ),
        ];
    }

    public string Name { get; }

    public Period Span { get; }

    public List<DerivedProcess> Processes { get; }

    public List<TracedChannel> Channels { get; } = [];

    private static IEnumerable<(long Unexplained, int TakesAsTheyCome)> WaitsOf(
        TracedMode mode,
        PlatformDerivation platform
    )
    {
        var delays = platform.UsualDelays();
        var timerLatencies = mode.Hosts.ToDictionary(host => host, host => platform.UsualTimerLatency(host.Name));
        foreach (var process in mode.Processes)
        {
            long DelayFrom(int sender) =>
                delays.GetValueOrDefault((mode.Processes[sender].Host.Name, process.Host.Name));
            var waits = new Waits(mode, process);
            yield return (waits.Unexplained(DelayFrom, timerLatencies[process.Host]), waits.TakesAsTheyCome());
        }
    }

    private static TracedPeer Peer(TracedMode mode, int end) =>
        end >= 0
            ? new(mode.Processes[end].Name, mode.Processes[end].Host.Name)
            : new(mode.Vocabulary.NameAt(~end) ?? Unaddressed, null);

    // A channel's ends are process indices, or the complements of endpoints' addresses.
    private int ChannelOf(TracedMode mode, int process, in Call call)
    {
        var paired = call.Pairing == Pairing.Paired;
        var peer = paired ? call.Partner.Process : ~call.PeerAddress;
        var ends = call.Class == CallClass.Send ? (Source: process, Target: peer) : (Source: peer, Target: process);
        if (_channelIndex.TryGetValue(ends, out var channel))
            return channel;

        var path = paired
            ? DelaySamples.PathOf(mode, call.Class == CallClass.Send ? mode[call.Partner].Partner : call.Partner)
            : default(MessagePath?);
        Channels.Add(new(Peer(mode, ends.Source), Peer(mode, ends.Target), path));
        return _channelIndex[ends] = Channels.Count - 1;
    }
}
