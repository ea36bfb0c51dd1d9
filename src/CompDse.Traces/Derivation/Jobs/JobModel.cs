namespace CompDse.Traces;

/// <summary>Adds the tasks of the chosen threads, and the topics and chains between them, to a mode.</summary>
internal sealed class JobModel
{
    private readonly TracedMode _mode;
    private readonly List<ActiveThread> _threads;

    public JobModel(JobGraph graph, List<ActiveThread> threads, TracedMode mode)
    {
        _mode = mode;
        _threads = threads;
        Releases = new(mode.Span);
        Tasks = graph.Tasks.FindAll(task => threads.Contains(task.Thread));
        NotableTasks = Tasks.FindAll(graph.NotableTasks().Contains);
        Passings = graph.Passings.FindAll(passing => threads.Contains(passing.Writer.Thread));
    }

    public JobReleases Releases { get; }

    public List<InferredTask> Tasks { get; }

    /// <summary>The tasks that are no mere housekeeping. Only these have chains and warnings.</summary>
    public List<InferredTask> NotableTasks { get; }

    public List<DataPassing> Passings { get; }

    public static bool HasAssumedQueue(DataPassing passing) =>
        passing is { Use: DataUse.Release, IsInMemory: true, IsAnswered: false };

    public void AddTo(ModeTasks model, Location traces)
    {
        foreach (var task in Tasks)
            task.Name = model.TakeName($"{task.Thread.Name}-{LabelOf(task)}");
        foreach (var passing in Passings)
            passing.Name = model.TakeName(NameOf(passing));

        model.Topics.AddRange(Passings.Select(TopicOf));
        foreach (var task in Tasks)
        {
            Add(task, Releases.SpecOf(task), model);
            model.ObservedTasks.Add(Observe(task, traces));
        }

        foreach (var rest in _threads.Select(OtherWorkOf).Where(task => task.Jobs.Count > 0))
        {
            rest.Name = model.TakeName($"{rest.Thread.Name}-other");
            Add(rest, Releases.AtTracedTimes(rest, repeats: true), model);
        }

        new JobChains(NotableTasks, Passings, _mode).AddTo(model, traces);
    }

    private static string LabelOf(InferredTask task)
    {
        if (task.Trigger is { } trigger)
            return $"after-{trigger.Writer.Thread.Name}";
        return task.Timer is null ? "input" : "timer";
    }

    private static string NameOf(DataPassing passing) =>
        passing.Use switch
        {
            DataUse.Release => $"{passing.Reader.Name}-queue",
            DataUse.Reply => $"{passing.Reader.Name}-reply",
            _ => $"{passing.Writer.Name}-value",
        };

    private static TopicSpec TopicOf(DataPassing passing)
    {
        if (passing.Use == DataUse.Sample)
            return Topic.LastValue(passing.Name).Spec;

        var queue = HasAssumedQueue(passing)
            ? new(LargestBacklog(passing.Reader), WhenFull.DropOldest)
            : QueueLimit.None;
        return new(passing.Name) { Queue = queue };
    }

    /// <summary>The most jobs of a task that had been released and not begun at one time.</summary>
    private static int LargestBacklog(InferredTask task)
    {
        var releases = task.Jobs.Select(job => job.Release).Order().ToList();
        var backlogs = task.Jobs.Select(
            (job, begun) => SortedTimes.CountBefore(releases, time => time, job.Start) - begun
        );
        return Math.Max(1, backlogs.Max());
    }

    /// <summary>
    /// What a thread did outside its tasks is a task with a job for each stretch between two waits. The tasks begin at
    /// their traced times under every design, so a slower start-up would overlap them. It is left out, as is the
    /// shutdown.
    /// </summary>
    private InferredTask OtherWorkOf(ActiveThread thread)
    {
        var task = new InferredTask(thread);
        var starts = Tasks.Where(own => own.Thread == thread).SelectMany(own => own.Jobs).Select(job => job.Start);
        var steady = starts.Aggregate(Period.Empty, (period, start) => period.Including(new(start, start)));
        var leftOver = thread.Activations.FindAll(part =>
            part.Job is null && part.End > part.Start && part.Start > steady.Start && part.Start < steady.End
        );
        foreach (var activation in leftOver)
        {
            if (task.Jobs.Count == 0 || task.Jobs[^1].End < activation.Start)
                task.Jobs.Add(new(task, activation.Start, parent: null));
            task.Jobs[^1].Add(activation);
        }

        return task;
    }

    private void Add(InferredTask task, TaskSpec withoutBody, ModeTasks model)
    {
        var spec = withoutBody with { Body = [.. new JobBody(task).Build(Passings)] };
        model.All.Add((new(task.Thread.Name, task.Thread.Process.Host.Name), spec));
    }

    private ObservedTask Observe(InferredTask task, Location traces)
    {
        var lastEnd = Releases.SinceStart(task.Jobs.Max(job => job.End));
        var responses = TraceTimes.Summarise(task.Jobs.Select(job => job.End - job.Release), traces);
        return new(_mode.Name, task.Name, task.Jobs.Count, lastEnd, responses);
    }
}
