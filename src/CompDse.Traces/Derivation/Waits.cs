namespace CompDse.Traces;

/// <summary>What one process's waits show beyond its events.</summary>
internal sealed class Waits(TracedMode mode, TracedProcess process)
{
    /// <summary>More than a message is usually under way, in nanoseconds.</summary>
    private const long Slack = 200_000;

    /// <summary>
    /// For each timer that it waited for, the nanoseconds by which it went on late, without those in the run queue.
    /// </summary>
    public IEnumerable<long> TimerLatencies()
    {
        var calls = process.Calls;
        for (var at = 1; at < calls.Length; at++)
        {
            if (calls[at] is not { Class: CallClass.Handler, Pairing: Pairing.Paired } handler)
                continue;

            var due = Due(handler);
            if (process.WaitThatTimes(calls[at - 1].End, handler, handler.Start) is { } blocked && blocked.Start <= due)
                yield return handler.Start - due - process.Timeline.Ready(blocked.End, handler.Start);
        }
    }

    /// <summary>
    /// The nanoseconds up to its last call in which it was blocked, although by the model it had nothing to wait for.
    /// </summary>
    /// <param name="delayFrom">The usual nanoseconds of a message from a process.</param>
    /// <param name="timerLatency">The usual nanoseconds by which a timer is late.</param>
    public long Unexplained(Func<int, long> delayFrom, long timerLatency)
    {
        var total = 0L;
        var covered = mode.Span.Start;
        foreach (ref var call in process.Calls.AsSpan())
        {
            var expected = call switch
            {
                { Class: CallClass.Receive, SharesItsWait: true } => call.End,
                { Class: CallClass.Receive, Pairing: Pairing.Environment } => call.End,
                { Class: CallClass.Receive, Pairing: Pairing.Paired } => call.PartnerInstant
                    + delayFrom(call.Partner.Process),
                { Class: CallClass.Handler, Pairing: Pairing.Paired } => Due(call) + timerLatency,
                _ => covered,
            };

            // Within a write to a stream it waits for room, which the model has as messages from the reader.
            var end = call is { Class: CallClass.Send, Pairing: Pairing.Paired, IsOfAStream: true }
                ? call.Start
                : call.End;
            total += process.Timeline.Blocked(Math.Max(covered, expected), end);
            covered = Math.Max(covered, call.End);
        }

        return total + process.Timeline.Blocked(covered, process.LastRecord);
    }

    /// <summary>
    /// Whether it has several sources and hardly ever waited for one while a message from another was there. Then the
    /// order of its reads is that of their arrival, and no part of the program.
    /// </summary>
    /// <returns>The number of messages from its second busiest source if so, or else 0.</returns>
    public int TakesAsTheyCome()
    {
        var calls = process.Calls;
        var bySource = new Dictionary<int, int>();
        var waits = 0;
        var passedOver = 0;
        var earliestLater = long.MaxValue;
        for (var at = calls.Length - 1; at >= 0; at--)
        {
            var receive = calls[at];
            if (!BringsData(receive))
                continue;

            var source = SourceOf(receive);
            bySource[source] = bySource.GetValueOrDefault(source) + 1;
            if (process.Timeline.LastBlocked(at > 0 ? calls[at - 1].End : mode.Span.Start, receive.End) is { } blocked)
            {
                waits++;
                passedOver += blocked.End - Slack > Math.Max(blocked.Start, earliestLater) ? 1 : 0;
            }

            earliestLater =
                receive.Pairing == Pairing.Paired ? Math.Min(earliestLater, receive.PartnerInstant) : earliestLater;
        }

        return passedOver <= waits / 50 && bySource.Keys.Any(source => source >= 0) && Interleaves()
            ? bySource.Values.OrderDescending().ElementAtOrDefault(1)
            : 0;
    }

    // A message of no bytes, such as a wake-up or room in a pipe, is there only for its order.
    private static bool BringsData(in Call call) =>
        call is { Class: CallClass.Receive, Pairing: not Pairing.None, Amount: not 0 };

    private static int SourceOf(in Call receive) =>
        receive.Pairing == Pairing.Paired ? receive.Partner.Process : ~receive.Source;

    // A process that reads each reply after its own request has several sources too, but their order repeats exactly.
    private bool Interleaves()
    {
        const int LongestPeriod = 64,
            FewestToTell = 20;
        var sources = process.Calls.Where(call => BringsData(call)).Select(call => SourceOf(call)).ToArray();
        return sources.Length < FewestToTell
            || !Enumerable
                .Range(1, Math.Min(LongestPeriod, sources.Length / 4))
                .Any(period => sources.AsSpan(period).SequenceEqual(sources.AsSpan(0, sources.Length - period)));
    }

    private long Due(in Call handler) =>
        process.Calls[handler.Partner.Index].Start
        + Math.Min(process.Calls[handler.Partner.Index].Amount, Period.Latest / 2);
}
