namespace CompDse.Traces;

/// <summary>Reports what a ROS 2 model assumes of its callbacks' work, waits and data.</summary>
internal sealed class Ros2Assumptions(Ros2Trace trace, List<CallbackTask> tasks, ThreadTimes threads, Findings findings)
{
    /// <summary>Waits and idle jobs are reported once they are more than one part in this many.</summary>
    private const int ToleratedParts = 20;

    /// <summary>This holds for every such model, and keeps a bound from proving a deadline.</summary>
    public static UnmodelledEntry Middleware { get; } =
        new(
            "the work of the middleware and of threads outside callbacks, the sizes of messages, "
                + "and an executor's preference for timers. "
                + "Each job waits as long as the middleware delayed it in the trace."
        );

    public void Report(StoredData stored, List<ModelTopic> topics)
    {
        foreach (var ofHost in tasks.GroupBy(task => task.Callback.Program.Host))
            ReportDurationsAsWork(ofHost.Key, [.. ofHost.SelectMany(task => task.Callback.Runs)]);

        foreach (var ofExecutor in tasks.GroupBy(task => task.Executor))
            ReportLongDelays(ofExecutor.Key, [.. ofExecutor]);

        tasks.ForEach(ReportIdleJobs);
        tasks.ForEach(ReportBursts);
        foreach (var link in stored.Links.Where(link => !link.IsStated))
        {
            Add(
                ErrorCode.Ros2Pairing,
                $"'{link.Reader.Name}' is assumed to use the data that '{link.Writer.Name}' stores in their node, "
                    + "which no trace point shows",
                "Check the chains through such links against the node's code."
            );
        }

        foreach (var topic in topics.Where(HasMessagesFromThreads))
        {
            Add(
                ErrorCode.UnpairedMessage,
                $"'{topic.TracedName}' has messages that were published outside the model's callbacks",
                "They come from the environment at their traced times, and the model lacks the work that made them."
            );
        }
    }

    private static bool HasMessagesFromThreads(ModelTopic topic) =>
        topic.Messages.Exists(message => message is { Publisher: not null, Run: null });

    private void ReportDurationsAsWork(Ros2Host host, List<CallbackRun> runs)
    {
        var uncovered = runs.Count(run => !threads.Covers(run));
        if (uncovered * ToleratedParts <= runs.Count)
            return;

        var cause = host.Status is null
            ? $"the trace of host '{host.Name}' has no kernel events"
            : $"the kernel events of host '{host.Name}' lack the threads of {Wording.Number(uncovered)} of "
                + $"{Wording.Count(runs.Count, "run")}, as they do for a container";
        Add(
            ErrorCode.Ros2Durations,
            $"{cause}, so a callback's whole duration is taken as its work",
            "Time in which it was preempted, slept or waited for a lock or a device is then work too, "
                + "which overstates the load and the gain "
                + "from faster cores. To tell them apart, "
                + "record with 'ros2 trace -k sched_switch sched_waking sched_wakeup', outside any container."
        );
    }

    private void ReportLongDelays(Executor executor, List<CallbackTask> ofExecutor)
    {
        var delays = ofExecutor.ToDictionary(
            task => task,
            task => task.Jobs.Sum(job => (double)CallbackBody.DelayOf(job, executor, threads))
        );
        var share = delays.Values.Sum() / executor.Workers / trace.Span.Length;
        if (share * ToleratedParts > 1)
        {
            Add(
                ErrorCode.Ros2Durations,
                $"the executor of '{delays.MaxBy(entry => entry.Value).Key.Name}' ran no callback for "
                    + $"{TextTable.Figure(new Ratio(share))} of the trace although one was due",
                "It may poll, or wait for a core or for untraced work. Its jobs wait that long under every design."
            );
        }
    }

    private void ReportIdleJobs(CallbackTask task)
    {
        var idle = task.Jobs.Count(job => job is { Run: null, IsStandIn: false } && job.Release <= trace.Span.End);
        if (idle * ToleratedParts <= task.Jobs.Count)
            return;

        var cause = task.Trigger is null
            ? $"the timer '{task.Name}' stopped {Wording.Count(idle, "period")} before the trace's end"
            : $"'{task.Name}' missed {Wording.Count(idle, "message")} that other subscriptions got";
        Add(ErrorCode.UnpairedMessage, cause, "Its jobs for them do nothing, which lowers its mean response time.");
    }

    private void ReportBursts(CallbackTask task)
    {
        var mostOnATopic = task
            .Callback.Runs.Where(run => run.Publications.Count > CallbackBody.MostWritesOfATopic)
            .SelectMany(run =>
                run.Publications.Where(message => Housekeeping.IsData(message.Publisher!.Topic))
                    .CountBy(message => message.Publisher!.Topic)
            )
            .Select(count => count.Value)
            .DefaultIfEmpty()
            .Max();
        if (mostOnATopic > CallbackBody.MostWritesOfATopic)
        {
            Add(
                ErrorCode.NotModelled,
                $"a run of '{task.Name}' publishes {mostOnATopic} messages on one topic",
                $"A job writes those after its first {CallbackBody.MostWritesOfATopic - 1} together, "
                    + "at the time of the last, which may overflow a queue."
            );
        }
    }

    private void Add(ErrorCode code, string cause, string remedy) => findings.Add(code, trace.Location, cause, remedy);
}
