namespace CompDse;

/// <summary>Finds where the results of one design depend on something that its trace could not show.</summary>
internal sealed partial class TraceAssumptions
{
    /// <summary>Below this share of the traced time, waits that the model lacks do not matter.</summary>
    private const double NotableShare = 0.1;

    private const string MissingWaits =
        "the model lacks waits of {0} that took over a tenth of the trace. "
        + "See 'compdse validate', and add trace points for them.";

    private const string ReplayedOrder =
        "{0} took messages as they came, but this design replays their traced order, which may add waits. "
        + "Try the order 'relaxed'.";

    private const string InferredDependencies =
        "{0} took messages as they came, and what depends on each was inferred. Compare with the order 'traced'.";

    private const string AssumedBalancing =
        "{0} was traced on one core, so how its kernel balances several is assumed. "
        + "Try 'pack' and 'pull', or trace it on two.";

    private const string AssumedFrequency =
        "the frequency of {0} was assumed, and this design depends on it. "
        + "Give the clock in percent, or derive again with the frequency. A folder of traces has it in host.json.";

    private const string UnknownDelay =
        "no traced message showed the delay of {0}, so it counts as zero. Set it if you know it.";

    private readonly Design _design;
    private readonly Design _traced;
    private readonly ModelOutline _outline;

    /// <summary>The indices of the processes that run in the design's mode, in ascending order.</summary>
    private readonly List<int> _processes;

    private TraceAssumptions(Design design, Design traced, ModelOutline outline)
    {
        _design = design;
        _traced = traced;
        _outline = outline;

        var allProcesses = Enumerable.Range(0, design.Workload.Processes.Count);
        _processes = [.. allProcesses.Where(process => design.Events.ByProcess[process] is not null)];
    }

    private bool HasAddedTasks { get; init; }

    private List<HostConnection> TopicConnections { get; init; } = [];

    /// <summary>A workload that was written by hand has no trace, and so no assumptions.</summary>
    public static List<DesignRemark> Of(Design design)
    {
        var basis = design.Workload.Origin;
        if (basis.Trace is not { } trace)
            return [];

        // A model file of tasks alone that keeps nothing of a trace was written by hand too.
        var hasOnlyTasks = !basis.TaskSet.IsEmpty && !basis.TaskGraphOf(design.ModeIndex).IsReplayed.Contains(true);
        if (hasOnlyTasks && !trace.IsTraced(design.Mode))
            return [];

        // The tasks that were added to a traced model were not traced, so most assumptions are those of the rest.
        var assumptions = new TraceAssumptions(design.MovedTo(basis), trace.AsTraced.In(design.Mode), trace.Outline)
        {
            HasAddedTasks = basis != design.Workload,
            TopicConnections = [.. TopicConnectionsOf(design)],
        };
        return
        [
            .. assumptions.AboutWaits(),
            .. assumptions.AboutMessageOrder(),
            .. assumptions.AboutSharedMemory(),
            .. assumptions.AboutHosts(),
            .. UnknownWakeCosts.Of(assumptions._design, trace.Outline),
            .. assumptions.AboutDelays(),
        ];
    }

    /// <summary>Whether anything may happen at another time under a design of a traced model than it did.</summary>
    public static bool DiffersFromTrace(Design design)
    {
        var basis = design.Workload.Origin;
        var trace = basis.Trace!;
        return basis != design.Workload
            || !new TraceAssumptions(design, trace.AsTraced.In(design.Mode), trace.Outline).IsTimedAsTraced();
    }

    /// <summary>The hosts at the ends of each link of a topic between two processes that have hosts.</summary>
    private static IEnumerable<HostConnection> TopicConnectionsOf(Design design)
    {
        if (design.Workload.TaskSet.IsEmpty)
            yield break;

        var graph = design.TaskGraph;
        var processes = design.Workload.Processes;
        foreach (var link in graph.Links.Skip(design.Workload.Channels.Count))
        {
            var writer = processes[link.SourceProcess];
            var reader = processes[graph.Inboxes[link.Inbox].Process];
            if (writer != reader && design.HostOf(writer) is { } from && design.HostOf(reader) is { } to)
                yield return new(from.Name, to.Name, Via: null);
        }
    }

    /// <summary>The values of a platform that affect timing, in a form that can be compared.</summary>
    private static IEnumerable<object> TimingValues(Platform platform)
    {
        foreach (var host in platform.HostSpecs)
            yield return (host.DescribeCores(), host.Scheduler, host.LocalDelay, host.ContextSwitch);
        foreach (var spec in platform.SwitchSpecs)
            yield return (spec.Delay, spec.Bandwidth, spec.Model);
    }

    private static bool UsesDefaultBalancing(HostSpec host)
    {
        if (host.Scheduler.Kind != SchedulerKind.Fair || host.Cores.Length <= 1)
            return false;

        var scheduler = host.Scheduler.Spec;
        return scheduler.Packing == SchedulerSpec.Fair.Packing
            && scheduler.PullsWhenIdle == SchedulerSpec.Fair.PullsWhenIdle;
    }

