using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// A faster kernel for the simple designs that <see cref="Suits"/> accepts. It gives the times of <see cref="Kernel"/>
/// to the picosecond, but needs no event queue. Each core has one event, for the end of its burst. Each host keeps its
/// processes in the order of their wake-ups, and has an event for the first of them only while a core is idle.
/// </summary>
/// <remarks>Some conditions use &amp; in place of &amp;&amp;, to save a branch that is hard to predict.</remarks>
internal ref struct FifoKernel
{
    private const int None = ProcessEntity.None;

    /// <summary>Wake-ups are sorted by insertion, which is slow for more processes than this on a host.</summary>
    private const int MostProcessesOnAHost = 2048;

    /// <summary>The sequence number that marks the entry of an unwritten message whose reader waits for it.</summary>
    private const ulong AwaitedMark = 1;

    private readonly Script _script;
    private readonly RunState _state;
    private readonly Span<ProcessEntity> _processes;
    private readonly Span<ChannelEntity> _channels;
    private readonly LinkedScript _linked;
    private readonly Table<LinkedBurst> _bursts;
    private readonly Table<FifoTask> _tasks;
    private readonly Table<Moment> _arrivals;
    private readonly Table<Moment> _wakeUps;
    private readonly Table<DirectRoute> _routes;
    private readonly Table<FifoHost> _hosts;
    private readonly Table<CoreState> _cores;
    private readonly CoreBitmap _idleCores;

    /// <summary>The events, with a slot for each core and then a slot for each host. A subject is a process.</summary>
    private readonly Tournament _events;

    /// <summary>The last sequence number that was given out, without a subject.</summary>
    private ulong _lastSequenceNumber;

    public FifoKernel(Script script, RunState state, Span<ProcessEntity> processes, Span<ChannelEntity> channels)
    {
        var linked = script.Linked;
        ReusedBuffer.EnsureLength(ref state.Arrivals, linked.EntryCount);
        state.Arrivals.AsSpan(0, linked.EntryCount).Fill(Moment.Never);
        state.Arrivals[LinkedScript.AlwaysArrived] = BeforeTheStart;
        state.ArrivalEntries = linked.Entries;

        var buffers = state.Fifo;
        buffers.Load(state, processes, channels);

        _script = script;
        _state = state;
        _processes = processes;
        _channels = channels;
        _linked = linked;
        _bursts = new(linked.Bursts);
        _tasks = new(buffers.Tasks);
        _arrivals = new(state.Arrivals);
        _wakeUps = new(buffers.WakeUps);
        _routes = new(buffers.Routes);
        _hosts = new(buffers.Hosts);
        _cores = new(state.Cores);
        _idleCores = buffers.IdleCores;
        _events = new(state.TournamentNodes, state.CoreCount + state.HostCount);
    }

    private static Moment BeforeTheStart => default;

    /// <summary>
    /// Whether a loaded design has only <c>fifo</c>, and no affinity, no server, and no route through a queue or over
    /// several switches.
    /// </summary>
    public static bool Suits(RunState state)
    {
        foreach (ref var host in state.Hosts.AsSpan(0, state.HostCount))
        {
            if (host.Scheduler != SchedulerKind.Fifo || host.HasAffinities || host.ProcessCount > MostProcessesOnAHost)
                return false;
        }

        return state.MessagesWithEvents == 0 && !state.FollowsWakers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        WakeAllProcesses();
        for (var now = _events.First; now.Time != Picoseconds.Never; now = _events.First)
        {
            ref var task = ref _tasks[now.Subject];
            ref var host = ref _hosts[task.Host];
            var core = task.Core;
            var start = now.Time;
            if (core == None)
            {
                // The event is the host's earliest wake-up, which finds a core idle.
                core = TakeIdleCore(ref host);
                start = Picoseconds.Add(start, host.WakeLatency);
            }
            else
            {
                // The event is the end of a burst.
                var canContinue = EndBurst(ref task, ref host, now);
                if (canContinue)
                {
                    StartBurst(ref task, now.Subject, start);
                    continue;
                }

                task.Core = None;
                if (host.Head == host.Tail || !WakeUpAt(ref host, host.Head).IsBefore(now))
                {
                    LeaveIdle(ref host, core);
                    continue;
                }
            }

            DispatchEarliest(ref host, core, start);
        }

        CopyResults();
    }

    // Every wake-up at the start comes before anything that is scheduled later.
    private void WakeAllProcesses()
    {
        for (var index = 0; index < _processes.Length; index++)
        {
            if (!_script.TakesPart(index))
                continue;

            LoadNextBurst(ref _tasks[index]);
            AddWakeUp(ref _hosts[_tasks[index].Host], Stamp(0, index));
        }
    }

    private readonly void CopyResults()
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

    /// <summary>Gives an event its place in the order of scheduling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Moment Stamp(long time, int process)
    {
        var sequenceNumber = _lastSequenceNumber + (1UL << Moment.SubjectBits);
        _lastSequenceNumber = sequenceNumber;
        return new(time, sequenceNumber | (uint)process);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref Moment WakeUpAt(ref FifoHost host, int position) =>
        ref _wakeUps[host.RingStart + (position & host.RingMask)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void LoadNextBurst(ref FifoTask task)
    {
        ref var burst = ref _bursts[task.NextBurst];
        task.NextBurst++;
        task.Cycles = burst.Cycles * task.Work;
        task.WrittenEntry = burst.WrittenEntry;
        task.Route = burst.Route;
        task.NextWait = burst.NextWait;
    }

    /// <summary>Gives a core to the host's process that woke first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DispatchEarliest(ref FifoHost host, int core, long start)
    {
        var wakeUp = WakeUpAt(ref host, host.Head);
        host.Head++;

        var process = wakeUp.Subject;
        if (host.ContextSwitch != 0 && _cores[core].Process != process)
        {
            start = Picoseconds.Add(start, host.ContextSwitch);
            _cores[core].Process = process;
        }

        ref var task = ref _tasks[process];
        task.Core = core;
        _tasks.Prefetch(WakeUpAt(ref host, host.Head).Subject);
        task.Waited += start - wakeUp.Time;
        StartBurst(ref task, process, start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartBurst(ref FifoTask task, int process, long start)
    {
        // The end of the burst will need all of these.
        _arrivals.Prefetch(task.WrittenEntry);
        _arrivals.Prefetch(task.NextWait);
        _routes.Prefetch(task.Route);
        _bursts.Prefetch(task.NextBurst);
        _bursts.Prefetch(task.NextBurst + 1);

        ref var core = ref _cores[task.Core];
        var length = Picoseconds.RoundForAdd(task.Cycles * core.PicosecondsPerCycle);
        core.Busy += length;
        task.Busy += length;
        task.End = Picoseconds.Add(start, length);
        _events.Set(task.Core, Stamp(task.End, process));
    }

    /// <summary>Ends a task's burst and loads its next. If the task must wait, its wake-up is arranged.</summary>
    /// <returns>Whether the task can start the next burst at once.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndBurst(ref FifoTask task, ref FifoHost host, Moment now)
    {
        var wait = task.NextWait;
        WriteEntry(ref task, ref host, now);
        LoadNextBurst(ref task);

        var arrival = wait >= 0 ? _arrivals[wait] : ReadFromEnvironment(_script.EnvironmentMessages[~wait], now);
        if (arrival.IsBefore(now))
            return true;

        if (arrival.Time == Picoseconds.Never)
            _arrivals[wait] = new(Picoseconds.Never, AwaitedMark);
        else
            AddWakeUp(ref host, arrival);
        return false;
    }

    /// <summary>
    /// Notes when the message or timer of a burst's end is due, and tells a reader that waits for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteEntry(ref FifoTask task, ref FifoHost host, Moment now)
    {
        var routeIndex = task.Route;
        var route = routeIndex >= 0 ? _routes[routeIndex] : TimerRoute(~routeIndex, ref host, now.Subject);
        var delay = route.HasBandwidth
            ? _channels[routeIndex].FirstHop.TimeFor(_linked.BytesByEntry, task.WrittenEntry)
            : route.Delay;

        ref var entry = ref _arrivals[task.WrittenEntry];
        var isAwaited = entry.SequenceNumber == AwaitedMark;
        entry = Stamp(Picoseconds.Add(now.Time, delay), route.Target);
        if (isAwaited)
            AddWakeUp(ref _hosts[_tasks[route.Target].Host], entry);
    }

    /// <summary>A timer is treated as a message that a process sends to itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly DirectRoute TimerRoute(int timer, ref FifoHost host, int process) =>
        new(Picoseconds.Add(_script.TimerDurations[timer], host.TimerLatency), process, HasBandwidth: false);

    /// <summary>Notes when a message from an endpoint arrives.</summary>
    /// <returns>The arrival if it lies in the future, and otherwise a moment that has passed.</returns>
    private Moment ReadFromEnvironment(EnvironmentMessage reply, Moment now)
    {
        ref var channel = ref _channels[reply.Channel];
        var delay = Picoseconds.Scale(reply.Delta, _state.DelayFactors[channel.SourceEndpoint]);
        var anchorTime = reply.HasAnchor ? _arrivals[_linked.Entries[reply.Anchor]].Time : 0;
        var arrival = Stamp(Picoseconds.Add(anchorTime, delay), now.Subject);
        _arrivals[_linked.Entries[channel.NextWritten]] = arrival;
        channel.NextWritten++;
        return arrival.Time <= now.Time ? BeforeTheStart : arrival;
    }

    /// <summary>Sorts a wake-up into a host's ring, from the back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void AddWakeUp(ref FifoHost host, Moment wakeUp)
    {
        var position = host.Tail;
        host.Tail++;
        while (position != host.Head && wakeUp.IsBefore(WakeUpAt(ref host, position - 1)))
        {
            WakeUpAt(ref host, position) = WakeUpAt(ref host, position - 1);
            position--;
        }

        WakeUpAt(ref host, position) = wakeUp;
        if ((position == host.Head) & (host.IdleCoreCount > 0))
            _events.Set(host.WakeUpSlot, wakeUp);
    }

    /// <summary>Takes the fastest idle core for the host's earliest wake-up, which is still in the ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int TakeIdleCore(ref FifoHost host)
    {
        var core = _idleCores.FirstFrom(host.FirstCore);
        _idleCores.Remove(core);
        host.IdleCoreCount--;

        // The second wake-up becomes the host's event if another core is idle for it.
        var second = host.Head + 1;
        var needsEvent = (host.IdleCoreCount > 0) & (second != host.Tail);
        _events.Set(host.WakeUpSlot, needsEvent ? WakeUpAt(ref host, second) : Moment.Never);
        return core;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void LeaveIdle(ref FifoHost host, int core)
    {
        _idleCores.Add(core);
        _events.Set(core, Moment.Never);

        // If another core was idle already, the earliest wake-up is an event already.
        var wasFullyBusy = host.IdleCoreCount == 0;
        host.IdleCoreCount++;
        if (wasFullyBusy & (host.Head != host.Tail))
            _events.Set(host.WakeUpSlot, WakeUpAt(ref host, host.Head));
    }
}
