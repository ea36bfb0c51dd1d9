using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// One run of any loaded design. The ends of slices have a seat for each core. The other events are in a queue, where
/// the subject tells the kind: a process wakes, after the processes come the messages that are under way, then the
/// hosts' ticks, and last the packets on routes with queues.
/// </summary>
internal ref partial struct Kernel(
    Script script,
    RunState state,
    Span<ProcessEntity> processes,
    Span<ChannelEntity> channels
)
{
    private const int None = ProcessEntity.None;

    private readonly Table<ProcessEntity> _processes = new(processes);
    private readonly Table<ChannelEntity> _channels = new(channels);
    private readonly Table<Burst> _steps = new(script.Steps);
    private readonly Table<Moment> _arrivals = new(state.Arrivals);
    private readonly Table<HostState> _hosts = new(state.Hosts);
    private readonly Table<CoreState> _cores = new(state.Cores);
    private readonly Table<FairTask> _tasks = new(state.Tasks);
    private readonly Table<FairQueue> _queues = new(state.Queues);
    private readonly ulong[] _idle = state.Idle;
    private readonly SliceLog? _log = state.Log;
    private readonly int _firstTick = processes.Length + script.MessageBytes.Length;
    private readonly int _firstPacket = processes.Length + script.MessageBytes.Length + state.HostCount;
    private readonly Tournament _slices = new(state.Seats, state.CoreCount);
    private EventQueue _queue = new(state.Pending);
    private Moment _now;
    private ulong _serial;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        for (var index = 0; index < _processes.Length; index++)
        {
            if (script.TakesPart(index))
                MakeReady(index);
        }

        while (true)
        {
            if (_queue.First.IsBefore(_now = _slices.First))
            {
                _now = _queue.TakeFirst();
                var subject = _now.Subject;
                if (subject < _processes.Length)
                    MakeReady(subject);
                else if (subject >= _firstPacket)
                    Pass(state.Queued.Packets.Take(subject - _firstPacket));
                else if (subject >= _firstTick)
                    Tick(subject - _firstTick);
                else
                    Forward(subject - _processes.Length);
            }
            else if (_now.Time != Picoseconds.Never)
            {
                // A core's next slice takes the seat of its last, so that is vacated only if the core falls idle.
                var core = _processes[_now.Subject].Core;
                EndSlice(_now.Subject);
                if (_slices.TicketAt(core) == _now.Ticket)
                    _slices.Set(core, Tournament.Vacant);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>
    /// Takes an event's place in the order of scheduling. Arrivals and timers take theirs at once, but enter the queue
    /// only if a process comes to wait for them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Moment Reserve(long time, int subject) => new(time, (++_serial << Moment.SubjectBits) | (uint)subject);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly long After(long delay) => Picoseconds.Add(_now.Time, delay);

    // Half of what a ticket, which must stay below 2^63, can hold. Only quanta and ticks can use up that many, as a
    // mode's events are limited.
    private readonly void CheckSerial()
    {
        const ulong Most = 1UL << (62 - Moment.SubjectBits);
        if (_serial > Most)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the run needs more than {Most} quanta or ticks. Make them longer."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MakeReady(int index)
    {
        ref var host = ref _hosts[_processes[index].Host];
        _processes[index].ReadySince = _now.Time;
        if (host.Scheduler == SchedulerKind.Fair)
            WakeFair(ref host, index);
        else
            WakeQueued(ref host, index);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndSlice(int index)
    {
        ref var process = ref _processes[index];
        ref var host = ref _hosts[process.Host];
        if (process.Remaining > 0)
        {
            EndQuantum(ref host, index);
            return;
        }

        if (host.Scheduler == SchedulerKind.Fair)
            Account(ref host, process.Core);
        SetOff(_steps[process.Step++].Then, index, host.TimerLatency);
        if (process.Step < process.EndStep && IsThere(_steps[process.Step].Wait, index))
            StartSlice(ref process, index, _now.Time);
        else if (host.Scheduler == SchedulerKind.Fair)
            BlockFair(ref host, index);
        else
            ReleaseCore(ref host, ref process);

        if (host.Scheduler == SchedulerKind.Priority)
            Preempt(ref host);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dispatch(ref HostState host, int index, int core, bool wasIdle)
    {
        ref var process = ref _processes[index];
        var start = Picoseconds.Add(
            After(wasIdle ? host.WakeLatency : 0),
            _cores[core].Process == index ? 0 : host.ContextSwitch
        );
        process.Core = core;
        process.QuantumLeft = host.Quantum;
        process.Waited += start - process.ReadySince;
        _cores[core].Process = index;
        StartSlice(ref process, index, start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartSlice(ref ProcessEntity process, int index, long start)
    {
        var pace = _cores[process.Core].Pace;
        _steps.Prefetch(process.Step + 2);
        PrefetchMessages(process.Step);
        var needed =
            process.Remaining == 0
                ? Picoseconds.Round(_steps[process.Step].Cycles * process.Work * pace)
                : Picoseconds.Scale(process.Remaining, pace / process.Pace);
        var slice = Math.Min(needed, process.QuantumLeft);
        process.Pace = pace;
        process.Remaining = needed - slice;
        process.QuantumLeft -= slice;
        process.Busy += slice;
        _cores[process.Core].Busy += slice;
        process.SliceStart = start;
        process.SliceEnd = Picoseconds.Add(start, slice);
        _slices.Set(process.Core, Reserve(process.SliceEnd, index));
        _log?.Add(index, process);
    }

    /// <summary>Stops a running process in mid-burst. The caller gives its core to another.</summary>
    private void Interrupt(int index)
    {
        ref var process = ref _processes[index];
        process.ReadySince = Math.Max(_now.Time, process.SliceStart);
        process.Remaining = process.SliceEnd - process.ReadySince;
        process.Busy -= process.Remaining;
        _cores[process.Core].Busy -= process.Remaining;
        _log?.CutShort(index, process.ReadySince);
    }

    private readonly bool MayUse(ref HostState host, int index, int core) =>
        _processes[index].Affinity is var mask
        && (mask == 0 || (core - host.FirstCore < 64 && ((mask >> (core - host.FirstCore)) & 1) != 0));
}
