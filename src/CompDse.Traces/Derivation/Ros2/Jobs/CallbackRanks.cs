namespace CompDse.Traces;

/// <summary>
/// Finds the callback groups that a multi-threaded executor serves by rank: timers, then subscriptions and then
/// services, each in the order of their creation. That can starve a callback, and not every executor and release does
/// it.
/// </summary>
internal static class CallbackRanks
{
    /// <summary>
    /// Ranks the tasks of each such group whose traced choices the ranks explain better than the releases do.
    /// </summary>
    public static void Assign(List<CallbackTask> tasks)
    {
        foreach (var group in tasks.GroupBy(task => task.Executor).Where(group => group.Key.Threads.Count > 1))
        {
            var ranked = group.OrderBy(task => task.Callback.Kind).ThenBy(task => task.Callback.CreatedAt).ToList();
            if (!AreServedByRank(ranked, group.Key))
                continue;

            foreach (var (index, task) in ranked.Index())
                task.Rank = index + 1;
        }
    }

    private static bool AreServedByRank(List<CallbackTask> ranked, Executor executor)
    {
        var queues = ranked.ConvertAll(task => new Queue<TracedJob>(
            task.Jobs.Where(job => job.OwnRun is not null).OrderBy(job => job.Run!.Start)
        ));
        var starts = queues
            .Index()
            .SelectMany(entry => entry.Item.Select(job => (job.Run!.Start, Rank: entry.Index)))
            .Order()
            .ToList();

        var choicesAgainstRank = 0;
        var choicesAgainstRelease = 0;
        foreach (var (_, rank) in starts)
        {
            var chosen = queues[rank].Dequeue();
            var choiceTime = executor.FreeFrom(chosen.Run!, chosen.Release);
            if (queues.Take(rank).Any(queue => HasJobBefore(queue, choiceTime)))
                choicesAgainstRank++;
            if (queues.Exists(queue => HasJobBefore(queue, chosen.Release)))
                choicesAgainstRelease++;
        }

        return choicesAgainstRank < choicesAgainstRelease;
    }

    private static bool HasJobBefore(Queue<TracedJob> queue, long time) =>
        queue.TryPeek(out var job) && job.Release < time;
}
