namespace CompDse.Traces;

/// <summary>
/// Follows the data of a chain through the traced runs, and gives its times as a simulation defines them.
/// </summary>
internal sealed class TracedChain
{
    /// <param name="members">The chain's tasks.</param>
    /// <param name="isStored">Whether the second task reads what the first has stored in their node.</param>
    /// <param name="end">The end of the trace.</param>
    public TracedChain(CallbackTask[] members, Func<CallbackTask, CallbackTask, bool> isStored, long end)
    {
        var origins = ReadsOf(members[0]);
        var reads = origins.Values.Distinct().Order().ToList();
        foreach (var (writer, reader) in members.Zip(members.Skip(1)))
            origins = PassOn(origins, writer.Callback, reader.Callback, isStored(writer, reader));

        var outputs = origins
            .Select(entry => new Output(Origin: entry.Value, entry.Key.End))
            .OrderBy(output => output.Time)
            .ToList();
        var outputsOfReads = outputs.GroupBy(output => output.Origin).ToList();
        Latencies = outputsOfReads.ConvertAll(ofRead => ofRead.First().Time - ofRead.Key);
        Ages = outputsOfReads.ConvertAll(ofRead => ofRead.Last().Time - ofRead.Key);

        // A simulation counts reactions only from a period before the last timer's first release.
        var timers = members.Where(member => member.Trigger is null);
        var countsFrom = timers
            .Select(timer => timer.Jobs[0].Release - timer.Callback.Period)
            .Append(long.MinValue)
            .Max();
        var unanswered = new Queue<long>(reads.Where(read => read >= countsFrom));
        Reactions = ReactionsOf(unanswered, outputs);
        UnfinishedReaction = unanswered.Count > 1 ? end - unanswered.Peek() : 0;
    }

    /// <summary>The latencies, in nanoseconds.</summary>
    public List<long> Latencies { get; }

    /// <summary>The data ages, in nanoseconds.</summary>
    public List<long> Ages { get; }

    /// <summary>The reaction times, in nanoseconds.</summary>
    public List<long> Reactions { get; }

    /// <summary>The nanoseconds for which a change had been under way when the trace ended, or 0 if none was.</summary>
    public long UnfinishedReaction { get; }

    /// <summary>A timer's callback reads when it starts, and any other callback when its message arrives.</summary>
    private static Dictionary<CallbackRun, long> ReadsOf(CallbackTask first) =>
        first
            .Jobs.Where(job => job.OwnRun is not null)
            .ToDictionary(job => job.Run!, job => first.Trigger is null ? job.Run!.Start : job.Release);

    /// <summary>
    /// Gives each run of a reader the time of the first member's read on which its newest input rests.
    /// </summary>
    private static Dictionary<CallbackRun, long> PassOn(
        Dictionary<CallbackRun, long> written,
        Ros2Callback writer,
        Ros2Callback reader,
        bool isStored
    )
    {
        var stored = new Queue<CallbackRun>(isStored ? writer.Runs.OrderBy(run => run.End) : []);
        var origins = new Dictionary<CallbackRun, long>();
        long? origin = null;
        foreach (var run in reader.Runs)
        {
            foreach (var delivery in run.Deliveries)
                Read(delivery.Message?.Run);
            while (stored.TryPeek(out var storing) && storing.End <= run.Start)
                Read(stored.Dequeue());

            if (origin is not null)
                origins.Add(run, origin.Value);
        }

        return origins;

        void Read(CallbackRun? source)
        {
            if (source is not null && written.TryGetValue(source, out var read))
                origin = read;
        }
    }

    /// <summary>An output shows the changes made after every read that came before its own origin.</summary>
    private static List<long> ReactionsOf(Queue<long> reads, List<Output> outputs)
    {
        var reactions = new List<long>();
        foreach (var output in outputs)
        {
            while (reads.TryPeek(out var read) && read < output.Origin)
                reactions.Add(output.Time - reads.Dequeue());
        }

        return reactions;
    }

    private readonly record struct Output(long Origin, long Time);
}
