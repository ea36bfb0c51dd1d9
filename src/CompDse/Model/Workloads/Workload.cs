using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// What the software does, free of any platform: processes, the channels between them, and their events or tasks in
/// each mode.
/// </summary>
public sealed class Workload
{
    /// <summary>For each name, the index of the process or the bitwise complement of the endpoint's index.</summary>
    private readonly Dictionary<string, int> _peerIndex = [];
    private readonly Dictionary<Channel, int> _channelIndex;
    private readonly Lazy<ModeEvents>[] _events;
    private readonly Lazy<TaskGraph>[] _taskGraphs;

    /// <param name="processes">The names of the processes, in any order.</param>
    /// <param name="endpoints">The names of the endpoints, in any order.</param>
    /// <param name="channels">
    /// The channels in any order, each with the switch that carried it in the trace, if any.
    /// </param>
    /// <param name="modes">The names of the modes, in any order.</param>
    /// <param name="events">
    /// Loads a mode's events when they are first needed. They must use the indices of the workload that is passed in.
    /// </param>
    /// <param name="tasks">
    /// The tasks, topics and chains, if there are any. A process that runs tasks is among the processes, and has an
    /// empty sequence of events in each mode of those tasks.
    /// </param>
    internal Workload(
        IEnumerable<string> processes,
        IEnumerable<string> endpoints,
        IEnumerable<(string Source, string Target, string? Via)> channels,
        IEnumerable<string> modes,
        Func<Workload, Mode, ModeEvents> events,
        TaskSet? tasks = null
    )
    {
        TaskSet = tasks ?? TaskSet.Empty;
        Processes = [.. processes.Order(StringComparer.Ordinal).Select(Process.Named)];
        Endpoints = [.. endpoints.Order(StringComparer.Ordinal).Select(Endpoint.Named)];
        Modes = [.. modes.Order(StringComparer.Ordinal).Select(Mode.Named)];

        foreach (var (index, process) in Processes.Index())
            _peerIndex.Add(process.Name, index);
        foreach (var (index, endpoint) in Endpoints.Index())
        {
            if (!_peerIndex.TryAdd(endpoint.Name, ~index))
                throw NamesTwoThings(endpoint.Name, "a process and an endpoint");
        }

        // A chain names its members, so a task must not have the name of a process other than its own.
        var shadowing = TaskSet.Tasks.FirstOrDefault(task =>
            task.Name != task.Process && _peerIndex.ContainsKey(task.Name)
        );
        if (shadowing is not null)
            throw NamesTwoThings(shadowing.Name, $"a task of '{shadowing.Process}' and another process or an endpoint");

        var wiring = channels
            .OrderBy(channel => channel.Source, StringComparer.Ordinal)
            .ThenBy(channel => channel.Target, StringComparer.Ordinal)
            .Select(channel => new ChannelWiring(_peerIndex[channel.Source], _peerIndex[channel.Target], channel.Via));
        Wiring = [.. wiring];
        Channels = [.. Wiring.Select(ends => Channel.Between(PeerAt(ends.Source), PeerAt(ends.Target)))];
        _channelIndex = Channels.Index().ToDictionary(channel => channel.Item, channel => channel.Index);
        _events = [.. Modes.Select(mode => new Lazy<ModeEvents>(() => events(this, mode)))];
        _taskGraphs = [.. Modes.Select((_, mode) => new Lazy<TaskGraph>(() => TaskGraphBuilder.Build(this, mode)))];
    }

    /// <summary>The processes of all modes, in ordinal order of names.</summary>
    public IReadOnlyList<Process> Processes { get; }

    /// <summary>The untraced endpoints, in ordinal order of names.</summary>
    public IReadOnlyList<Endpoint> Endpoints { get; }

    /// <summary>The channels of all modes, ordered by source and target.</summary>
    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>The modes, in ordinal order of names.</summary>
    public IReadOnlyList<Mode> Modes { get; }

    /// <summary>The tasks of all modes, in ordinal order of names.</summary>
    public IReadOnlyList<RealTimeTask> Tasks =>
        [.. TaskSet.Tasks.DistinctBy(task => task.Name).Select(task => new RealTimeTask(task))];

    internal TaskSet TaskSet { get; }

    /// <summary>
    /// The workload to which <see cref="Design.Add(RealTimeTask, Host)"/> added tasks to make this one.
    /// </summary>
    internal Workload? Basis { private get; init; }

