namespace CompDse.Traces;

/// <summary>Follows the data of a chain through the traced runs of its callbacks.</summary>
internal static class TracedChain
{
    /// <param name="members">The chain's tasks.</param>
    /// <param name="isStored">Whether the second task reads what the first has stored in their node.</param>
    /// <param name="end">The end of the trace.</param>
    public static ChainTimes TimesOf(CallbackTask[] members, Func<CallbackTask, CallbackTask, bool> isStored, long end)
    {
        var reads = ReadsOf(members[0]);
        var origins = reads;
        foreach (var (writer, reader) in members.Zip(members.Skip(1)))
            origins = PassOn(origins, writer.Callback, reader.Callback, isStored(writer, reader));

        var outputs = origins.Select(entry => new TracedOutput(Origin: entry.Value, entry.Key.End));
        var timerStarts = members
            .Where(member => member.Trigger is null)
            .Select(timer => timer.Jobs[0].Release - timer.Callback.Period);
        return new(reads.Values, outputs, timerStarts, end);
    }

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
}
