namespace CompDse.Traces;

/// <summary>Derives a model of tasks from a ROS 2 trace. docs/ros2.md explains the steps.</summary>
internal static class Ros2Derivation
{
    private const string Mode = ModelOutline.DefaultMode;

    public static Model Derive(Ros2Trace trace, bool keepsHousekeeping, Findings findings)
    {
        var callbacks = CallbackChoice.Choose(trace, keepsHousekeeping, findings);
        var duration = TraceTimes.ToPicoseconds(Math.Max(1, trace.Span.Length), trace.Location);
        var executors = ExecutorSearch.Find(callbacks, findings, trace.Location);
        var executorOf = new ExecutorTable(executors);
        var threads = new ThreadTimes(executors.SelectMany(executor => executor.Threads).Distinct());
        var names = new Ros2Names(executors);

        var topics = TracedTopic.TakenBy(callbacks, trace.Publishers);
        new TopicPairing(trace, executorOf, findings).Pair(topics);
        var delays = new MessageDelays(topics, executorOf);

        var builder = new CallbackTasks(trace, topics, executorOf, delays, findings);
        var tasks = callbacks.ConvertAll(callback => builder.TaskOf(callback, names));
        CallbackRanks.Assign(tasks);
        var stored = new StoredData(tasks);
        var specs = tasks.ConvertAll(task => builder.SpecOf(task, names[task.Executor], stored, threads));
        specs.AddRange(tasks.Select(task => task.Transport?.Spec).OfType<TaskSpec>());
        new Ros2Assumptions(trace, tasks, threads, findings).Report(stored, builder.Topics);

        var outline = new ModelOutline();
        outline.Modes.Add(new(Mode, duration));
        outline.Unmodelled.Add(Ros2Assumptions.Middleware);
        outline.ObservedTasks.AddRange(tasks.Select(task => Observe(task, trace)));
        outline.ObservedTopics.AddRange(builder.Topics.Select(Observe));
        new Ros2Platform(trace, delays, threads, findings).AddTo(outline, tasks, names);
        var chains = new ChainOffer(names, stored, trace, findings).AddTo(outline, tasks);

        var taskSet = new TaskSet(specs, builder.Topics.Select(topic => topic.Spec), chains);
        return Model.OfTasks(outline, taskSet);
    }

    private static ObservedTask Observe(CallbackTask task, Ros2Trace trace)
    {
        var runs = task.Callback.Runs;
        var lastEnd = TraceTimes.ToPicoseconds(runs.Max(run => run.End) - trace.Span.Start);
        var responses = task.Jobs.Where(job => job.OwnRun is not null).Select(job => job.Run!.End - job.Release);
        return new(Mode, task.Name, runs.Count, lastEnd, TraceTimes.Summarise(responses, trace.Location));
    }

    private static ObservedTopic Observe(ModelTopic topic) =>
        new(
            Mode,
            topic.Spec.Name,
            topic.Messages.Count,
            topic.Subscriptions.Sum(subscription => subscription.Deliveries.Count)
        );
}
