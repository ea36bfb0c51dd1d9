using System.Numerics;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// What <see cref="Kernel"/> does, to the picosecond, for designs in which every host has <c>fifo</c> and nothing is
/// special. Only cores have events here. A host keeps its processes in the order of their wake-ups, past or future, and
/// needs an event for the first of them only while a core is idle.
/// </summary>
internal ref struct FifoKernel
{
    private const int None = ProcessEntity.None;

    /// <summary>Wake-ups are sorted by insertion, which is slow for more processes than this on a host.</summary>
    private const int MostOnAHost = 2048;

    /// <summary>The ticket in the entry of a message that is not written yet, once its reader waits for it.</summary>
    private const ulong Awaited = 1;

    private readonly Script _script;
    private readonly RunState _state;
    private readonly Span<ProcessEntity> _processes;
    private readonly Span<ChannelEntity> _channels;
    private readonly LinkedScript _linked;
    private readonly Table<LinkedStep> _steps;
    private readonly Table<FifoTask> _tasks;
    private readonly Table<Moment> _arrivals,
        _wakeUps;
    private readonly Table<DirectRoute> _routes;
    private readonly Table<HostState> _hosts;
    private readonly Table<CoreState> _cores;
    private readonly ulong[] _idle;
    private readonly Tournament _events;
    private ulong _serial;

    public FifoKernel(Script script, RunState state, Span<ProcessEntity> processes, Span<ChannelEntity> channels)
    {
        var linked = script.Linked;
        var entries = 0;
        var seats = state.CoreCount;
        foreach (ref var host in state.Hosts.AsSpan(0, state.HostCount))
        {
            (host.Seat, host.FirstWakeUp, host.WakeUpMask) = (
                seats++,
                entries,
                (int)BitOperations.RoundUpToPowerOf2((uint)host.Processes + 2) - 1
            );
            host.FirstReady = 0;
            host.LastReady = 0;
            entries += host.WakeUpMask + 1;
        }

        RunState.Reserve(ref state.WakeUps, entries);
        RunState.Reserve(ref state.Arrivals, linked.Length);
        RunState.Reserve(ref state.FifoTasks, processes.Length);
        RunState.Reserve(ref state.Routes, channels.Length + 1);
        state.Arrivals.AsSpan(0, linked.Length).Fill(Tournament.Vacant);
        state.Arrivals[LinkedScript.Always] = default;
        state.Entries = linked.Entries;

        // Nobody waits for a message to an endpoint, or for nothing, so any process will do as their target.
        for (var index = 0; index < channels.Length; index++)
        {
            state.Routes[index] = new(
                channels[index].Hop.Delay,
                Math.Max(channels[index].Target, 0),
                channels[index].Hop.PicosecondsPerByte != 0
            );
        }
        state.Routes[channels.Length] = default;

        _processes = processes;
        _channels = channels;
        _events = new(state.Seats, seats);
        _steps = new(linked.Steps);
        _routes = new(state.Routes);
        _tasks = new(state.FifoTasks);
        _arrivals = new(state.Arrivals);
        _wakeUps = new(state.WakeUps);
        _hosts = new(state.Hosts);
        _cores = new(state.Cores);
        _script = script;
        _linked = linked;
        _state = state;
        _idle = state.Idle;
    }

    /// <summary>
    /// Whether a loaded design has only <c>fifo</c>, and no affinity, server or route over several switches.
    /// </summary>
    public static bool Suits(RunState state)
    {
        var suits = state.Forwarded == 0;
        foreach (ref var host in state.Hosts.AsSpan(0, state.HostCount))
            suits &= host is { Scheduler: SchedulerKind.Fifo, HasAffinities: false, Processes: <= MostOnAHost };
        return suits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        Start();
        for (var now = _events.First; now.Time != Picoseconds.Never; now = _events.First)
        {
            var index = now.Subject;
            ref var process = ref _tasks[index];
            ref var host = ref _hosts[process.Host];
            var core = process.Core;
            var start = now.Time;
            if (core == None)
            {
                core = TakeIdleCore(ref host);
                start = Picoseconds.Add(start, host.WakeLatency);
            }
            else if (EndBurst(ref process, ref host, now))
            {
                StartBurst(ref process, index, start);
                continue;
            }
            else
            {
                process.Core = None;
                if (host.FirstReady == host.LastReady || !WakeUp(ref host, host.FirstReady).IsBefore(now))
                {
                    LeaveIdle(ref host, core);
                    continue;
                }
            }

            var first = WakeUp(ref host, host.FirstReady++);
            index = first.Subject;
            process = ref _tasks[index];
            if (host.ContextSwitch != 0 && _cores[core].Process != index)
            {
                start = Picoseconds.Add(start, host.ContextSwitch);
                _cores[core].Process = index;
            }
            process.Core = core;
            _tasks.Prefetch(WakeUp(ref host, host.FirstReady).Subject);
            process.Waited += start - first.Time;
            StartBurst(ref process, index, start);
        }

        Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Advance(ref FifoTask process)
    {
        ref var step = ref _steps[process.NextStep++];
        process.Cycles = step.Cycles * process.Work;
        process.Writes = step.Writes;
        process.Route = step.Route;
        process.NextWait = step.NextWait;
    }

    // Every wake-up at the start comes before anything that is scheduled later.
    private void Start()
    {
        for (var index = 0; index < _processes.Length; index++)
        {
            _tasks[index] = new()
            {
                NextStep = _processes[index].Step,
                Host = _processes[index].Host,
                Core = None,
                Work = _processes[index].Work,
            };
            if (!_script.TakesPart(index))
                continue;
            Advance(ref _tasks[index]);
            Expect(ref _hosts[_tasks[index].Host], Reserve(0, index));
        }
    }

    private readonly void Finish()
    {
        for (var index = 0; index < _processes.Length; index++)
        {
            _processes[index].Busy = _tasks[index].Busy;
            _processes[index].Waited = _tasks[index].Waited;
            _processes[index].SliceEnd = _tasks[index].End;
        }
        for (var index = 0; index < _channels.Length; index++)
            _channels[index].NextWritten = _script.FirstMessage[index + 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Moment Reserve(long time, int subject) => new(time, (_serial += 1UL << Moment.SubjectBits) | (uint)subject);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref Moment WakeUp(ref HostState host, int number) =>
        ref _wakeUps[host.FirstWakeUp + (number & host.WakeUpMask)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartBurst(ref FifoTask process, int index, long start)
    {
        _arrivals.Prefetch(process.Writes);
        _arrivals.Prefetch(process.NextWait);
        _routes.Prefetch(process.Route);
        _steps.Prefetch(process.NextStep);
        _steps.Prefetch(process.NextStep + 1);
        ref var core = ref _cores[process.Core];
        var time = Picoseconds.RoundForAdd(process.Cycles * core.Pace);
        core.Busy += time;
        process.Busy += time;
        process.End = Picoseconds.Add(start, time);
        _events.Set(process.Core, Reserve(process.End, index));
    }

    /// <returns>Whether the process can go on at once.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndBurst(ref FifoTask process, ref HostState host, Moment now)
    {
        var way = process.Route;
        var wait = process.NextWait;
        var route =
            way >= 0
                ? _routes[way]
                : new(Picoseconds.Add(_script.TimerDurations[~way], host.TimerLatency), now.Subject, false);
        var delay = route.HasBandwidth ? _channels[way].Hop.TimeFor(_linked.Bytes, process.Writes) : route.Delay;
        ref var entry = ref _arrivals[process.Writes];
        var isAwaited = entry.Ticket == Awaited;
        entry = Reserve(Picoseconds.Add(now.Time, delay), route.Target);
        if (isAwaited)
            Expect(ref _hosts[_tasks[route.Target].Host], entry);

        Advance(ref process);
        var needed = wait >= 0 ? _arrivals[wait] : FromEnvironment(_script.EnvironmentMessages[~wait], now);
        if (needed.IsBefore(now))
            return true;
        if (needed.Time == Picoseconds.Never)
            _arrivals[wait] = new(Picoseconds.Never, Awaited);
        else
            Expect(ref host, needed);
        return false;
    }

    private Moment FromEnvironment(EnvironmentMessage reply, Moment now)
    {
        ref var channel = ref _channels[reply.Channel];
        var delta = Picoseconds.Scale(reply.Delta, _state.DelayFactors[~channel.Source]);
        var anchor = reply.Anchor < 0 ? 0 : _arrivals[_linked.Entries[reply.Anchor]].Time;
        var arrival = _arrivals[_linked.Entries[channel.NextWritten++]] = Reserve(
            Picoseconds.Add(anchor, delta),
            now.Subject
        );
        return arrival.Time <= now.Time ? default : arrival;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Expect(ref HostState host, Moment wakeUp)
    {
        var at = host.LastReady++;
        for (; at != host.FirstReady && wakeUp.IsBefore(WakeUp(ref host, at - 1)); at--)
            WakeUp(ref host, at) = WakeUp(ref host, at - 1);
        WakeUp(ref host, at) = wakeUp;
        if (at == host.FirstReady & host.IdleCores > 0)
            _events.Set(host.Seat, wakeUp);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int TakeIdleCore(ref HostState host)
    {
        var core = IdleCores.Fastest(_idle, host.FirstCore);
        _idle[core >> 6] &= ~(1UL << core);
        _events.Set(
            host.Seat,
            --host.IdleCores > 0 & host.FirstReady + 1 != host.LastReady
                ? WakeUp(ref host, host.FirstReady + 1)
                : Tournament.Vacant
        );
        return core;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void LeaveIdle(ref HostState host, int core)
    {
        _idle[core >> 6] |= 1UL << core;
        _events.Set(core, Tournament.Vacant);
        if (host.IdleCores++ == 0 & host.FirstReady != host.LastReady)
            _events.Set(host.Seat, WakeUp(ref host, host.FirstReady));
    }
}
