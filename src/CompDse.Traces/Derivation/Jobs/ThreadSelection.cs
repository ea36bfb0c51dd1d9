namespace CompDse.Traces;

/// <summary>
/// Chooses the threads that become tasks. A replay keeps every dependency and every message, and is right where one
/// clock drives a series of threads. It is wrong where two clocks meet, as it would keep their traced order, and where
/// middleware queues messages in memory, as it would never drop one.
/// </summary>
internal sealed class ThreadSelection(JobGraph graph, TracedMode mode)
{
    /// <summary>
    /// Work outside the jobs keeps its traced times under every design, so the jobs must have this share of the work
    /// that their threads do while the timers run.
    /// </summary>
    private const double LeastShareOfWork = 0.7;

    private const int FewestRegularMessages = 20;

    public List<ActiveThread> Choose()
    {
        var readersOf = graph.Passings.ToLookup(passing => passing.Writer, passing => passing.Reader);
        var groups = Partition.ByCommonKeys(graph.Tasks, task =>
            readersOf[task].Append(task).Select(linked => linked.Thread)
        );
        var chosen = groups.Where(BecomeTasks).SelectMany(tasks => tasks);
        return [.. chosen.Select(task => task.Thread).Distinct().OrderBy(thread => thread.Index)];
    }

    private static double ShareOfWork(List<InferredTask> tasks)
    {
        var sourceJobs = tasks.Where(task => task.Timer is not null).SelectMany(task => task.Jobs).ToList();
        var from = sourceJobs.Min(job => job.Start);
        var to = sourceJobs.Max(job => job.End);
        var inJobs = tasks.SelectMany(task => task.Jobs).Sum(job => job.CyclesBetween(from, to));
        var threads = tasks.Select(task => task.Thread).ToHashSet();
        var inAll = threads
            .Union(UnexplainedSenders(threads, from, to))
            .Sum(thread => thread.Timeline.Cycles(from, to));
        return inAll == 0 ? 1 : (double)inJobs / inAll;
    }

    /// <summary>
    /// The threads that keep sending to some others outside any job. A thread that cannot keep up with its input is
    /// never woken, and so has no jobs although the data passes through it.
    /// </summary>
    private static IEnumerable<ActiveThread> UnexplainedSenders(HashSet<ActiveThread> receivers, long from, long to)
    {
        var senders = receivers
            .SelectMany(thread => thread.Activations)
            .Where(activation =>
                activation is { Job: null, Cause: ThreadMessage } && activation.Start >= from && activation.Start <= to
            )
            .CountBy(activation => JobGraph.MessageOf(activation).Sender);
        return senders.Where(sender => sender.Value >= FewestRegularMessages).Select(sender => sender.Key);
    }

    private static bool IsQueuedByMiddleware(InferredTask task) =>
        task.Trigger is { IsInMemory: true } trigger && SampledValues.HasDataOfAnotherProcess(trigger.Writer);

    /// <summary>In a replay, a timer's last job lasts until its thread next waits.</summary>
    private static bool OutlivesItsTimer(InferredTask timer)
    {
        var start = timer.Jobs[^1].Start;
        var runningTime = timer.Thread.Timeline.Running(start, timer.Thread.NextBlockFrom(start));
        return runningTime
            > Math.Max(
                timer.Timer!.Period,
                timer.Jobs.SkipLast(1).Select(job => job.RunningTime).DefaultIfEmpty().Max()
            );
    }

    private bool BecomeTasks(List<InferredTask> tasks)
    {
        var settings = mode.JobSettings;
        var names = tasks.Select(task => task.Thread.Name).ToHashSet();
        if (names.Overlaps(settings.Replayed) || !tasks.Exists(task => task.Timer is not null))
            return false;
        if (names.Overlaps(settings.Tasks))
            return true;

        // A program's own trace points say what it waits for, so its timers leave nothing to infer.
        var inferred = tasks.FindAll(task => task.Timer is { } timer && InferredIds.IsGrid(timer.Id));
        if (inferred.Count == 0)
            return false;

        var clocksMeet = tasks.Select(task => task.Source).Distinct().Count() > 1;
        var needsTasks = clocksMeet || tasks.Exists(IsQueuedByMiddleware);
        var isExplained = ShareOfWork(tasks) >= LeastShareOfWork;
        if (needsTasks && isExplained)
            return true;

        if (needsTasks)
            ReportUnexplainedWork(inferred[0]);
        inferred.FindAll(OutlivesItsTimer).ForEach(ReportLongLastJob);
        return false;
    }

    private void ReportUnexplainedWork(InferredTask timer) =>
        JobAssumptions.Warn(
            mode,
            $"the timer of '{timer.Thread.Name}' and what follows from it explain under {new Ratio(LeastShareOfWork)} of "
                + "their threads' work, so these threads are replayed. A replay keeps the traced order and drops no "
                + "message, so a slower design stretches periods that really hold. Record a load that the system keeps up "
                + $"with, or list the thread under \"tasks\" in {JobSettings.FileName}."
        );

    private void ReportLongLastJob(InferredTask timer) =>
        JobAssumptions.Warn(
            mode,
            $"'{timer.Thread.Name}' goes on after its timer has stopped. All of that counts as its last job, "
                + "which therefore misses its deadline. Record only the periodic operation, "
                + $"or list the thread under \"tasks\" in {JobSettings.FileName}."
        );
}
