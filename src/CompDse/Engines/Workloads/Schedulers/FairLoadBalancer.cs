namespace CompDse;

/// <summary>
/// The decisions of <see cref="FairScheduler"/> that compare the run queues of a host: where a task wakes, and which
/// tasks move to even out the queues. The queues are given in the order of their cores, the fastest first.
/// </summary>
internal static class FairLoadBalancer
{
    private const int None = ProcessEntity.None;

    /// <summary>Moving a task makes two queues more even only if they differ by at least so many tasks.</summary>
    private const int LeastImbalance = 2;

    /// <summary>
    /// Chooses the queue for a task that wakes. The task stays on its last core, unless a faster core may be idle or
    /// the work to be expected on that core reaches <paramref name="packing"/>. It then takes the least loaded core.
    /// </summary>
    public static FairRunQueue ChooseQueue(ReadOnlySpan<FairRunQueue> queues, in FairTask task, long packing)
    {
        FairRunQueue? best = null;
        if (task.Core != None && task.Affinity.Allows(task.Core))
        {
            best = queues[task.Core];
            var stays = best.IsIdle
                ? best.PicosecondsPerCycle == queues[0].PicosecondsPerCycle
                : best.Load + task.AverageRun < packing;
            if (stays)
                return best;
        }

        foreach (var queue in queues)
        {
            if (task.Affinity.Allows(queue.Core) && (best is null || IsLessLoaded(queue, best)))
                best = queue;
        }

        // The loader has checked that the affinity allows one of the host's cores.
        return best!;
    }

    /// <summary>The first of the queues with the most runnable tasks.</summary>
    public static FairRunQueue Busiest(ReadOnlySpan<FairRunQueue> queues)
    {
        var busiest = queues[0];
        foreach (var queue in queues[1..])
        {
            if (queue.RunnableCount > busiest.RunnableCount)
                busiest = queue;
        }

        return busiest;
    }

    /// <summary>
    /// Moves the first waiting task that may move and has not run within <paramref name="hotTime"/>, if that leaves the
    /// two queues more even.
    /// </summary>
    public static bool TryPull(FairRunQueue target, FairRunQueue source, long now, long hotTime)
    {
        if (source.RunnableCount - target.RunnableCount < LeastImbalance)
            return false;

        var task = source.FirstMovableTo(target.Core, ranBy: now - hotTime);
        if (task == None)
            return false;

        source.Account(now);
        source.Move(task, target);
        return true;
    }

    private static bool IsLessLoaded(FairRunQueue queue, FairRunQueue other)
    {
        if (queue.IsIdle != other.IsIdle)
            return queue.IsIdle;
        if (queue.Load != other.Load)
            return queue.Load < other.Load;
        if (queue.RunnableCount != other.RunnableCount)
            return queue.RunnableCount < other.RunnableCount;
        return queue.PicosecondsPerCycle < other.PicosecondsPerCycle;
    }
}
