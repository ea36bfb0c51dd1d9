namespace CompDse.Traces;

/// <summary>The environment's part in a topic, which repeats the times of a trace.</summary>
internal static class TracedInput
{
    /// <summary>
    /// The time of one more message, just after the trace's end, with which nothing is done. It makes a longer run
    /// repeat the input once for each length of the trace.
    /// </summary>
    public static long ClosingTime(Period span) => span.End + 1;

    /// <summary>The intervals that give messages at these times, which are in order, and at the closing time.</summary>
    public static Sampler IntervalsOf(IEnumerable<long> times, Period span)
    {
        List<long> all = [span.Start, .. times, ClosingTime(span)];
        return Sampler.Sequence(all.Zip(all.Skip(1), (earlier, later) => TraceTimes.ToPicoseconds(later - earlier)));
    }
}
