namespace CompDse.Traces;

/// <summary>
/// Chooses the threads that become tasks. A replay keeps every dependency and every message, and is right where one
/// clock drives a series of threads. It is wrong where two clocks meet, as it would keep their traced order, and where
/// middleware queues messages in memory, as it would never drop one.
/// </summary>
internal sealed class ThreadSelection(JobGraph graph, TracedMode mode, Findings findings)
{
    /// <summary>
    /// Work outside the jobs keeps its traced times under every design, so the jobs must have this share of the work
    /// that their threads do while the timers run.
    /// </summary>
    private const double LeastShareOfWork = 0.7;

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
        var inAll = tasks.Select(task => task.Thread).Distinct().Sum(thread => thread.Timeline.Cycles(from, to));
        return inAll == 0 ? 1 : (double)inJobs / inAll;
    }

    private static bool IsQueuedByMiddleware(InferredTask task) =>
        task.Trigger is { IsInMemory: true } trigger && SampledValues.HasDataOfAnotherProcess(trigger.Writer);

    private bool BecomeTasks(List<InferredTask> tasks)
    {
        var settings = mode.JobSettings;
        var names = tasks.Select(task => task.Thread.Name).ToHashSet();
        if (names.Overlaps(settings.Replayed) || !tasks.Exists(task => task.Timer is not null))
            return false;
        if (names.Overlaps(settings.Tasks))
            return true;

        // A program's own trace points say what it waits for, so its timers leave nothing to infer.
        var inferred = tasks.Find(task => task.Timer is { } timer && InferredIds.IsGrid(timer.Id));
        var clocksMeet = tasks.Select(task => task.Source).Distinct().Count() > 1;
        if (inferred is null || !(clocksMeet || tasks.Exists(IsQueuedByMiddleware)))
            return false;

        var share = ShareOfWork(tasks);
        if (share >= LeastShareOfWork)
            return true;

        findings.Add(
            ErrorCode.InferredJobs,
            new(inferred.Thread.Process.Host.ExecutionPath),
            $"the timer of '{inferred.Thread.Name}' and what follows from it explain only "
                + $"{new Ratio(Math.Round(share, 2))} "
                + "of their threads' work, so these threads are replayed",
            "A replay keeps the traced order and drops no message, so a slower design stretches periods that really "
                + "hold. Record with a load that the system keeps up with, "
                + $"or list the thread under \"tasks\" in {JobSettings.FileName}."
        );
        return false;
    }
}
