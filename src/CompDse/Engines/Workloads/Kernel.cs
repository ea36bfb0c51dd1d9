using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The event loop for one run of any loaded design. The kernel runs bursts on cores. Each host's
/// <see cref="HostScheduler"/> decides which process gets which core, <see cref="Mailboxes"/> decides when a process
/// has to wait, and the <see cref="MessageFabric"/> carries the messages. In a run with jobs, the parts of
/// <see cref="JobState"/> decide what each process does next.
/// </summary>
internal ref partial struct Kernel
{
    /// <summary>
    /// The most events in a run. This is half of what a sequence number can count below those of late events.
    /// </summary>
    private const ulong MostEvents = 1UL << (61 - Moment.SubjectBits);

    /// <summary>How many bursts ahead of a process the script is prefetched.</summary>
    private const int PrefetchDistance = 2;

    public readonly Table<ProcessEntity> Processes;
    public readonly Table<CoreState> Cores;
    public readonly Mailboxes Mailboxes;

    /// <summary>The clock, and all pending events other than the ends of slices.</summary>
    public EventCalendar Calendar;

    private readonly Script _script;
    private readonly RunState _state;
    private readonly Table<Burst> _bursts;
    private readonly HostScheduler[] _schedulers;
    private readonly EventSubjects _subjects;
    private readonly SliceLog? _log;
    private readonly bool _followsWakers;

    /// <summary>Each core has at most one pending end-of-slice event, kept in a tree with one slot per core.</summary>
    private readonly Tournament _sliceEnds;

    /// <summary>The process that a message is waking right now, if there is one and the run follows wakers.</summary>
    private int _woken = ProcessEntity.None;

    /// <summary>The process that wrote that message.</summary>
    private int _waker;

    public Kernel(Script script, RunState state, Span<ProcessEntity> processes, Span<ChannelEntity> channels)
    {
        Processes = new(processes);
        Cores = new(state.Cores);
        _script = script;
        _state = state;
        _bursts = new(script.Bursts);
        _schedulers = state.Schedulers.ByHost;
        _subjects = state.Subjects;
        Mailboxes = new(script, state, processes, channels);
        _log = state.Log;
        _followsWakers = state.FollowsWakers;
        _sliceEnds = new(state.TournamentNodes, state.CoreCount);
        Calendar = new(state.PendingEvents, state.PlannedEvents);
    }

    /// <summary>The simulated time, in picoseconds.</summary>
    public readonly long Now => Calendar.Now.Time;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        for (var index = 0; index < Processes.Length; index++)
        {
            if (_script.TakesPart(index))
                Wake(index);
        }

        while (true)
        {
            var sliceEnd = _sliceEnds.First;
            if (Calendar.First.IsBefore(sliceEnd))
            {
                Calendar.Advance();
                HandleEvent(Calendar.Now.Subject);
            }
            else if (sliceEnd.Time != Picoseconds.Never)
            {
                Calendar.Now = sliceEnd;
                var core = Processes[sliceEnd.Subject].Core;
                EndSlice(sliceEnd.Subject);

                // A core's next slice overwrites the slot of its last one, so only an idle core's slot needs clearing.
                if (_sliceEnds.Holds(core, Calendar.Now))
                    _sliceEnds.Set(core, Moment.Never);
            }
            else
            {
                break;
            }
        }

        _state.PendingEvents = Calendar.Buffer;
    }

    /// <summary>Tells its scheduler that a process without a core has become ready.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(int index)
    {
        ref var process = ref Processes[index];
        process.ReadySince = Now;
        _schedulers[process.Host].Wake(ref this, index);
    }

    /// <summary>Gives a core to a ready process, which starts once the host's overheads have passed.</summary>
    /// <param name="host">The host of the core.</param>
    /// <param name="index">The process.</param>
    /// <param name="core">The core, numbered over all hosts.</param>
    /// <param name="wasIdle">Whether the core has to be woken first.</param>
    /// <param name="quantum">The picoseconds for which the process may keep the core.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dispatch(in HostState host, int index, int core, bool wasIdle, long quantum)
    {
        var wakeLatency = wasIdle ? host.WakeLatency : 0;
        var contextSwitch = Cores[core].Process == index ? 0 : host.ContextSwitch;
        var start = Picoseconds.Add(Calendar.After(wakeLatency), contextSwitch);

        if (host.FollowsWakers)
            ChargeRemoteWakeUp(index, core, host.RemoteWakeCost);

        ref var process = ref Processes[index];
        process.Core = core;
        process.QuantumLeft = quantum;
        process.Waited += start - process.ReadySince;
        Cores[core].Process = index;
        StartSlice(ref process, index, start);
    }

    /// <summary>Starts the next burst of a process on the core that it already has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StartNextBurst(int index) => StartSlice(ref Processes[index], index, Now);

    /// <summary>Stops a running process in mid-burst. The caller must give its core to another process.</summary>
    public readonly void Interrupt(int index)
    {
        ref var process = ref Processes[index];
        process.ReadySince = Math.Max(Now, process.SliceStart);
        process.Remaining = process.SliceEnd - process.ReadySince;
        process.Busy -= process.Remaining;
        Cores[process.Core].Busy -= process.Remaining;
        _log?.CutShort(index, process, process.ReadySince);
    }

    /// <summary>Has <see cref="HostScheduler.Tick"/> called later. A host may have one tick pending.</summary>
    public void ScheduleTick(in HostState host, long time) => Calendar.Schedule(time, _subjects.FirstTick + host.Index);

    /// <summary>
    /// Throws if the sequence numbers run out. The events of a mode are limited, so only quanta, ticks and jobs can use
    /// them up.
    /// </summary>
    public readonly void CheckEventCount()
    {
        if (Calendar.StampCount >= MostEvents)
            throw TooManyEvents();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HandleEvent(int subject)
    {
        if (subject < _subjects.FirstRequest)
        {
            if (_followsWakers)
                WakeAfterWait(subject);
            else
                Wake(subject);
        }
        else if (subject >= _subjects.FirstOfFabric)
        {
            Mailboxes.HandleFabricEvent(ref Calendar);
        }
        else if (subject >= _subjects.FirstTick)
        {
            CheckEventCount();
            _schedulers[subject - _subjects.FirstTick].Tick(ref this);
        }
        else
        {
            var server = subject - _subjects.FirstRequest;
            if (Processes[server].AwaitsRequest && Mailboxes.TryTakeRequest(server, Calendar.Now, out var client))
                WakeByMessage(server, client);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndSlice(int index)
    {
        ref var process = ref Processes[index];
        var scheduler = _schedulers[process.Host];
        if (process.Remaining > 0)
        {
            EndQuantum(index);
            return;
        }

        Mailboxes.Signal(ref Calendar, _bursts[process.Burst].Then, index);
        process.Burst++;

        var hasEnded = process.Burst >= process.EndBurst;
        if (!hasEnded && Mailboxes.TryPass(ref Calendar, _bursts[process.Burst].Wait, index))
            scheduler.Proceed(ref this, index);
        else
            scheduler.Block(ref this, index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndQuantum(int index)
    {
        CheckEventCount();
        Processes[index].ReadySince = Now;
        _schedulers[Processes[index].Host].EndQuantum(ref this, index);
    }

    /// <summary>Runs a process until its burst or its quantum ends, whichever comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartSlice(ref ProcessEntity process, int index, long start)
    {
        if (process.RunsJobs)
        {
            StartSliceOfJob(ref process, index, start);
            return;
        }

        ref var core = ref Cores[process.Core];
        var picosecondsPerCycle = core.PicosecondsPerCycle;
        _bursts.Prefetch(process.Burst + PrefetchDistance);
        Mailboxes.Prefetch(_bursts, process.Burst);

        // The rest of an interrupted burst is scaled from the speed of its last core to the speed of this one.
        var work =
            process.Remaining == 0
                ? Picoseconds.Round(_bursts[process.Burst].Cycles * process.Work * picosecondsPerCycle)
                : Picoseconds.Scale(process.Remaining, picosecondsPerCycle / process.PicosecondsPerCycle);
        var needed = Picoseconds.Add(work, process.Owed);
        var length = Math.Min(needed, process.QuantumLeft);

        process.PicosecondsPerCycle = picosecondsPerCycle;
        RunFor(ref process, ref core, index, start, needed, length);
    }

    /// <summary>Starts a slice of some length, out of the picoseconds that a process needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunFor(ref ProcessEntity process, ref CoreState core, int index, long start, long needed, long length)
    {
        process.Remaining = needed - length;
        process.QuantumLeft -= length;
        process.Busy += length;
        core.Busy += length;
        process.SliceStart = start;
        process.SliceEnd = Picoseconds.Add(start, length);
        _sliceEnds.Set(process.Core, Calendar.Stamp(process.SliceEnd, index));
        _log?.Add(index, process);
        process.Owed = 0;
    }

    private static CompDseException TooManyEvents() =>
        new(
            ErrorCode.InvalidValue,
            $"the run needs more than {MostEvents} quanta, ticks or jobs. Make them longer, or the run shorter."
        );
}
