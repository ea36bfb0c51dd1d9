using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// What the software does, free of any platform: processes, the channels between them, and their events in each mode.
/// </summary>
public sealed class Workload
{
    private readonly Dictionary<string, int> _peerIndex;
    private readonly Dictionary<Channel, int> _channelIndex;
    private readonly Lazy<ModeEvents>[] _events;

    /// <param name="processes">In any order.</param>
    /// <param name="endpoints">In any order.</param>
    /// <param name="channels">In any order; each with the switch that carried it in the trace, if any.</param>
    /// <param name="modes">In any order.</param>
    /// <param name="events">
    /// Called when a mode is first needed. Its indices are those of the workload passed to it.
    /// </param>
    internal Workload(
        IEnumerable<string> processes,
        IEnumerable<string> endpoints,
        IEnumerable<(string Source, string Target, string? Via)> channels,
        IEnumerable<string> modes,
        Func<Workload, Mode, ModeEvents> events
    )
    {
        Processes = [.. processes.Order(StringComparer.Ordinal).Select(Process.Named)];
        Endpoints = [.. endpoints.Order(StringComparer.Ordinal).Select(Endpoint.Named)];
        Modes = [.. modes.Order(StringComparer.Ordinal).Select(Mode.Named)];
        _peerIndex = Processes
            .Select((process, i) => (process.Name, i))
            .Concat(Endpoints.Select((endpoint, i) => (endpoint.Name, ~i)))
            .ToDictionary();

        var ordered = channels
            .OrderBy(channel => channel.Source, StringComparer.Ordinal)
            .ThenBy(channel => channel.Target, StringComparer.Ordinal);
        Wiring =
        [
            .. ordered.Select(channel => new ChannelWiring(
                _peerIndex[channel.Source],
                _peerIndex[channel.Target],
                channel.Via
            )),
        ];
        Channels = [.. Wiring.Select(ends => Channel.Between(PeerAt(ends.Source), PeerAt(ends.Target)))];
        _channelIndex = Channels.Index().ToDictionary(channel => channel.Item, channel => channel.Index);
        _events = [.. Modes.Select(mode => new Lazy<ModeEvents>(() => events(this, mode)))];
    }

    /// <summary>The processes of all modes, in ordinal order of names.</summary>
    public IReadOnlyList<Process> Processes { get; }

    /// <summary>The untraced endpoints, in ordinal order of names.</summary>
    public IReadOnlyList<Endpoint> Endpoints { get; }

    /// <summary>The channels of all modes, ordered by source and target.</summary>
    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>The modes, in ordinal order of names.</summary>
    public IReadOnlyList<Mode> Modes { get; }

    internal ImmutableArray<ChannelWiring> Wiring { get; }

    /// <summary>What is known of the trace that the workload was derived from, if it was.</summary>
    internal ITraceFacts? Trace { get; set; }

    /// <summary>A workload written by hand, with one behaviour for each process and mode.</summary>
    public static Workload Of(params IEnumerable<Behaviour> behaviours) =>
        HandWrittenWorkload.Assemble([.. behaviours]);

    /// <summary>
    /// A design that has this workload on <paramref name="platform"/>, in its first mode, with no process mapped yet.
    /// </summary>
    public Design On(Platform platform) => new(this, platform);

    internal ModeEvents EventsOf(int mode) => _events[mode].Value;

    internal Peer PeerAt(int index) => index >= 0 ? Processes[index] : Endpoints[~index];

    internal int IndexOf(Process process) =>
        _peerIndex.GetValueOrDefault(process.Name, -1) is >= 0 and var index
            ? index
            : throw Spelling.Unknown("process", process.Name, Processes.Select(known => known.Name));

    internal int IndexOf(Endpoint endpoint) =>
        _peerIndex.GetValueOrDefault(endpoint.Name) is < 0 and var index
            ? ~index
            : throw Spelling.Unknown("endpoint", endpoint.Name, Endpoints.Select(known => known.Name));

    internal int IndexOf(Channel channel) =>
        _channelIndex.TryGetValue(channel, out var index)
            ? index
            : throw Spelling.Unknown("channel", channel.ToString(), Channels.Select(known => known.ToString()));

    internal int IndexOf(Mode mode)
    {
        for (var index = 0; index < Modes.Count; index++)
        {
            if (Modes[index] == mode)
                return index;
        }

        throw Spelling.Unknown("mode", mode.Name, Modes.Select(known => known.Name));
    }
}

/// <summary>A channel's ends: the index of a process, or the bitwise complement of an endpoint's index.</summary>
/// <param name="Source">The writer.</param>
/// <param name="Target">The reader.</param>
/// <param name="Via">
/// The switch that carried the channel in the trace, which it keeps as long as both its hosts are linked to it.
/// </param>
internal readonly record struct ChannelWiring(int Source, int Target, string? Via);
