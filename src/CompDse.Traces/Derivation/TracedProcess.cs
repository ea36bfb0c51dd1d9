namespace CompDse.Traces;

/// <summary>The calls of one process in one mode, and the times at which it ran.</summary>
internal sealed class TracedProcess(MatchedProcess matched, TracedHost host, Call[] calls)
{
    private Timeline? _timeline;

    public string Name { get; } = matched.Name;

    /// <summary>
    /// The name of the first thread of the operating system's process. The threads of a host that have the same group
    /// share their memory. It is the thread's own name if the trace does not say.
    /// </summary>
    public string Group { get; } = matched.ThreadOf ?? matched.Name;

    public TracedHost Host => host;

    public Call[] Calls { get; set; } = calls;

    /// <summary>The times on a core and in the run queue, in order of their starts.</summary>
    public List<StatusInterval> Intervals { get; } = matched.Intervals.InOrderOf(interval => interval.Start);

    public PeriodicTimers PeriodicTimers { get; } = new();

    public int? KernelPriority { get; } = matched.KernelPriority;

    /// <summary>The time of the process's last execution record.</summary>
    public long LastRecord { get; private set; } = matched.LastRecord;

    public Timeline Timeline => _timeline ??= new(Intervals, host.AssumedHertz);

    public Location LocationOf(in Call call) => new(Host.ExecutionPath, call.Line);

    public bool IsSendingAt(long time)
    {
        // The search never finds an equal call, so it gives the complement of the index of the first call that starts
        // later.
        var firstLater = ~Calls.AsSpan().BinarySearch(new StartsAfter(time));
        if (firstLater == 0)
            return false;

        ref var call = ref Calls[firstLater - 1];
        return call.Class == CallClass.Send && time <= call.End;
    }

    /// <summary>
    /// The last time that the process was blocked before a call, if the end of that wait shows when the call's message
    /// or timer came. The end shows nothing if the process then did other work, or if it may include time in the run
    /// queue.
    /// </summary>
    /// <param name="previousEnd">When the call before it ended.</param>
    /// <param name="call">A receive or a handler.</param>
    /// <param name="taken">When the call took its message or timer.</param>
    public Period? WaitThatShowsArrival(long previousEnd, in Call call, long taken)
    {
        if (Timeline.LastBlocked(previousEnd, taken) is not { } blocked || host.Handovers.Contains(blocked.End))
            return null;

        var otherWork = Timeline.Running(blocked.End, call.Start);
        return otherWork <= Overheads.LongestDispatch ? blocked : null;
    }

    /// <summary>
    /// Sets the instant of each call. A send's message leaves once the call's running time has passed since its start,
    /// and a receive's message is taken that long before its end. Counting only the running time covers a sender that
    /// is preempted inside its call, so that its end record follows the receive, and a reader whose wait falls inside
    /// its call or before it.
    /// </summary>
    public void FindInstants()
    {
        foreach (ref var call in Calls.AsSpan())
        {
            var running = Timeline.Running(call.Start, call.End);
            call.Instant = call.Class == CallClass.Receive ? call.End - running : call.Start + running;
        }
    }

    /// <summary>Takes nanoseconds that are not the process's work out of the cycles of one running interval.</summary>
    public void AddOverhead(int interval, long nanoseconds)
    {
        _timeline = null;
        Intervals[interval] = Intervals[interval].WithOverhead(nanoseconds);
    }

    /// <summary>Applies a correction of the host's clock.</summary>
    public void Retime(Func<long, long> correct)
    {
        _timeline = null;
        LastRecord = correct(LastRecord);
        foreach (ref var call in Calls.AsSpan())
        {
            call.Start = correct(call.Start);
            call.End = correct(call.End);
        }

        for (var index = 0; index < Intervals.Count; index++)
        {
            var interval = Intervals[index];
            Intervals[index] = interval with { Start = correct(interval.Start), End = correct(interval.End) };
        }
    }

    /// <summary>A search key that sorts just before the first call that starts after a time.</summary>
    private readonly struct StartsAfter(long time) : IComparable<Call>
    {
        public int CompareTo(Call other) => other.Start > time ? -1 : 1;
    }
}
