using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The event loop for one run of any loaded design. The kernel runs bursts on cores. Each host's
/// <see cref="HostScheduler"/> decides which process gets which core, <see cref="Mailboxes"/> decides when a process
/// has to wait, and the <see cref="MessageFabric"/> carries the messages.
/// </summary>
internal ref struct Kernel
{
    /// <summary>
    /// The most events in a run. This is half of what a sequence number, which must stay below 2^63, can count.
    /// </summary>
    private const ulong MostEvents = 1UL << (62 - Moment.SubjectBits);

    /// <summary>How many bursts ahead of a process the script is prefetched.</summary>
    private const int PrefetchDistance = 2;

    public readonly Table<ProcessEntity> Processes;
    public readonly Table<CoreState> Cores;

    private readonly Script _script;
    private readonly RunState _state;
    private readonly Table<Burst> _bursts;
    private readonly HostScheduler[] _schedulers;
    private readonly EventSubjects _subjects;
    private readonly Mailboxes _mailboxes;
    private readonly SliceLog? _log;

    /// <summary>Each core has at most one pending end-of-slice event, kept in a tree with one slot per core.</summary>
    private readonly Tournament _sliceEnds;

    /// <summary>The clock, and all pending events other than the ends of slices.</summary>
    private EventCalendar _calendar;

    public Kernel(Script script, RunState state, Span<ProcessEntity> processes, Span<ChannelEntity> channels)
    {
        Processes = new(processes);
        Cores = new(state.Cores);
        _script = script;
        _state = state;
        _bursts = new(script.Bursts);
        _schedulers = state.Schedulers.ByHost;
        _subjects = state.Subjects;
        _mailboxes = new(script, state, processes, channels);
        _log = state.Log;
        _sliceEnds = new(state.TournamentNodes, state.CoreCount);
        _calendar = new(state.PendingEvents, state.PlannedEvents);
    }

    /// <summary>The simulated time, in picoseconds.</summary>
    public readonly long Now => _calendar.Now.Time;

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
            if (_calendar.First.IsBefore(sliceEnd))
            {
                _calendar.Advance();
                HandleEvent(_calendar.Now.Subject);
            }
            else if (sliceEnd.Time != Picoseconds.Never)
            {
                _calendar.Now = sliceEnd;
                var core = Processes[sliceEnd.Subject].Core;
                EndSlice(sliceEnd.Subject);

                // A core's next slice overwrites the slot of its last one, so only an idle core's slot needs clearing.
                if (_sliceEnds.Holds(core, _calendar.Now))
                    _sliceEnds.Set(core, Moment.Never);
            }
            else
            {
                break;
            }
        }

        _state.PendingEvents = _calendar.Buffer;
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
        var start = Picoseconds.Add(_calendar.After(wakeLatency), contextSwitch);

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
        _log?.CutShort(index, process.ReadySince);
    }

    /// <summary>Has <see cref="HostScheduler.Tick"/> called later. A host may have one tick pending.</summary>
    public void ScheduleTick(in HostState host, long time) =>
        _calendar.Schedule(time, _subjects.FirstTick + host.Index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void HandleEvent(int subject)
    {
        if (subject < _subjects.FirstRequest)
        {
            Wake(subject);
        }
        else if (subject >= _subjects.FirstOfFabric)
        {
            _mailboxes.HandleFabricEvent(ref _calendar);
        }
        else if (subject >= _subjects.FirstTick)
        {
            CheckEventCount();
            _schedulers[subject - _subjects.FirstTick].Tick(ref this);
        }
        else
        {
            var server = subject - _subjects.FirstRequest;
            if (Processes[server].AwaitsRequest && _mailboxes.TryTakeRequest(server, _calendar.Now))
                Wake(server);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wake(int index)
    {
        ref var process = ref Processes[index];
        process.ReadySince = Now;
        _schedulers[process.Host].Wake(ref this, index);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndSlice(int index)
    {
        ref var process = ref Processes[index];
        var scheduler = _schedulers[process.Host];
        if (process.Remaining > 0)
        {
            CheckEventCount();
            process.ReadySince = Now;
            scheduler.EndQuantum(ref this, index);
            return;
        }

        _mailboxes.Signal(ref _calendar, _bursts[process.Burst].Then, index);
        process.Burst++;

        var hasEnded = process.Burst >= process.EndBurst;
        if (!hasEnded && _mailboxes.TryPass(ref _calendar, _bursts[process.Burst].Wait, index))
            scheduler.Proceed(ref this, index);
        else
            scheduler.Block(ref this, index);
    }

    /// <summary>Runs a process until its burst or its quantum ends, whichever comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartSlice(ref ProcessEntity process, int index, long start)
    {
        ref var core = ref Cores[process.Core];
        var picosecondsPerCycle = core.PicosecondsPerCycle;
        _bursts.Prefetch(process.Burst + PrefetchDistance);
        _mailboxes.Prefetch(_bursts, process.Burst);

        // The rest of an interrupted burst is scaled from the speed of its last core to the speed of this one.
        var needed =
            process.Remaining == 0
                ? Picoseconds.Round(_bursts[process.Burst].Cycles * process.Work * picosecondsPerCycle)
                : Picoseconds.Scale(process.Remaining, picosecondsPerCycle / process.PicosecondsPerCycle);
        var length = Math.Min(needed, process.QuantumLeft);

        process.PicosecondsPerCycle = picosecondsPerCycle;
        process.Remaining = needed - length;
        process.QuantumLeft -= length;
        process.Busy += length;
        core.Busy += length;
        process.SliceStart = start;
        process.SliceEnd = Picoseconds.Add(start, length);
        _sliceEnds.Set(process.Core, _calendar.Stamp(process.SliceEnd, index));
        _log?.Add(index, process);
    }

    // The events of a mode are limited, so only quanta and ticks can use up the sequence numbers.
    private readonly void CheckEventCount()
    {
        if (_calendar.StampCount > MostEvents)
            throw TooManyEvents();
    }

    private static CompDseException TooManyEvents() =>
        new(ErrorCode.InvalidValue, $"the run needs more than {MostEvents} quanta or ticks. Make them longer.");
}
