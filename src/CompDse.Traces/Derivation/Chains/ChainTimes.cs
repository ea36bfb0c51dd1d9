namespace CompDse.Traces;

/// <summary>An output of a chain's last member, with the time of the first member's read on which it rests.</summary>
internal readonly record struct TracedOutput(long Origin, long Time);

/// <summary>The times of a chain in a trace, as a simulation defines them. All are nanoseconds.</summary>
internal sealed class ChainTimes
{
    private readonly List<long> _latencies;
    private readonly List<long> _ages;
    private readonly List<long> _reactions;

    /// <summary>How long a change had been under way when the trace ended, or 0 if none was.</summary>
    private readonly long _unfinishedReaction;

    /// <param name="reads">The reads of the first member.</param>
    /// <param name="outputs">The outputs of the last member.</param>
    /// <param name="timerStarts">For each periodic member, the time one period before its first release.</param>
    /// <param name="end">The end of the trace.</param>
    public ChainTimes(
        IEnumerable<long> reads,
        IEnumerable<TracedOutput> outputs,
        IEnumerable<long> timerStarts,
        long end
    )
    {
        var inOrder = outputs.OrderBy(output => output.Time).ToList();
        var outputsOfReads = inOrder.GroupBy(output => output.Origin).ToList();
        _latencies = outputsOfReads.ConvertAll(ofRead => ofRead.First().Time - ofRead.Key);
        _ages = outputsOfReads.ConvertAll(ofRead => ofRead.Last().Time - ofRead.Key);

        // A simulation counts reactions only from a period before the last timer's first release.
        var countsFrom = timerStarts.Append(long.MinValue).Max();
        var unanswered = new Queue<long>(reads.Distinct().Order().Where(read => read >= countsFrom));
        _reactions = ReactionsOf(unanswered, inOrder);
        _unfinishedReaction = unanswered.Count > 1 ? end - unanswered.Peek() : 0;
    }

    /// <summary>The figures that a model keeps.</summary>
    public ObservedChain Summarise(string mode, string chain, Location trace) =>
        new(mode, chain, _ages.Count, TraceTimes.Summarise(_ages, trace), SummariseReactions(trace))
        {
            Latency = TraceTimes.Summarise(_latencies, trace),
        };

    /// <summary>An output shows the changes made after every read that came before its own origin.</summary>
    private static List<long> ReactionsOf(Queue<long> reads, List<TracedOutput> outputs)
    {
        var reactions = new List<long>();
        foreach (var output in outputs)
        {
            while (reads.TryPeek(out var read) && read < output.Origin)
                reactions.Add(output.Time - reads.Dequeue());
        }

        return reactions;
    }

    /// <summary>
    /// As in a simulation, a reaction that the end cuts short counts only if it is the longest, and not for the mean.
    /// </summary>
    private TimeSummary? SummariseReactions(Location trace)
    {
        var finished = TraceTimes.Summarise(_reactions, trace);
        if (finished is null || _unfinishedReaction <= _reactions.Max())
            return finished;

        return TraceTimes.Summarise([.. _reactions, _unfinishedReaction], trace)! with
        {
            Mean = finished.Mean,
        };
    }
}
