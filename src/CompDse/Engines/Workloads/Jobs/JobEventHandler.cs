using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// Passes each event of a run with jobs to the part that it concerns, and wakes the workers that can go on.
/// </summary>
internal static class JobEventHandler
{
    private const int None = SlotQueue.None;

    /// <summary>Makes the replayed processes ready, and starts the clocks.</summary>
    public static void Start(ref Kernel kernel, JobState jobs)
    {
        for (var process = 0; process < jobs.Graph.IsReplayed.Length; process++)
        {
            if (jobs.Graph.IsReplayed[process])
                kernel.Wake(process);
        }

        jobs.Clocks.Start(ref kernel.Calendar);
    }

    /// <summary>Handles an event whose subject is one of <see cref="JobEventKind"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Handle(ref Kernel kernel, JobState jobs, int subject)
    {
        var index = JobEvent.IndexOf(subject);
        switch (JobEvent.KindOf(subject))
        {
            case JobEventKind.Release:
                if (jobs.Clocks.Release(ref kernel.Calendar, jobs.Tasks[index]))
                    jobs.Executor.OfferJob(ref kernel, jobs.Tasks[index].Node.Process);
                break;
            case JobEventKind.Poll:
                jobs.Executor.HandlePoll(ref kernel, index);
                break;
            case JobEventKind.Arrival:
                HandleArrival(ref kernel, jobs, index);
                break;
            case JobEventKind.Publication:
                jobs.Executor.Publish(ref kernel, index);
                break;
            case JobEventKind.Input:
                HandleInput(ref kernel, jobs, jobs.Graph.Topics[index]);
                break;
            case JobEventKind.Room:
                HandleRoom(ref kernel, jobs, index);
                break;
        }
    }

    /// <summary>Makes a worker ready whose time has come, or the message of another worker.</summary>
    public static void EndWait(ref Kernel kernel, JobState jobs, int worker, int writer = None)
    {
        jobs.Workers[worker].Status = WorkerStatus.Runnable;
        if (!kernel.Processes[worker].RunsJobs)
            jobs.Replayer.NoteEndOfWait(worker, kernel.Now);
        kernel.WakeByMessage(worker, writer);
    }

    private static void HandleArrival(ref Kernel kernel, JobState jobs, int message)
    {
        // The messages that overtook this one follow it into the inbox.
        var link = jobs.Queues.Arrive(message, kernel.Calendar.Now);
        while (jobs.Queues.TryDeliverNext(link, kernel.Now, out var writer))
            NotifyReader(ref kernel, jobs, jobs.Graph.Links[link].Inbox, writer);
    }

    private static void HandleInput(ref Kernel kernel, JobState jobs, TopicNode topic)
    {
        jobs.Queues.CountWrite(topic.Index);
        foreach (var inbox in topic.Inboxes)
        {
            jobs.Queues.DeliverInput(inbox, topic.Spec!.InputBytes, kernel.Calendar.Now);
            NotifyReader(ref kernel, jobs, inbox, writer: None);
        }

        jobs.Clocks.ScheduleInput(ref kernel.Calendar, topic);
    }

    private static void NotifyReader(ref Kernel kernel, JobState jobs, int inbox, int writer)
    {
        var process = jobs.Graph.Inboxes[inbox].Process;
        var reader = jobs.Queues.PassToWaitingReader(ref kernel.Calendar, inbox);
        if (reader != None)
            EndWait(ref kernel, jobs, reader, writer);
        else if (jobs.Graph.Inboxes[inbox].IsTrigger)
            jobs.Executor.OfferJob(ref kernel, process, writer);
        else if (
            jobs.Workers[process].Status == WorkerStatus.AwaitsRequest
            && jobs.Replayer.TryTakeRequest(ref kernel, process)
        )
            EndWait(ref kernel, jobs, process, writer);
    }

    private static void HandleRoom(ref Kernel kernel, JobState jobs, int topic)
    {
        jobs.Queues.NoteRoomEvent(topic);
        var writer = jobs.Queues.AdmitWriter(topic);
        while (writer != None)
        {
            var canRun = kernel.Processes[writer].RunsJobs
                ? jobs.Executor.TryResumeWrite(ref kernel, writer)
                : jobs.Replayer.TryFinishBurst(ref kernel, writer);
            if (canRun)
                kernel.Wake(writer);
            writer = jobs.Queues.AdmitWriter(topic);
        }
    }
}
