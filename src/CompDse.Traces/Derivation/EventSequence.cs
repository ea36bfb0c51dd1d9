namespace CompDse.Traces;

/// <summary>
/// Turns one process's paired calls into its events, with a computation for the cycles between any two.
/// </summary>
/// <param name="mode">Its mode.</param>
/// <param name="process">The process.</param>
/// <param name="channelOf">Gives a message's channel.</param>
/// <param name="noteTime">
/// Gets the channel and the time within the mode of each message that it sends or that an endpoint sends it.
/// </param>
internal sealed class EventSequence(
    TracedMode mode,
    TracedProcess process,
    Func<Call, int> channelOf,
    Action<int, long> noteTime
)
{
    private readonly Period _span = mode.Span;
    private readonly List<WorkloadEvent> _events = new((2 * process.Calls.Length) + 1);
    private readonly Dictionary<int, long> _lastWriteTo = [],
        _lastArrivalFrom = [];

    // A timer takes the lowest number that is free, so that one more timer in a trace does not renumber all the rest.
    private readonly Dictionary<int, int> _timerOfTrigger = [];
    private readonly PriorityQueue<int, int> _freeTimers = new();

    public WorkloadEvent[] Build()
    {
        var calls = process.Calls;
        var kept = Enumerable.Range(0, calls.Length).Where(index => calls[index].Pairing != Pairing.None).ToArray();
        var covered = _span.Start;
        for (var at = 0; at < kept.Length; at++)
        {
            // A call that encloses another ends where that one starts, so that no cycle counts twice.
            var call = calls[kept[at]];
            if (at + 1 < kept.Length && calls[kept[at + 1]].Start is var next && next < call.End)
            {
                (call.End, call.Instant) = (
                    next,
                    call.Class == CallClass.Receive
                        ? next - process.Timeline.Running(call.Start, next)
                        : Math.Min(call.Instant, next)
                );
            }

            Compute(covered, call.Start);
            _events.Add(EventOf(call, kept[at], previousEnd: covered));
            covered = call.End;
        }

        Compute(covered, _span.End);
        return [.. _events];
    }

    // Also when it has no cycles, so that the shape of a sequence does not depend on the status trace.
    private void Compute(long from, long to) =>
        _events.Add(new(EventKind.Compute, Cycles: process.Timeline.Cycles(from, to)));

    private WorkloadEvent EventOf(in Call call, int index, long previousEnd)
    {
        if (call.Class == CallClass.Trigger)
        {
            var timer = _timerOfTrigger[index] = _freeTimers.TryDequeue(out var free, out _)
                ? free
                : _timerOfTrigger.Count;
            return new(EventKind.SetTimer, timer, Time: Picoseconds(call.Amount, call));
        }

        if (call.Class == CallClass.Handler)
        {
            _timerOfTrigger.Remove(call.Partner.Index, out var timer);
            _freeTimers.Enqueue(timer, timer);
            return new(EventKind.HandleTimer, timer);
        }

        var kind = call.Class == CallClass.Send ? EventKind.Write : EventKind.Read;
        var message = new WorkloadEvent(
            kind,
            channelOf(call),
            process.Timeline.Cycles(call.Start, call.End),
            Math.Max(call.Amount, 0)
        );
        if (kind == EventKind.Write)
        {
            noteTime(message.Subject, Picoseconds(call.Instant - _span.Start, call));
            if (call.Pairing == Pairing.Environment)
                _lastWriteTo[call.Target] = call.Instant;
        }

        return kind == EventKind.Read && call.Pairing == Pairing.Environment
            ? message with
            {
                Time = Delta(call, message.Subject, previousEnd),
            }
            : message;
    }

    private long Delta(in Call receive, int channel, long previousEnd)
    {
        // Run-queue time from before the process blocked passed while the endpoint was working, and did not delay the
        // reply.
        var taken = receive.Instant;
        var isReply = _lastWriteTo.TryGetValue(receive.Source, out var written);
        var earliest = isReply ? written : _span.Start;
        var woken = process.Timeline.LastBlocked(previousEnd, taken)?.End;
        var queuedSince = woken ?? (isReply ? written : taken);
        var arrival = Math.Max(earliest, taken - process.Timeline.Ready(queuedSince, taken));

        // A stream that did not keep its reader waiting had a backlog, so the time of the read says nothing of the
        // sender.
        var previous = _lastArrivalFrom.GetValueOrDefault(receive.Source, _span.Start);
        if (receive.IsOfAStream)
        {
            _lastArrivalFrom[receive.Source] = arrival =
                woken is null && (!isReply || previous > written) ? previous : arrival;
        }
        noteTime(channel, Picoseconds(arrival - _span.Start, receive));
        return Picoseconds(arrival - earliest, receive);
    }

    private long Picoseconds(long nanoseconds, in Call call) =>
        Math.Abs(nanoseconds) < long.MaxValue / 1000
            ? nanoseconds * 1000
            : UnitScale.Time.Scale(nanoseconds, 1000, process.LocationOf(call));
}
