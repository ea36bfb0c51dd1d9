using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The queue of jobs that the workers of a process share. It is made up of the releases of the process's clocked tasks
/// and the messages of its triggered tasks.
/// </summary>
internal readonly struct WaitingJobs(JobState jobs)
{
    private const int None = SlotQueue.None;

    /// <summary>
    /// Takes the job of a process that has the lowest rank and was released first. Among equals, the first task's is
    /// taken.
    /// </summary>
    /// <returns>The job's slot, or <see cref="SlotQueue.None"/> if no job waits.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take(ref EventCalendar calendar, int process)
    {
        TaskState? chosen = null;
        var earliest = Picoseconds.Never;
        foreach (var candidate in jobs.Graph.TasksByProcess[process])
        {
            var task = jobs.Tasks[candidate];
            var release = NextReleaseOf(task);
            var isOfSameRank = chosen is null || task.Settings.Rank == chosen.Settings.Rank;
            var comesFirst = isOfSameRank ? release < earliest : task.Settings.Rank < chosen!.Settings.Rank;
            if (comesFirst && release != Picoseconds.Never)
            {
                chosen = task;
                earliest = release;
            }
        }

        if (chosen is null)
            return None;
        return chosen.Waiting.IsEmpty ? TakeTriggers(ref calendar, chosen, earliest) : TakeWaitingJob(chosen);
    }

    /// <summary>
    /// The release of a task's oldest job that no worker has taken, or <see cref="Picoseconds.Never"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long NextReleaseOf(TaskState task)
    {
        if (!task.Waiting.IsEmpty)
            return jobs.Jobs[task.Waiting.First].Release;
        if (task.Node.Triggers.Length == 0)
            return Picoseconds.Never;

        // A triggered job is released when the last of its messages is delivered.
        var release = 0L;
        foreach (var inbox in task.Node.Triggers)
        {
            var oldest = jobs.Queues.InboxAt(inbox).Messages.First;
            if (oldest == None)
                return Picoseconds.Never;

            release = Math.Max(release, jobs.Queues[oldest].DeliveredAt);
        }

        return release;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeWaitingJob(TaskState task)
    {
        var job = task.Waiting.First;
        task.Waiting.RemoveFirst(jobs.Jobs[job].Next);
        if (task.Settings.Communication != Communication.LogicalExecutionTime)
            jobs.Chains.NoteBegin(job);
        return job;
    }

    private int TakeTriggers(ref EventCalendar calendar, TaskState task, long release)
    {
        var job = jobs.AddJob(task.Node.Index, task.NextNumber, release);
        task.NextNumber++;
        task.Unfinished++;

        // A chain that begins with a triggered task begins at the message, so that the wait in the queue is part of it.
        jobs.Chains.NoteBegin(job);
        jobs.Chains.NoteFirstRead(job, release);
        foreach (var inbox in task.Node.Triggers)
            jobs.Queues.Take(ref calendar, inbox, job);
        return job;
    }
}
