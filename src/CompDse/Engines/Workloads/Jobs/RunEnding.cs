namespace CompDse;

/// <summary>
/// Ends a run with jobs: it accounts for what the end has cut short, and throws if workers wait for each other or a
/// replayed process has not ended.
/// </summary>
internal sealed class RunEnding(JobState jobs, RunState state)
{
    private const int None = SlotQueue.None;

    private bool[] _isStuck = [];

    /// <summary>For each trigger of a task, the message that its next waiting job would take.</summary>
    private int[] _nextMessages = [];

    /// <summary>Finishes the run that the kernel has stopped.</summary>
    /// <returns>The length of the run in picoseconds.</returns>
    public long Finish(ref Kernel kernel)
    {
        CheckForDeadlock();
        var isCutOff = jobs.Graph.EndlessCause is not null;
        var end = isCutOff ? jobs.End.Time : LastSliceEnd();
        if (isCutOff)
            StopWorkers(ref kernel);

        foreach (var node in jobs.Graph.Tasks)
            NoteWaitingJobs(jobs.Tasks[node.Index], end);
        foreach (var chain in jobs.Chains.All)
        {
            var wouldGoOn = isCutOff && HasOnlyTasks(chain.Path);
            chain.Finish(end, wouldGoOn, isReadDue: wouldGoOn && jobs.Tasks[chain.First].CutShort > 0);
        }

        foreach (var topic in jobs.Graph.Topics)
        {
            foreach (var inbox in topic.Inboxes)
                jobs.Queues.InboxAt(inbox).Change(messages: 0, bytes: 0, end);
        }

        return end;
    }

    private long LastSliceEnd()
    {
        var last = 0L;
        foreach (ref var entity in jobs.Entities.AsSpan(0, jobs.WorkerCount))
            last = Math.Max(last, entity.SliceEnd);
        return last;
    }

    private void StopWorkers(ref Kernel kernel)
    {
        kernel.Calendar.Now = jobs.End;
        var end = kernel.Now;
        for (var index = 0; index < jobs.WorkerCount; index++)
        {
            ref var worker = ref jobs.Workers[index];
            ref var entity = ref kernel.Processes[index];
            if (worker.Status == WorkerStatus.Idle)
                continue;

            var job = jobs.Jobs[worker.Job];
            NoteUnfinished(jobs.Tasks[job.Party], job.Release, end);
            if (entity.Core != None)
                kernel.Interrupt(index);
            if (worker.Status == WorkerStatus.Runnable)
                entity.Waited += end - entity.ReadySince;
            entity.SliceEnd = end;
        }
    }

    private void NoteWaitingJobs(TaskState task, long end)
    {
        while (!task.Waiting.IsEmpty)
        {
            var job = jobs.Jobs[task.Waiting.First];
            NoteUnfinished(task, job.Release, end);
            task.Waiting.RemoveFirst(job.Next);
        }

        var triggers = task.Node.Triggers;
        var waitingCount = triggers.Length == 0 ? 0 : int.MaxValue;
        ReusedBuffer.EnsureLength(ref _nextMessages, triggers.Length);
        for (var trigger = 0; trigger < triggers.Length; trigger++)
        {
            var inbox = jobs.Queues.InboxAt(triggers[trigger]);
            waitingCount = Math.Min(waitingCount, inbox.Count);
            _nextMessages[trigger] = inbox.Messages.First;
        }

        for (var job = 0; job < waitingCount; job++)
        {
            var release = 0L;
            foreach (ref var message in _nextMessages.AsSpan(0, triggers.Length))
            {
                release = Math.Max(release, jobs.Queues[message].DeliveredAt);
                message = jobs.Queues[message].Next;
            }

            NoteUnfinished(task, release, end);
        }
    }

    private void NoteUnfinished(TaskState task, long release, long end)
    {
        task.NoteUnfinished(release, end);
        if (jobs.Log is not null && state.Log!.Overlaps(release, end))
            jobs.Log.Add(new(task.Node.Index, Worker: None, release, End: Picoseconds.Never));
    }

    private bool HasOnlyTasks(ChainPath path)
    {
        foreach (var party in path.Parties)
        {
            if (!jobs.Graph.IsTask(party) || jobs.Graph.Tasks[party].Spec.Release == ReleaseKind.Once)
                return false;
        }

        return true;
    }

    /// <summary>
    /// Finds the workers that can never go on. It starts with all that wait for a queue, and clears each that a worker
    /// outside that set may still free. In a run that has ended by itself, nothing frees any.
    /// </summary>
    private void CheckForDeadlock()
    {
        ReusedBuffer.EnsureLength(ref _isStuck, jobs.WorkerCount);
        var isStuck = _isStuck.AsSpan(0, jobs.WorkerCount);
        for (var index = 0; index < isStuck.Length; index++)
            isStuck[index] = jobs.Workers[index].Status >= WorkerStatus.AwaitsMessage;

        var mayClearMore = jobs.Graph.EndlessCause is not null;
        while (mayClearMore)
        {
            mayClearMore = false;
            for (var index = 0; index < isStuck.Length; index++)
            {
                if (isStuck[index] && MayBeFreed(index))
                {
                    isStuck[index] = false;
                    mayClearMore = true;
                }
            }
        }

        if (isStuck.Contains(true))
            throw JobProblems.Deadlock(jobs, isStuck);
        if (jobs.Replayer.Unfinished > 0)
            throw JobProblems.ReplayDoesNotEnd(jobs);
    }

    private bool MayBeFreed(int index)
    {
        var worker = jobs.Workers[index];
        var graph = jobs.Graph;
        if (worker.Status == WorkerStatus.AwaitsRoom)
        {
            foreach (var inbox in graph.Topics[worker.Awaited].Inboxes)
            {
                if (jobs.Queues.InboxAt(inbox).BlocksWriters && !MayGoOn(graph.Inboxes[inbox].Process, index))
                    return false;
            }

            return true;
        }

        if (worker.Status == WorkerStatus.AwaitsMessage)
            return MayGetMessage(worker.Awaited, index);

        for (var channel = 0; channel < graph.Workload.Channels.Count; channel++)
        {
            if (graph.Inboxes[channel].Process == worker.Process && MayGetMessage(channel, index))
                return true;
        }

        return false;
    }

    private bool MayGetMessage(int inbox, int waiting)
    {
        var graph = jobs.Graph;
        var topic = graph.Topics[graph.Inboxes[inbox].Topic];
        if (topic.HasInput || jobs.Queues.InboxAt(inbox).UnderWay > 0)
            return true;

        foreach (var outlet in topic.Outlets)
        {
            if (MayGoOn(graph.ProcessOf(graph.Outlets[outlet].Writer), waiting))
                return true;
        }

        return false;
    }

    /// <summary>Whether a process may still free a worker that waits for it.</summary>
    private bool MayGoOn(int process, int waiting)
    {
        // A task is left waiting when the replay that it serves ends, which is no fault. A replay must reach its end.
        var hasEnded = jobs.Graph.IsReplayed[process] && jobs.Workers[process].Status == WorkerStatus.Idle;
        if (hasEnded)
            return jobs.Entities[waiting].RunsJobs;

        var extraWorkers = _isStuck.AsSpan(jobs.FirstExtraWorker[process]..jobs.FirstExtraWorker[process + 1]);
        return !_isStuck[process] || extraWorkers.Contains(false);
    }
}
