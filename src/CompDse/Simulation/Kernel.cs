using System.Runtime.CompilerServices;

namespace CompDse.Simulation;

/// <summary>
/// One run of a loaded design. There are three kinds of event: a process's slice on a core ends, what a process waited for
/// arrives, and a message reaches a further switch. The subject of the first two is the process.
/// </summary>
internal ref partial struct Kernel(Script script, RunState state, Span<ProcessEntity> processes, Span<ChannelEntity> channels)
{
    private const int None = ProcessEntity.None;

    private readonly Span<ProcessEntity> _processes = processes;
    private readonly Span<ChannelEntity> _channels = channels;
    private readonly Step[] _steps = script.Steps;
    private readonly Moment[] _arrivals = state.Arrivals;
    private readonly HostState[] _hosts = state.Hosts;
    private readonly CoreState[] _cores = state.Cores;
    private readonly ulong[] _idle = state.Idle;
    private EventQueue _queue = new(state.Pending);
    private Moment _now;
    private ulong _serial;

    /// <returns>The makespan.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Run()
    {
        for (var index = 0; index < _processes.Length; index++)
        {
            if (script.TakesPart(index))
                MakeReady(index);
        }

        while (!_queue.IsEmpty)
        {
            _now = _queue.TakeFirst();
            var subject = _now.Subject;
            if (subject >= _processes.Length)
                Forward(subject - _processes.Length);
            else if (_processes[subject].Core == None)
                MakeReady(subject);
            else
                EndSlice(subject);
        }

        var makespan = 0L;
        foreach (ref var process in _processes)
            makespan = Math.Max(makespan, process.SliceEnd);
        return makespan;
    }

    /// <summary>
    /// Takes an event's place in the order of scheduling. Arrivals and timers take theirs at once, but enter the queue only
    /// if a process comes to wait for them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Moment Reserve(long time, int subject) => new(time, (++_serial << Moment.SubjectBits) | (uint)subject);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly long After(long delay) => Picoseconds.Add(_now.Time, delay);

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

        SetOff(_steps[process.Step++].Then, index);
        if (process.Step < process.EndStep && IsThere(_steps[process.Step].Wait, index))
            StartSlice(ref process, index);
        else
            ReleaseCore(ref host, ref process);

        if (host.Scheduler == SchedulerKind.Priority)
            Preempt(ref host);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartSlice(ref ProcessEntity process, int index)
    {
        var pace = _cores[process.Core].Pace;
        var needed = process.Remaining == 0
            ? Picoseconds.Round(_steps[process.Step].Cycles * process.Work * pace)
            : Picoseconds.Scale(process.Remaining, pace / process.Pace);
        var slice = Math.Min(needed, process.QuantumLeft);
        process.Pace = pace;
        process.Remaining = needed - slice;
        process.QuantumLeft -= slice;
        process.Busy += slice;
        process.SliceEnd = After(slice);
        _queue.Add(Reserve(process.SliceEnd, index));
    }
}
