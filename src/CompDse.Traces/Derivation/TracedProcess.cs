namespace CompDse.Traces;

/// <summary>One process in one mode.</summary>
internal sealed class TracedProcess(MatchedProcess matched, TracedHost host, Call[] calls)
{
    private Timeline? _timeline;

    public string Name { get; } = matched.Name;

    public TracedHost Host => host;

    public Call[] Calls { get; set; } = calls;

    /// <summary>In order of their starts.</summary>
    public List<StatusInterval> Intervals { get; } = matched.Intervals.InOrderOf(interval => interval.Start);

    public int? KernelPriority { get; } = matched.KernelPriority;

    public long LastRecord { get; private set; } = matched.LastRecord;

    public Timeline Timeline => _timeline ??= new(Intervals, host.AssumedHertz);

    public Location LocationOf(in Call call) => new(Host.ExecutionPath, call.Line);

    public bool IsSendingAt(long time)
    {
        var found = Calls.AsSpan().BinarySearch(new StartsAfter(time));
        return ~found > 0 && Calls[~found - 1] is { Class: CallClass.Send } send && time <= send.End;
    }

    /// <summary>
    /// The last time that the process was blocked before a call, if the end of that wait shows when the call's message
    /// or timer came. The end shows nothing if the process then did other work, or if it may include time in the run
    /// queue.
    /// </summary>
    /// <param name="previousEnd">When the call before it ended.</param>
    /// <param name="call">A receive or a handler.</param>
    /// <param name="taken">When the call took its message or timer.</param>
    public Period? WaitThatTimes(long previousEnd, in Call call, long taken)
    {
        if (Timeline.LastBlocked(previousEnd, taken) is not { } blocked || host.Handovers.Contains(blocked.End))
            return null;

        var otherWork = Timeline.Running(blocked.End, call.Start);
        return otherWork <= Overheads.LongestDispatch ? blocked : null;
    }

    /// <summary>
    /// A sender may be preempted inside its call, so that its end record follows the receive. A reader's wait may fall
    /// inside its call or before it. Counting the running time alone covers all of these.
    /// </summary>
    public void FindInstants()
    {
        foreach (ref var call in Calls.AsSpan())
        {
            call.Instant =
                call.Class == CallClass.Receive
                    ? call.End - Timeline.Running(call.Start, call.End)
                    : call.Start + Timeline.Running(call.Start, call.End);
        }
    }

    public void Retime(Func<long, long> correct)
    {
        (_timeline, LastRecord) = (null, correct(LastRecord));
        foreach (ref var call in Calls.AsSpan())
            (call.Start, call.End) = (correct(call.Start), correct(call.End));
        for (var at = 0; at < Intervals.Count; at++)
        {
            Intervals[at] = Intervals[at] with
            {
                Start = correct(Intervals[at].Start),
                End = correct(Intervals[at].End),
            };
        }
    }

    private readonly struct StartsAfter(long time) : IComparable<Call>
    {
        public int CompareTo(Call other) => other.Start > time ? -1 : 1;
    }
}
