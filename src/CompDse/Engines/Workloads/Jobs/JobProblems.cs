namespace CompDse;

/// <summary>The errors with which a run with jobs can end.</summary>
internal static class JobProblems
{
    /// <summary>The most waiting processes that an error describes.</summary>
    private const int MostDescribed = 12;

    public static CompDseException NoDuration(TaskGraph graph) =>
        new(
            ErrorCode.EndlessRun,
            $"the run has no end, as {graph.EndlessCause}. "
                + "Give it a duration, with design.With(Design.RunDuration, 10.Seconds) or the option --duration."
        );

    public static CompDseException Deadlock(JobState jobs, ReadOnlySpan<bool> isStuck)
    {
        var stuck = isStuck.ToArray().Index().Where(entry => entry.Item).Select(entry => entry.Index).ToList();
        var waitsForRoom = stuck.Exists(worker => jobs.Workers[worker].Status == WorkerStatus.AwaitsRoom);
        var remedy = waitsForRoom
            ? "Give one of the full queues a larger capacity, let it drop messages, or read it before writing."
            : "Every read that waits needs a write that does not itself depend on that read.";
        return new(
            ErrorCode.QueueDeadlock,
            $"mode '{jobs.Graph.Mode}' deadlocks: {DescribeWaits(jobs, stuck)}. {remedy}"
        );
    }

    public static CompDseException ReplayDoesNotEnd(JobState jobs)
    {
        var processes = Enumerable.Range(0, jobs.Graph.IsReplayed.Length);
        var unfinished = processes.Where(process =>
            jobs.Graph.IsReplayed[process] && jobs.Workers[process].Status != WorkerStatus.Idle
        );
        return new(
            ErrorCode.EndlessRun,
            $"the run has not ended after {new Duration(jobs.End.Time)}, which is {Limits.DurationsForReplays} times its duration: "
                + $"{DescribeWaits(jobs, [.. unfinished])}. "
                + "Check that the tasks leave time and messages for the replayed processes, or give a longer duration."
        );
    }

    public static CompDseException TimeStandsStill(TaskNode task, long now) =>
        new(
            ErrorCode.EndlessRun,
            $"the run does not get past {new Duration(now)}, as '{task.Name}' is on a cycle of tasks that take no time. "
                + "Give one of them some work."
        );

    public static CompDseException TooManyJobs(JobState jobs)
    {
        var slowest = jobs.Tasks.Take(jobs.Graph.Tasks.Length).MaxBy(task => task.Unfinished)!;
        return new(
            ErrorCode.Overload,
            $"'{slowest.Node.Name}' falls ever further behind: more than {Limits.WaitingAtOnce} jobs wait at once. "
                + "Give it more processor time, or an activation limit."
        );
    }

    public static CompDseException TooManyMessages(JobState jobs)
    {
        var graph = jobs.Graph;
        var inboxes = graph.Topics.SelectMany(topic => topic.Inboxes);
        var fullest = graph.Inboxes[
            inboxes.MaxBy(inbox => jobs.Queues.InboxAt(inbox).Count + jobs.Queues.InboxAt(inbox).UnderWay)
        ];
        return new(
            ErrorCode.Overload,
            $"'{graph.NameOf(fullest.Reader)}' falls ever further behind on '{graph.Topics[fullest.Topic].Name}': "
                + $"more than {Limits.WaitingAtOnce} messages wait at once. Read them more often, or give the queue a capacity."
        );
    }

    private static string DescribeWaits(JobState jobs, List<int> workers)
    {
        var waits = workers.Select(worker => DescribeWait(jobs, jobs.Workers[worker])).Distinct().ToList();
        var more = waits.Count > MostDescribed ? $"; and {waits.Count - MostDescribed} more wait" : "";
        return string.Join("; ", waits.Take(MostDescribed)) + more;
    }

    private static string DescribeWait(JobState jobs, Worker worker)
    {
        var graph = jobs.Graph;
        var wait = worker.Status switch
        {
            WorkerStatus.AwaitsRoom => $"waits for room in '{graph.Topics[worker.Awaited].Name}'",
            WorkerStatus.AwaitsMessage =>
                $"waits for a message of '{graph.Topics[graph.Inboxes[worker.Awaited].Topic].Name}'",
            WorkerStatus.AwaitsRequest => "waits for a request",
            WorkerStatus.AwaitsTime => "waits for a timer or the environment",
            _ => "has work left",
        };
        return $"'{graph.NameOf(jobs.Jobs[worker.Job].Party)}' {wait}";
    }
}
