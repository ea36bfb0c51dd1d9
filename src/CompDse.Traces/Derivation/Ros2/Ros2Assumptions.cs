namespace CompDse.Traces;

/// <summary>Reports what a ROS 2 model assumes of its callbacks' work, waits and data.</summary>
internal sealed class Ros2Assumptions(Ros2Trace trace, List<CallbackTask> tasks, ThreadTimes threads, Findings findings)
{
    /// <summary>
    /// Waits and runs without kernel events are reported once they are more than this share.
    /// </summary>
    private const double ToleratedShare = 0.05;

    /// <summary>A program takes some time to end after its timers have stopped.</summary>
    private const int ToleratedIdlePeriods = 2;

    /// <summary>This holds for every such model, and keeps a bound from proving a deadline.</summary>
    public static UnmodelledEntry Middleware { get; } =
        new(
            "the work of the middleware and of threads outside callbacks, and the sizes of messages. "
                + "Each job waits as long as the middleware delayed it in the trace."
        );

    public void Report(StoredData stored, List<ModelTopic> topics)
    {
        foreach (var ofHost in tasks.GroupBy(task => task.Callback.Program.Host))
            ReportDurationsAsWork(ofHost.Key, [.. ofHost.SelectMany(task => task.Callback.Runs)]);

        foreach (var ofExecutor in tasks.GroupBy(task => task.Executor))
        {
            ReportLongDelays(ofExecutor.Key, [.. ofExecutor]);
            ReportAssumedGroup(ofExecutor.Key, [.. ofExecutor]);
        }

        topics.ForEach(ReportUnwrittenMessages);
        tasks.ForEach(ReportStoppedTimer);
        tasks.ForEach(ReportNestedRuns);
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
        if (uncovered <= ToleratedShare * runs.Count)
            return;

        var cause = host.Status is null
            ? $"the trace of host '{host.Name}' has no kernel events"
            : $"the kernel events of host '{host.Name}' lack the threads of {Wording.Number(uncovered)} of "
                + $"{Wording.Count(runs.Count, "run")}, as they do for a container";
        Add(
            ErrorCode.Ros2Durations,
            $"{cause}, so a callback's whole duration is taken as its work",
            "Time in which it was preempted, slept or waited for a lock or a device is then work too, "
                + "which overstates the load and the gain from faster cores. To tell them apart, "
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
        if (share > ToleratedShare)
        {
            Add(
                ErrorCode.Ros2Durations,
                $"the executor of '{delays.MaxBy(entry => entry.Value).Key.Name}' ran no callback for "
                    + $"{TextTable.Figure(new Ratio(share))} of the trace although one was due",
                "It may poll, or wait for a core or for untraced work. Its jobs wait that long under every design."
            );
        }
    }

    private void ReportAssumedGroup(Executor executor, List<CallbackTask> ofExecutor)
    {
        if (executor.Threads.Count > 1 && ofExecutor is [var first, var second, ..])
        {
            Add(
                ErrorCode.Ros2Pairing,
                $"'{first.Name}' and '{second.Name}' are assumed to be in one callback group, as they never ran at once",
                "If they are not, the model is too slow under a higher load. Give each its own process in the outline then."
            );
        }
    }

    /// <summary>The last message is often still under way when a trace ends.</summary>
    private void ReportUnwrittenMessages(ModelTopic topic)
    {
        if (topic.UnwrittenMessages > 1 && !Housekeeping.HasTopic(topic.TracedName))
        {
            Add(
                ErrorCode.UnpairedMessage,
                $"{Wording.Count(topic.UnwrittenMessages, "message")} never reached the subscriptions of "
                    + $"'{topic.Spec.Name}'",
                "They may be from before or after the subscriber's life. The model loses them too, and again in each "
                    + "length of the trace, which lengthens reaction times but not latencies."
            );
        }
    }

    private void ReportStoppedTimer(CallbackTask task)
    {
        var idle = task.Jobs.Count(job => job is { Run: null, IsStandIn: false });
        if (task.Trigger is null && idle > ToleratedIdlePeriods)
        {
            Add(
                ErrorCode.UnpairedTimer,
                $"the timer '{task.Name}' stopped {Wording.Count(idle, "period")} before the trace's end",
                "Its jobs for them do nothing, which lowers its mean response time and lengthens reaction times."
            );
        }
    }

    private void ReportNestedRuns(CallbackTask task)
    {
        if (
            task
                .Callback.Runs.SelectMany(run => run.Nested)
                .Any(nested => task.Executor.Callbacks.Contains(nested.Callback))
        )
        {
            Add(
                ErrorCode.NotModelled,
                $"other callbacks ran within the runs of '{task.Name}', which spins an executor of its own",
                "In the model they wait for its end, so their times are too long."
            );
        }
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
