namespace CompDse;

/// <summary>
/// Checks a design and resets the entities and buffers for it. It allocates only to grow a buffer or to throw.
/// </summary>
internal readonly ref struct DesignLoader(
    Design design,
    Script script,
    RunState state,
    Span<ProcessEntity> processes,
    Span<ChannelEntity> channels
)
{
    private const int None = ProcessEntity.None;

    private readonly Span<ProcessEntity> _processes = processes;
    private readonly Span<ChannelEntity> _channels = channels;

    /// <summary>The number of processes, with every worker of a pool.</summary>
    private int WorkerCount => state.HasJobs ? state.Jobs.WorkerCount : _processes.Length;

    public void Load()
    {
        state.ArrivalEntries = null;
        state.HasJobs = design.RunsAsJobs && !state.IgnoresTrackedMeasures;
        LoadHosts();
        LoadProcesses();
        if (state.HasJobs)
            new JobLoader(design, script, state).LoadWorkers(_processes);

        ReusedBuffer.EnsureLength(ref state.LastCores, WorkerCount);
        ResetFabric();
        LoadChannels();
        LoadEndpoints();
        SizeEventBuffers();
        if (state.HasJobs)
            new JobLoader(design, script, state).LoadTasksAndQueues(_channels);
    }

    /// <summary>
    /// The picoseconds that the loaded design would take if nothing overlapped. No time in its run can be later, except
    /// by the context switches of preemptions, for which the caller must leave room.
    /// </summary>
    public double SerialTime()
    {
        var timers = script.TimerDurations.Sum(duration => (double)duration);
        var overheadPerBurst = design.Platform.HostSpecs.Max(OverheadOf);
        var total = timers + (overheadPerBurst * script.Bursts.Length);

        foreach (var reply in script.EnvironmentMessages)
            total += reply.Delta * state.DelayFactors[_channels[reply.Channel].SourceEndpoint];

        for (var index = 0; index < _processes.Length; index++)
        {
            if (!script.TakesPart(index))
                continue;

            var host = _processes[index].Host;
            var slowestCore = state.Hosts[host].FirstCore + design.Platform.HostSpecs[host].Cores.Length - 1;
            total += WorkTime(index, slowestCore);
        }

        for (var index = 0; index < _channels.Length; index++)
        {
            var firstHop = _channels[index].FirstHop;
            total += state.Fabric.SerialTime(index, firstHop, script.MessagesOn(index), script.BytesByChannel[index]);
        }

        return total;
    }

    private static double OverheadOf(HostSpec host)
    {
        var scheduler = host.Scheduler.Spec;
        var latencies = (double)scheduler.WakeLatency + scheduler.TimerLatency;
        return latencies + host.ContextSwitch.TotalPicoseconds + (2.0 * scheduler.RemoteWakeCost);
    }

    /// <summary>The picoseconds that all the cycles of a process take on a core.</summary>
    private double WorkTime(int process, int core) =>
        script.CyclesByProcess[process] * _processes[process].Work * state.Cores[core].PicosecondsPerCycle;

    private void LoadHosts()
    {
        var hosts = design.Platform.HostSpecs;
        ReusedBuffer.EnsureLength(ref state.Hosts, hosts.Length);
        state.FollowsWakers = false;
        var nextCore = 0;
        for (var index = 0; index < hosts.Length; index++)
        {
            var host = hosts[index];
            var scheduler = host.Scheduler.Spec;
            var endCore = nextCore + host.ProcessorCount;
            state.Hosts[index] = new HostState
            {
                Index = index,
                Scheduler = scheduler.Kind,
                FirstCore = nextCore,
                EndCore = endCore,
                ContextSwitch = host.ContextSwitch.TotalPicoseconds,
                WakeLatency = scheduler.WakeLatency,
                TimerLatency = scheduler.TimerLatency,
                RemoteWakeCost = scheduler.RemoteWakeCost,
                FollowsWakers = host.ProcessorCount > 1 && (scheduler.RemoteWakeCost > 0 || scheduler.WakesInSync),
            };
            state.FollowsWakers |= state.Hosts[index].FollowsWakers;

            ReusedBuffer.EnsureLength(ref state.Cores, endCore);
            for (var processor = 0; processor < host.ProcessorCount; processor++)
            {
                var frequency = host.FrequencyOf(processor);
                state.Cores[nextCore] = new() { PicosecondsPerCycle = Picoseconds.PerCycle(frequency), Process = None };
                nextCore++;
            }
        }

        state.HostCount = hosts.Length;
        state.CoreCount = nextCore;
    }

    private void LoadProcesses()
    {
        for (var index = 0; index < _processes.Length; index++)
        {
            var settings = design.SettingsOf(index);
            _processes[index] = new ProcessEntity
            {
                Burst = script.FirstBurst[index],
                EndBurst = script.FirstBurst[index + 1],
                Host = None,
                Core = None,
                Work = settings.Work,
                Urgency = settings.Priority,
                Nice = (sbyte)settings.Nice,
                Affinity = new(settings.Affinity.Mask),
            };
            if (script.TakesPart(index))
                PlaceOnHost(index, ref state.Hosts[FindHostOf(index)]);
        }
    }

    private int FindHostOf(int process)
    {
        var name = design.HostNameOf(process);
        if (name is not null && design.Platform.Topology.TryFindHost(name, out var host))
            return host;

        var where = name is null ? "to no host" : $"to host '{name}', which is not in the platform,";
        throw new CompDseException(
            ErrorCode.UnmappedProcess,
            $"process '{design.Workload.Processes[process]}' is mapped {where} in mode '{design.Mode}'. "
                + "Give it a host with Map or MapAll, or with the option --map."
        );
    }

    private void PlaceOnHost(int index, ref HostState host)
    {
        ref var process = ref _processes[index];
        var spec = design.Platform.HostSpecs[host.Index];
        if (!process.Affinity.FitsIn(spec.Cores.Length))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"process '{design.Workload.Processes[index]}' has the affinity {design.SettingsOf(index).Affinity}, "
                    + $"but the last core of host '{design.HostNameOf(index)}' is {spec.Cores.Length - 1}. "
                    + "Change the affinity, or give the host more cores."
            );
        }

        // The kernel would notice the overflow too, but could not name the process.
        if (WorkTime(index, host.FirstCore) >= Picoseconds.Never)
        {
            throw Picoseconds.Overflow(
                $"the work of '{design.Workload.Processes[index]}' on host '{design.HostNameOf(index)}' would take"
            );
        }

        if (!spec.Accelerators.IsEmpty)
            process.Affinity = new(StepPlacement.OfProcess(spec, design.SettingsOf(index).Affinity));
        if (host.Scheduler == SchedulerKind.EarliestDeadline)
            process.Urgency = ProcessEntity.LeastUrgency;

        process.Host = host.Index;
        process.IndexOnHost = host.ProcessCount;
        host.ProcessCount++;
        host.HasAffinities |= !process.Affinity.AllowsAll;
    }

    private void ResetFabric()
    {
        state.Subjects = new(WorkerCount, state.HostCount);
        if (state.HasJobs)
            state.Fabric.Reset(state.Jobs.Queues.BytesBySlot, state.Subjects.FirstOfFabric, Limits.WaitingAtOnce);
        else
            state.Fabric.Reset(script.MessageBytes, state.Subjects.FirstOfFabric, script.MessageBytes.Length);
    }

    private void LoadChannels()
    {
        state.MessagesWithEvents = 0;
        for (var index = 0; index < _channels.Length; index++)
        {
            ref var channel = ref _channels[index];
            channel.FirstMessage = script.FirstMessage[index];
            channel.NextWritten = channel.FirstMessage;
            channel.NextRead = channel.FirstMessage;
            channel.Awaited = None;

            // A channel to or from an endpoint needs no route, as the endpoint's delay includes the network both ways.
            var isBetweenProcesses = channel.Source >= 0 && channel.Target >= 0 && script.TakesPart(channel.Target);
            var needsRoute = isBetweenProcesses && script.MessagesOn(index) > 0;
            channel.FirstHop = needsRoute ? AddRoute(index) : Hop.Constant(0);
            channel.IsToServer = needsRoute && script.Clients[channel.Target].Length > 0;
            if (channel.IsToServer || channel.FirstHop.Next != Hop.Last)
                state.MessagesWithEvents += script.MessagesOn(index);
        }
    }

    /// <summary>Finds the route of a channel between two processes, and returns its first hop.</summary>
    private Hop AddRoute(int channel)
    {
        var platform = design.Platform;
        var sourceHost = _processes[_channels[channel].Source].Host;
        var targetHost = _processes[_channels[channel].Target].Host;
        return HostRoutes.Add(
            platform,
            state.Fabric,
            channel,
            sourceHost,
            targetHost,
            design.Workload.Wiring[channel].Via
        )
            ?? throw HostRoutes.Missing(
                $"channel '{design.Workload.Channels[channel]}'",
                platform,
                sourceHost,
                targetHost
            );
    }

    private void LoadEndpoints()
    {
        state.InputTimeFactor = 1 / design.Timing.InputRate;
        var endpointCount = design.Workload.Endpoints.Count;
        ReusedBuffer.EnsureLength(ref state.DelayFactors, endpointCount);
        for (var endpoint = 0; endpoint < endpointCount; endpoint++)
            state.DelayFactors[endpoint] = design.DelayFactorOf(endpoint);
    }

    private void SizeEventBuffers()
    {
        // Each process, each host and each message with events has at most one event pending. The heap also reads one
        // entry past its last. A run with jobs plans only the ticks, and makes room for every other event as it comes.
        var eventsOfProcesses = state.HasJobs ? 0 : _processes.Length + state.MessagesWithEvents;
        state.PlannedEvents = eventsOfProcesses + state.HostCount + 1;
        ReusedBuffer.EnsureLength(ref state.PendingEvents, state.PlannedEvents);
        ReusedBuffer.EnsureLength(ref state.TournamentNodes, Tournament.LengthFor(state.CoreCount + state.HostCount));
        ReusedBuffer.EnsureLength(ref state.Arrivals, script.MessageBytes.Length);
        ReusedBuffer.EnsureLength(ref state.Timers, script.TimerDurations.Length);
    }
}
