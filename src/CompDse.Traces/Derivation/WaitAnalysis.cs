namespace CompDse.Traces;

/// <summary>Finds what one process's waits show beyond its events. All times are nanoseconds.</summary>
internal sealed class WaitAnalysis(TracedMode mode, TracedProcess process)
{
    /// <summary>A message has usually arrived well within this time after it left.</summary>
    private const long LongestUsualDelay = 200_000;

    /// <summary>
    /// A process that reads in order of arrival may still pass over a message in one of this many waits.
    /// </summary>
    private const int WaitsPerException = 50;

    /// <summary>With fewer reads than this, a repeating order of their sources cannot be told from chance.</summary>
    private const int FewestReadsForAPattern = 20;

    private const int LongestPattern = 64;
    private const int FewestRepetitions = 4;

    /// <summary>
    /// For each one-shot timer that the process waited for, how late the process went on, without its time in the run
    /// queue.
    /// </summary>
    public IEnumerable<long> TimerLatencies()
    {
        var calls = process.Calls;
        for (var index = 1; index < calls.Length; index++)
        {
            if (calls[index] is not { Class: CallClass.Handler, Pairing: Pairing.Paired } handler)
                continue;

            var due = DueTimeOf(handler);
            var wait = process.WaitThatShowsArrival(calls[index - 1].End, handler, handler.Start);
            if (wait is { } blocked && blocked.Start <= due)
                yield return handler.Start - due - process.Timeline.Ready(blocked.End, handler.Start);
        }
    }

    /// <summary>
    /// How long the process was blocked up to its last record, although by the model it had nothing to wait for.
    /// </summary>
    /// <param name="delayFrom">Gives the usual delay of a message from the process of an index.</param>
    /// <param name="timerLatency">How late a timer usually is.</param>
    public long UnexplainedTime(Func<int, long> delayFrom, long timerLatency)
    {
        var total = 0L;
        var previousEnd = mode.Span.Start;
        foreach (ref var call in process.Calls.AsSpan())
        {
            var modelWaitsUntil = call switch
            {
                { Class: CallClass.Receive, SharesItsWait: true } => call.End,
                { Class: CallClass.Receive, Pairing: Pairing.Environment or Pairing.Topic } => call.End,
                { IsPairedReceive: true } => call.PartnerInstant + delayFrom(call.Partner.Process),
                { Class: CallClass.Handler, Pairing: Pairing.Paired } => DueTimeOf(call) + timerLatency,
                { Class: CallClass.Handler, Pairing: Pairing.Periodic } => call.PartnerInstant,
                _ => previousEnd,
            };

            // Within a write to a stream, the process waits for room. The model has that wait as a message from the
            // reader.
            var isStreamWrite =
                call is { Class: CallClass.Send, Pairing: Pairing.Paired or Pairing.Topic, IsOfAStream: true };
            var end = isStreamWrite ? call.Start : call.End;
            total += process.Timeline.Blocked(Math.Max(previousEnd, modelWaitsUntil), end);
            previousEnd = Math.Max(previousEnd, call.End);
        }

        return total + process.Timeline.Blocked(previousEnd, process.LastRecord);
    }

    /// <summary>
    /// Checks whether the process has several sources, and hardly ever waited for one source while a message from
    /// another was there. The order of its reads is then the order of arrival, and no part of the program.
    /// </summary>
    /// <returns>The number of messages from its second busiest source if so, or else 0.</returns>
    public int ArrivalOrderEvidence()
    {
        var calls = process.Calls;
        var messagesBySource = new Dictionary<int, int>();
        var waits = 0;
        var waitsDespiteAMessage = 0;

        // The calls are visited backwards, so that this is the earliest departure of any message that is read later.
        var earliestUnreadDeparture = long.MaxValue;
        for (var index = calls.Length - 1; index >= 0; index--)
        {
            ref var receive = ref calls[index];
            if (!BringsData(receive))
                continue;

            var source = SourceOf(receive);
            messagesBySource[source] = messagesBySource.GetValueOrDefault(source) + 1;

            var previousEnd = index > 0 ? calls[index - 1].End : mode.Span.Start;
            if (process.Timeline.LastBlocked(previousEnd, receive.End) is { } blocked)
            {
                waits++;
                if (blocked.End - LongestUsualDelay > Math.Max(blocked.Start, earliestUnreadDeparture))
                    waitsDespiteAMessage++;
            }

            if (receive.Pairing == Pairing.Paired)
                earliestUnreadDeparture = Math.Min(earliestUnreadDeparture, receive.PartnerInstant);
        }

        var hasTracedSource = messagesBySource.Keys.Any(source => source >= 0);
        if (waitsDespiteAMessage > waits / WaitsPerException || !hasTracedSource || SourcesRepeatInAPattern())
            return 0;
        return messagesBySource.Values.OrderDescending().ElementAtOrDefault(1);
    }

    // A message of no bytes, such as a wake-up or room in a pipe, is there only for its order.
    private static bool BringsData(in Call call) =>
        call is { Class: CallClass.Receive, Pairing: not Pairing.None, Amount: not 0 };

    /// <summary>
    /// The index of the sending process, or the complement of an endpoint's address, which is negative.
    /// </summary>
    private static int SourceOf(in Call receive) =>
        receive.Pairing == Pairing.Paired ? receive.Partner.Process : ~receive.Source;

    // A process that reads each reply after its own request has several sources too, but their order repeats exactly.
    private bool SourcesRepeatInAPattern()
    {
        var sources = process.Calls.Where(call => BringsData(call)).Select(call => SourceOf(call)).ToArray();
        if (sources.Length < FewestReadsForAPattern)
            return false;

        var longestPeriod = Math.Min(LongestPattern, sources.Length / FewestRepetitions);
        for (var period = 1; period <= longestPeriod; period++)
        {
            var shifted = sources.AsSpan(period);
            if (shifted.SequenceEqual(sources.AsSpan(0, shifted.Length)))
                return true;
        }

        return false;
    }

    // The duration is limited so that the sum cannot overflow.
    private long DueTimeOf(in Call handler)
    {
        ref var trigger = ref process.Calls[handler.Partner.Index];
        return trigger.Start + Math.Min(trigger.Amount, Period.Latest / 2);
    }
}
