using static CompDse.RunState;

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
    private readonly Span<ProcessEntity> _processes = processes;
    private readonly Span<ChannelEntity> _channels = channels;

    public void Load()
    {
        state.Entries = null;
        state.Queued.Clear();
        LoadHosts();
        LoadProcesses();
        state.Forwarded = LoadChannels();

        // A process has at most one event pending, and so has a host, and a message whose way takes events of its own.
        Reserve(
            ref state.Pending,
            state.OtherEvents = _processes.Length + design.Platform.HostSpecs.Length + state.Forwarded + 1
        );
        Reserve(ref state.Seats, Tournament.LengthFor(state.CoreCount + state.HostCount));
        Reserve(ref state.Arrivals, script.MessageBytes.Length);
        Reserve(ref state.Timers, script.TimerDurations.Length);
        Reserve(ref state.DelayFactors, design.Workload.Endpoints.Count);
        for (var endpoint = 0; endpoint < design.Workload.Endpoints.Count; endpoint++)
            state.DelayFactors[endpoint] = design.DelayFactorOf(endpoint);
    }

    /// <summary>
    /// After <see cref="Load"/>, the picoseconds that the run would take if nothing overlapped. No time in it can be
    /// later.
    /// </summary>
    public double SerialTime()
    {
        // Preemptions add further context switches, for which the caller leaves room.
        var overhead = design.Platform.HostSpecs.Max(host =>
            (double)host.ContextSwitch.TotalPicoseconds
            + host.Scheduler.Spec.WakeLatency
            + host.Scheduler.Spec.TimerLatency
        );
        var total = script.TimerDurations.Sum(duration => (double)duration) + (overhead * script.Steps.Length);
        foreach (var reply in script.EnvironmentMessages)
            total += reply.Delta * state.DelayFactors[~_channels[reply.Channel].Source];
        for (var index = 0; index < _processes.Length; index++)
        {
            if (script.TakesPart(index))
            {
                total +=
                    script.CyclesByProcess[index]
                    * _processes[index].Work
                    * state.Cores[state.Hosts[_processes[index].Host].EndCore - 1].Pace;
            }
        }

        for (var index = 0; index < _channels.Length; index++)
        {
            if (_channels[index].Hop.Next == Hop.Queued)
            {
                total += state.Queued.SerialTime(
                    _channels[index].FirstStage,
                    script.MessagesOn(index),
                    script.BytesByChannel[index]
                );
            }
            for (var hop = _channels[index].Hop; ; hop = state.Hops[hop.Next])
            {
                total +=
                    ((double)hop.Delay * script.MessagesOn(index))
                    + (hop.PicosecondsPerByte * script.BytesByChannel[index]);
                if (hop.Next < 0)
                    break;
            }
        }

        return total;
    }

    private void LoadHosts()
    {
        var hosts = design.Platform.HostSpecs;
        var core = 0;
        Reserve(ref state.Hosts, hosts.Length);
        for (var index = 0; index < hosts.Length; index++)
        {
            var scheduler = hosts[index].Scheduler.Spec;
            var cores = hosts[index].Cores;
            state.Hosts[index] = new HostState
            {
                Scheduler = scheduler.Kind,
                Quantum = scheduler.Kind == SchedulerKind.RoundRobin ? scheduler.Slice : Picoseconds.Never,
                Slice = scheduler.Slice,
                Tick = scheduler.Tick,
                NextTick = scheduler.Kind == SchedulerKind.Fair ? scheduler.Phase % scheduler.Tick : 0,
                Packing = scheduler.Packing,
                PullsWhenIdle = scheduler.PullsWhenIdle,
                WakeLatency = scheduler.WakeLatency,
                TimerLatency = scheduler.TimerLatency,
                ContextSwitch = hosts[index].ContextSwitch.TotalPicoseconds,
                FirstCore = core,
                EndCore = core + cores.Length,
                IdleCores = cores.Length,
                FirstReady = ProcessEntity.None,
            };
            Reserve(ref state.Cores, core + cores.Length);
            Reserve(ref state.Queues, core + cores.Length);
            foreach (var frequency in cores)
            {
                state.Queues[core] = new FairQueue { Current = ProcessEntity.None, First = ProcessEntity.None };
                state.Cores[core++] = new CoreState
                {
                    Pace = Picoseconds.PerCycle(frequency),
                    Process = ProcessEntity.None,
                };
            }
        }

        state.HostCount = hosts.Length;
        state.CoreCount = core;
        Reserve(ref state.Idle, (core / 64) + 1);
        state.Idle.AsSpan().Fill(ulong.MaxValue);
    }

    private void LoadProcesses()
    {
        Reserve(ref state.Tasks, _processes.Length);
        for (var index = 0; index < _processes.Length; index++)
        {
            var settings = design.SettingsOf(index);
            double weight = NiceWeights.Of(settings.Nice);
            state.Tasks[index] = new FairTask
            {
                Weight = weight,
                Cost = NiceWeights.Usual / weight,
                Core = ProcessEntity.None,
            };
            _processes[index] = new ProcessEntity
            {
                Step = script.FirstStep[index],
                EndStep = script.FirstStep[index + 1],
                Host = script.TakesPart(index) ? HostOf(index) : ProcessEntity.None,
                Core = ProcessEntity.None,
                Work = settings.Work,
                Priority = settings.Priority,
                Affinity = settings.Affinity.Mask,
            };
            if (script.TakesPart(index))
                Place(index, ref state.Hosts[_processes[index].Host]);
        }
    }

    private void Place(int index, ref HostState host)
    {
        var mask = _processes[index].Affinity;
        var cores = host.EndCore - host.FirstCore;
        host.Processes++;
        host.HasAffinities |= mask != 0;
        if (cores < 64 && mask >> cores != 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"process '{design.Workload.Processes[index]}' has the affinity {design.SettingsOf(index).Affinity}, but the last core of host "
                    + $"'{design.HostNameOf(index)}' is {cores - 1}. Change the affinity, or give the host more cores."
            );
        }

        // The kernel would notice too, but could not name the process.
        if (
            script.CyclesByProcess[index] * _processes[index].Work * state.Cores[host.FirstCore].Pace
            >= Picoseconds.Never
        )
        {
            throw Picoseconds.Overflow(
                $"the work of '{design.Workload.Processes[index]}' on host '{design.HostNameOf(index)}' would take"
            );
        }
    }

    private int HostOf(int process)
    {
        var name = design.HostNameOf(process);
        if (name is not null && design.Platform.Topology.TryFindHost(name, out var host))
            return host;

        var where = name is null ? "to no host" : $"to host '{name}', which is not in the platform,";
        throw new CompDseException(
            ErrorCode.UnmappedProcess,
            $"process '{design.Workload.Processes[process]}' is mapped {where} in mode '{design.Mode}'. Give it a host with Map or MapAll."
        );
    }

    /// <returns>The number of messages that pass a queue or more than one switch, or go to a server.</returns>
    private int LoadChannels()
    {
        var hops = 0;
        var forwarded = 0;
        for (var index = 0; index < _channels.Length; index++)
        {
            ref var channel = ref _channels[index];
            channel.FirstMessage = channel.NextWritten = channel.NextRead = script.FirstMessage[index];
            channel.Awaited = ProcessEntity.None;

            // An endpoint's Δ includes the network, there and back.
            var betweenProcesses = channel.Source >= 0 && channel.Target >= 0 && script.TakesPart(channel.Target);
            channel.Hop =
                betweenProcesses && script.MessagesOn(index) > 0 ? Route(index, ref hops) : new(0, 0, Hop.Last);
            forwarded += channel.Hop.Next == Hop.Last ? 0 : script.MessagesOn(index);
        }

        return forwarded;
    }

    private Hop Route(int channel, ref int hops)
    {
        var platform = design.Platform;
        var from = _processes[_channels[channel].Source].Host;
        var to = _processes[_channels[channel].Target].Host;
        var last = script.Clients[_channels[channel].Target].Length > 0 ? Hop.ToServer : Hop.Last;
        if (from == to)
            return new(platform.HostSpecs[from].LocalDelay.TotalPicoseconds, 0, last);

        var route = platform.Topology.Route(from, to, design.Workload.Wiring[channel].Via)
            ?? throw new CompDseException(
                ErrorCode.NoRoute,
                $"channel '{design.Workload.Channels[channel]}' has no route from host '{platform.HostSpecs[from].Name}' to host "
                    + $"'{platform.HostSpecs[to].Name}'. Link both to one switch, link their switches, or map both processes to one host."
            );

        foreach (var hop in route)
        {
            if (!platform.SwitchSpecs[hop.Switch].HasQueues)
                continue;
            _channels[channel].FirstStage = state.Queued.Add(
                platform,
                route,
                from,
                to,
                last,
                script.MessageBytes.Length
            );
            return new(0, 0, Hop.Queued);
        }

        Reserve(ref state.Hops, hops + route.Length);
        var next = last;
        for (var at = route.Length - 1; at >= 0; at--)
        {
            var spec = platform.SwitchSpecs[route[at].Switch];
            var delay = Picoseconds.Add(spec.Latency, route[at].LinkDelay.TotalPicoseconds);
            state.Hops[hops] = new(delay, Picoseconds.PerByte(spec.Rate), next);
            next = hops++;
        }

        return state.Hops[--hops];
    }
}