    private IEnumerable<DesignRemark> AboutWaits()
    {
        var tracedTime = _outline.Modes[_design.ModeIndex].Duration;
        foreach (var mapping in _outline.Mappings)
        {
            if (mapping.Mode == _design.Mode.Name && mapping.Unexplained > NotableShare * tracedTime)
                yield return new(MissingWaits, mapping.Process);
        }
    }

    private IEnumerable<DesignRemark> AboutMessageOrder()
    {
        if (IsTimedAsTraced())
            yield break;

        foreach (var process in _processes)
        {
            var entry = _outline.Processes[process];
            if (!entry.TakesAsTheyCome)
                continue;

            // A process that only consumes has no messages whose dependencies could be inferred wrongly.
            if (!_design.IsRelaxed(process))
                yield return new(ReplayedOrder, entry.Name);
            else if (SendsMessages(process))
                yield return new(InferredDependencies, entry.Name);
        }
    }

    private IEnumerable<DesignRemark> AboutHosts()
    {
        foreach (var process in _processes)
        {
            // A process may have moved from its origin, and its present host may be new and so not in the trace.
            var host = HostOf(process);
            if (TracedHost(_traced.HostNameOf(process)) is not { } origin)
                continue;

            var hostAsTraced = TracedHost(host.Name);
            if (UsesDefaultBalancing(host) && hostAsTraced is { CoreHertz.Length: 1 })
                yield return new(AssumedBalancing, host.Name);

            // An assumed frequency cancels out while a process stays on its host and the clock is a percentage.
            var dependsOnFrequency = host.Name != origin.Name || host.Clock.Absolute is not null;
            if (!dependsOnFrequency)
                continue;

            if (origin.IsFrequencyAssumed)
                yield return new(AssumedFrequency, origin.Name);
            else if (hostAsTraced is { IsFrequencyAssumed: true })
                yield return new(AssumedFrequency, hostAsTraced.Name);
        }
    }

    private IEnumerable<DesignRemark> AboutDelays()
    {
        foreach (var connection in UsedConnections().Distinct())
        {
            if (connection.FromHost == connection.ToHost)
            {
                if (HasUnknownLocalDelay(connection.FromHost))
                    yield return new(UnknownDelay, connection.FromHost);
                continue;
            }

            foreach (var spec in SwitchesOn(connection).Where(HasUnknownDelay))
                yield return new(UnknownDelay, spec.Name);
        }
    }

    private bool IsTimedAsTraced()
    {
        var endpoints = Enumerable.Range(0, _design.Workload.Endpoints.Count);
        return !HasAddedTasks
            && _design.Timing.BehavesAs(_traced.Timing)
            && _processes.TrueForAll(RunsAsTraced)
            && endpoints.All(endpoint => _design.DelayFactorOf(endpoint) == 1)
            && TimingValues(_design.Platform).SequenceEqual(TimingValues(_traced.Platform));
    }

    private bool RunsAsTraced(int process) =>
        _design.HostNameOf(process) == _traced.HostNameOf(process)
        && _design.SettingsOf(process) == _traced.SettingsOf(process);

    private bool SendsMessages(int process) =>
        Array.Exists(_design.Events.ByProcess[process]!, workloadEvent => workloadEvent.Kind == EventKind.Write);

    private HostSpec HostOf(int process)
    {
        var index = _design.Platform.Topology.HostIndex(_design.HostNameOf(process)!);
        return _design.Platform.HostSpecs[index];
    }

    private HostEntry? TracedHost(string? name) => _outline.Hosts.Find(entry => entry.Name == name);

    /// <summary>The hosts at the ends of each channel or topic that carries messages between two processes.</summary>
    private IEnumerable<HostConnection> UsedConnections()
    {
        var script = Script.Of(_design);
        foreach (var (channel, wiring) in _design.Workload.Wiring.Index())
        {
            var isBetweenProcesses = wiring.Source >= 0 && _processes.BinarySearch(wiring.Target) >= 0;
            if (isBetweenProcesses && script.MessagesOn(channel) > 0)
                yield return new(HostOf(wiring.Source).Name, HostOf(wiring.Target).Name, wiring.Via);
        }

        foreach (var connection in TopicConnections)
            yield return connection;
    }

    private IEnumerable<SwitchSpec> SwitchesOn(HostConnection connection)
    {
        var topology = _design.Platform.Topology;
        var from = topology.HostIndex(connection.FromHost);
        var to = topology.HostIndex(connection.ToHost);
        var route = topology.Route(from, to, connection.Via) ?? [];
        return route.Select(hop => _design.Platform.SwitchSpecs[hop.Switch]);
    }

    private bool HasUnknownLocalDelay(string host) =>
        _design.Platform.Host(host).Spec.LocalDelay == Duration.Zero && TracedHost(host) is { LocalDelay: null };

    private bool HasUnknownDelay(SwitchSpec spec) =>
        spec is { Delay.TotalPicoseconds: 0, Bandwidth: null }
        && _outline.Switches.Exists(entry => entry.Name == spec.Name && entry.Delay is null);

    /// <summary>Two hosts that exchange messages, and the switch that the messages must cross, if any.</summary>
    private readonly record struct HostConnection(string FromHost, string ToHost, string? Via);
}
