using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// What the software does, free of any platform: processes, the channels between them, and their events in each mode.
/// </summary>
public sealed class Workload
{
    /// <summary>For each name, the index of the process or the bitwise complement of the endpoint's index.</summary>
    private readonly Dictionary<string, int> _peerIndex = [];
    private readonly Dictionary<Channel, int> _channelIndex;
    private readonly Lazy<ModeEvents>[] _events;

    /// <param name="processes">The names of the processes, in any order.</param>
    /// <param name="endpoints">The names of the endpoints, in any order.</param>
    /// <param name="channels">
    /// The channels in any order, each with the switch that carried it in the trace, if any.
    /// </param>
    /// <param name="modes">The names of the modes, in any order.</param>
    /// <param name="events">
    /// Loads a mode's events when they are first needed. They must use the indices of the workload that is passed in.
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

        foreach (var (index, process) in Processes.Index())
            _peerIndex.Add(process.Name, index);
        foreach (var (index, endpoint) in Endpoints.Index())
            _peerIndex.Add(endpoint.Name, ~index);

        var wiring = channels
            .OrderBy(channel => channel.Source, StringComparer.Ordinal)
            .ThenBy(channel => channel.Target, StringComparer.Ordinal)
            .Select(channel => new ChannelWiring(_peerIndex[channel.Source], _peerIndex[channel.Target], channel.Via));
        Wiring = [.. wiring];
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

    /// <summary>The ends of each channel as indices, in the order of <see cref="Channels"/>.</summary>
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

    /// <summary>The process or endpoint at one end of a <see cref="ChannelWiring"/>.</summary>
    internal Peer PeerAt(int index) => index >= 0 ? Processes[index] : Endpoints[~index];

    internal int IndexOf(Process process)
    {
        if (!_peerIndex.TryGetValue(process.Name, out var index) || index < 0)
            throw Spelling.Unknown("process", process.Name, Processes.Select(known => known.Name));

        return index;
    }

    internal int IndexOf(Endpoint endpoint)
    {
        if (!_peerIndex.TryGetValue(endpoint.Name, out var index) || index >= 0)
            throw Spelling.Unknown("endpoint", endpoint.Name, Endpoints.Select(known => known.Name));

        return ~index;
    }

    internal int IndexOf(Channel channel)
    {
        if (!_channelIndex.TryGetValue(channel, out var index))
            throw Spelling.Unknown("channel", channel.ToString(), Channels.Select(known => known.ToString()));

        return index;
    }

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