    /// <summary>This workload as it was before any tasks were added.</summary>
    internal Workload Origin => Basis ?? this;

    /// <summary>
    /// The design that was traced, with any added tasks unmapped, or null for a workload written by hand.
    /// </summary>
    internal Design? AsTraced => Origin.Trace?.AsTraced.MovedTo(this);

    /// <summary>The ends of each channel as indices, in the order of <see cref="Channels"/>.</summary>
    internal ImmutableArray<ChannelWiring> Wiring { get; }

    /// <summary>What is known of the trace that the workload was derived from, if it was.</summary>
    internal ITraceFacts? Trace { get; set; }

    /// <summary>What affects timing and is not in the workload. If there is any, no deadline is proven.</summary>
    internal IReadOnlyList<UnmodelledEntry> Unmodelled => Origin.Trace?.Outline.Unmodelled ?? [];

    /// <summary>The names of the processes that stand for the load of other programs, and of their tasks.</summary>
    internal HashSet<string> BackgroundNames =>
        field ??= [
            .. TaskSet
                .Tasks.Where(task => task.Settings.IsBackground)
                .SelectMany(task => new[] { task.Process, task.Name }),
        ];

    internal ProcessGroups Groups => field ??= new(this, Origin.Trace?.Outline.Processes ?? []);

    /// <summary>A workload written by hand, with one behaviour for each process and mode.</summary>
    public static Workload Of(params IEnumerable<Behaviour> behaviours) =>
        HandWrittenWorkload.Assemble([.. behaviours], tasks: []);

    /// <summary>A workload of tasks.</summary>
    [OverloadResolutionPriority(-1)]
    public static Workload Of(params IEnumerable<RealTimeTask> tasks) => Of(tasks, behaviours: []);

    /// <summary>
    /// A workload of tasks and of processes that replay a behaviour. They communicate through topics.
    /// </summary>
    [OverloadResolutionPriority(-2)]
    public static Workload Of(IEnumerable<RealTimeTask> tasks, params IEnumerable<Behaviour> behaviours) =>
        HandWrittenWorkload.Assemble([.. behaviours], [.. tasks.Select(task => task.Spec)]);

    /// <summary>
    /// A design that has this workload on <paramref name="platform"/>, in its first mode, with no process mapped yet.
    /// </summary>
    public Design On(Platform platform) => new(this, platform);

    internal ModeEvents EventsOf(int mode) => _events[mode].Value;

    internal TaskGraph TaskGraphOf(int mode) => _taskGraphs[mode].Value;

    /// <summary>The start of a mode's events: an empty sequence for each process that runs tasks in it.</summary>
    internal WorkloadEvent[]?[] EventsOfTaskProcesses(Mode mode)
    {
        var sequences = new WorkloadEvent[]?[Processes.Count];
        foreach (var task in TaskSet.Tasks.Where(task => task.IsIn(mode)))
            sequences[_peerIndex[task.Process]] = [];
        return sequences;
    }

    /// <summary>For each process, whether it runs the bodies of tasks in a mode, and so replays no events.</summary>
    internal bool[] RunsTasksIn(Mode mode)
    {
        var runsTasks = new bool[Processes.Count];
        foreach (var task in TaskSet.Tasks.Where(task => task.IsIn(mode) && task.Release != ReleaseKind.Timer))
            runsTasks[_peerIndex[task.Process]] = true;
        return runsTasks;
    }

    /// <summary>The picoseconds for which a mode was traced, or null if it was not.</summary>
    internal long? TracedDuration(int mode)
    {
        var traced = Origin.Trace?.Outline.Modes[mode].Duration;
        return traced > 0 ? traced : null;
    }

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

    private static CompDseException NamesTwoThings(string name, string things) =>
        new(ErrorCode.DuplicateName, $"'{name}' names both {things}. Rename one of them.");
}

/// <summary>A channel's ends: the index of a process, or the bitwise complement of an endpoint's index.</summary>
/// <param name="Source">The writer.</param>
/// <param name="Target">The reader.</param>
/// <param name="Via">
/// The switch that carried the channel in the trace, which it keeps as long as both its hosts are linked to it.
/// </param>
internal readonly record struct ChannelWiring(int Source, int Target, string? Via);
