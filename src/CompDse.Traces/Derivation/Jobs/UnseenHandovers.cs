namespace CompDse.Traces;

/// <summary>
/// Restores the jobs that no wake-up shows. A thread that is busy when work is queued for it in memory is not woken,
/// and goes on to that work without a wait. If a task wakes a thread whenever the thread is blocked, it has handed
/// work over at the other times too.
/// </summary>
internal static class UnseenHandovers
{
    /// <summary>
    /// A task always hands work over if it woke the thread in this share of the jobs that found it blocked.
    /// </summary>
    private const double NearlyAlways = 0.9;

    /// <summary>Gives each such job an activation of its own.</summary>
    /// <returns>Whether there was any. The graph is then out of date.</returns>
    public static bool SplitOff(JobGraph graph)
    {
        var unseen = graph.Passings.Where(passing => passing.IsInMemory).SelectMany(Find).ToList();
        foreach (var inOneBusyTime in unseen.GroupBy(handover => (handover.Reader, handover.BusyUntil)))
        {
            // The jobs ran in the order of their handovers, so the last is cut from the end first.
            var end = inOneBusyTime.Key.BusyUntil;
            foreach (var handover in inOneBusyTime.OrderByDescending(handover => handover.Message.Time))
                end = SplitBefore(end, handover);
        }

        return unseen.Count > 0;
    }

    private static List<Handover> Find(DataPassing passing)
    {
        var reader = passing.Reader.Thread;
        var usualLead = Median.Of(passing.WrittenAt.Select(write => write.Key.End - write.Value));
        var usualRunningTime = Median.Of(passing.Reader.Jobs.Select(job => job.RunningTime));
        var usualSends = Median.Of(passing.Reader.Jobs.Select(job => job.Sends));

        var unseen = new List<Handover>();
        var withoutHandover = 0;
        foreach (var job in passing.Writer.Jobs.Where(job => !passing.WrittenAt.ContainsKey(job)))
        {
            var last = job.Activations[^1];
            var time = Math.Max(last.Start, last.End - Math.Max(1, usualLead));
            if (reader.IsBlockedAt(time) || last.End == last.Start)
            {
                withoutHandover++;
                continue;
            }

            var message = new ThreadMessage(passing.Writer.Thread, time, Bytes: 0);
            unseen.Add(new(reader, message, reader.NextBlockFrom(time), usualRunningTime, usualSends));
        }

        var seen = passing.WrittenAt.Count;
        return seen >= NearlyAlways * (seen + withoutHandover) ? unseen : [];
    }

    /// <summary>
    /// The job gets its task's usual work and its usual number of messages from the time before an end.
    /// </summary>
    /// <returns>When the job starts.</returns>
    private static long SplitBefore(long end, Handover handover)
    {
        var thread = handover.Reader;
        var index = thread.IndexAt(end - 1);
        var host = thread.Activations[index];
        end = Math.Min(end, host.End);

        var earliest = Math.Min(end, Math.Max(host.Start + 1, handover.Message.Time));
        var start = SortedTimes.FirstTime(earliest, end, time =>
            thread.Timeline.Running(time, end) <= handover.UsualRunningTime
        );

        var firstOwnSend = thread.SendsBefore(end) - handover.UsualSends;
        if (handover.UsualSends > 0 && firstOwnSend >= 0)
            start = Math.Min(start, thread.SendTimes[firstOwnSend]);
        if (firstOwnSend > 0)
            start = Math.Max(start, thread.SendTimes[firstOwnSend - 1] + 1);

        start = Math.Clamp(start, earliest, end);
        thread.Activations.Insert(index + 1, host.SplitAt(start, handover.Message));
        return start;
    }

    private sealed record Handover(
        ActiveThread Reader,
        ThreadMessage Message,
        long BusyUntil,
        long UsualRunningTime,
        int UsualSends
    );
}
