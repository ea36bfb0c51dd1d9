using static CompDse.Simulation.RunState;

namespace CompDse.Simulation;

/// <summary>Checks a design and resets the entities and buffers for it. It allocates only to grow a buffer or to throw.</summary>
internal readonly ref struct DesignLoader(Design design, Script script, RunState state, Span<ProcessEntity> processes, Span<ChannelEntity> channels)
{
    private readonly Span<ProcessEntity> _processes = processes;
    private readonly Span<ChannelEntity> _channels = channels;

    public void Load()
    {
        LoadHosts();
        LoadProcesses();
        var forwarded = LoadChannels();

        // A process has at most one event pending, and so has a message that passes several switches.
        Reserve(ref state.Pending, _processes.Length + forwarded + 1);
        Reserve(ref state.Arrivals, script.MessageBytes.Length);
        Reserve(ref state.Timers, script.TimerDurations.Length);
        Reserve(ref state.DelayFactors, design.Workload.Endpoints.Count);
        for (var endpoint = 0; endpoint < design.Workload.Endpoints.Count; endpoint++)
            state.DelayFactors[endpoint] = design.DelayFactorOf(endpoint);
    }

    /// <summary>After <see cref="Load"/>, the picoseconds that the run would take if nothing overlapped. No time in it can be later.</summary>
    public double SerialTime()
    {
        var total = script.TimerDurations.Sum(duration => (double)duration);
        foreach (var reply in script.EnvironmentMessages)
            total += reply.Delta * state.DelayFactors[~_channels[reply.Channel].Source];
        for (var index = 0; index < _processes.Length; index++)
        {
            if (script.TakesPart(index))
                total += script.CyclesByProcess[index] * _processes[index].Work * state.Cores[state.Hosts[_processes[index].Host].EndCore - 1].Pace;
        }

        for (var index = 0; index < _channels.Length; index++)
        {
            for (var hop = _channels[index].Hop; ; hop = state.Hops[hop.Next])
            {
                total += ((double)hop.Delay * script.MessagesOn(index)) + (hop.PicosecondsPerByte * script.BytesByChannel[index]);
                if (hop.Next == Hop.Last)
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
            var (scheduler, cores) = (hosts[index].Scheduler, hosts[index].Cores);
            state.Hosts[index] = new HostState
            {
                Scheduler = scheduler.Kind,
                Quantum = scheduler.Kind == SchedulerKind.RoundRobin ? scheduler.Quantum.TotalPicoseconds : Picoseconds.Never,
                FirstCore = core,
                EndCore = core + cores.Length,
                IdleCores = cores.Length,
                FirstReady = ProcessEntity.None,
            };
            Reserve(ref state.Cores, core + cores.Length);
            foreach (var frequency in cores)
                state.Cores[core++].Pace = Picoseconds.PerCycle(frequency);
        }

        Reserve(ref state.Idle, (core / 64) + 1);
        state.Idle.AsSpan().Fill(ulong.MaxValue);
    }

    private void LoadProcesses()
    {
        for (var index = 0; index < _processes.Length; index++)
        {
            ref var process = ref _processes[index];
            var settings = design.SettingsOf(index);
            process = new ProcessEntity
            {
                Step = script.FirstStep[index],
                EndStep = script.FirstStep[index + 1],
                Host = script.TakesPart(index) ? HostOf(index) : ProcessEntity.None,
                Core = ProcessEntity.None,
                Work = settings.Work,
                Priority = settings.Priority,
            };

            // The kernel would notice too, but this names the process and also guards designs that are only rendered.
            if (script.TakesPart(index)
                && script.CyclesByProcess[index] * process.Work * state.Cores[state.Hosts[process.Host].FirstCore].Pace >= Picoseconds.Never)
            {
                throw Picoseconds.Overflow($"the work of '{design.Workload.Processes[index]}' on host '{design.HostNameOf(index)}' would take");
            }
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
            $"process '{design.Workload.Processes[process]}' is mapped {where} in mode '{design.Mode}'. Give it a host with Map or MapAll.");
    }

    /// <returns>The number of messages that pass more than one switch.</returns>
    private int LoadChannels()
    {
        var (hops, forwarded) = (0, 0);
        for (var index = 0; index < _channels.Length; index++)
        {
            ref var channel = ref _channels[index];
            channel.FirstMessage = channel.NextWritten = channel.NextRead = script.FirstMessage[index];
            channel.Awaited = ProcessEntity.None;

            // An endpoint's Δ includes the network, there and back.
            var betweenProcesses = channel.Source >= 0 && channel.Target >= 0 && script.TakesPart(channel.Target);
            channel.Hop = betweenProcesses && script.MessagesOn(index) > 0 ? Route(index, ref hops) : new(0, 0, Hop.Last);
            forwarded += channel.Hop.Next == Hop.Last ? 0 : script.MessagesOn(index);
        }

        return forwarded;
    }

    private Hop Route(int channel, ref int hops)
    {
        var platform = design.Platform;
        var (from, to) = (_processes[_channels[channel].Source].Host, _processes[_channels[channel].Target].Host);
        if (from == to)
            return new(platform.HostSpecs[from].LocalDelay.TotalPicoseconds, 0, Hop.Last);

        var route = platform.Topology.Route(from, to, design.Workload.Wiring[channel].Via) ?? throw new CompDseException(
            ErrorCode.NoRoute,
            $"channel '{design.Workload.Channels[channel]}' has no route from host '{platform.HostSpecs[from].Name}' to host "
            + $"'{platform.HostSpecs[to].Name}'. Link both to one switch, link their switches, or map both processes to one host.");

        Reserve(ref state.Hops, hops + route.Length);
        var next = Hop.Last;
        for (var at = route.Length - 1; at >= 0; at--)
        {
            var spec = platform.SwitchSpecs[route[at].Switch];
            var delay = Picoseconds.Add(spec.Delay.TotalPicoseconds, route[at].LinkDelay.TotalPicoseconds);
            state.Hops[hops] = new(delay, Picoseconds.PerByte(spec.Bandwidth), next);
            next = hops++;
        }

        return state.Hops[--hops];
    }
}
