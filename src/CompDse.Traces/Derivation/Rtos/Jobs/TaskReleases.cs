namespace CompDse.Traces;

/// <summary>Decides what releases the jobs of each task: other tasks, a period, or the traced gaps.</summary>
internal sealed class TaskReleases
{
    /// <summary>The shortest gap of a sporadic task must be above zero, even if two releases came together.</summary>
    private const long ShortestGap = TraceTimes.PicosecondsPerNanosecond;

    /// <summary>
    /// An activation that comes more picoseconds than this after its job last ran has waited for a timer.
    /// </summary>
    private const long LongestActivationDelay = 100_000_000;

    /// <summary>
    /// Each activation is a step of a body, so a job that activates one task more often triggers nothing.
    /// </summary>
    private const int MostActivationsByAJob = 16;

    private readonly long _duration;
    private readonly HashSet<RtosTask> _triggered;
    private readonly HashSet<RtosJob> _triggeredJobs;

    public TaskReleases(List<TaskHistory> histories, long duration)
    {
        _duration = duration;

        // Tasks that only activate each other would never begin, so they are not triggered.
        var candidates = histories.Where(IsActivatedByTasks).Select(history => history.Task).ToHashSet();
        _triggered = [.. FindTriggeredJobs(histories, candidates).Select(job => job.Task)];
        _triggeredJobs = FindTriggeredJobs(histories, _triggered);
    }

    /// <summary>The topic through which other tasks activate a task.</summary>
    public static TopicSpec TopicOf(RtosTask task) => new($"activate-{task.Name}");

    public bool IsTriggered(TaskHistory history) => _triggered.Contains(history.Task);

    /// <summary>
    /// Whether tasks activate a task that the model releases by the clock. A single activation may be its start-up.
    /// </summary>
    public bool IgnoresActivators(TaskHistory history) =>
        !IsTriggered(history) && history.WholeJobs.Count(job => job.Activator is not null) > 1;

    /// <summary>The jobs that the model has. A job that a task triggers needs the job that activated it.</summary>
    public List<RtosJob> JobsOf(TaskHistory history) =>
        IsTriggered(history) ? history.WholeJobs.FindAll(_triggeredJobs.Contains) : history.WholeJobs;

    /// <summary>The task with its release, but without a body.</summary>
    public TaskSpec Declare(TaskHistory history)
    {
        var name = history.Task.Name;
        if (IsTriggered(history))
            return new(name, name, ReleaseKind.Triggered) { Triggers = [TopicOf(history.Task)] };

        var jobs = history.WholeJobs;
        var releases = jobs.ConvertAll(job => job.Release);
        if (releases.Count == 1)
            return new(name, name, ReleaseKind.Once) { Settings = new() { Offset = releases[0] } };

        var task = Periodic(name, releases, jobs[0].HasActivation) ?? Sporadic(name, releases);
        var limit = Math.Max(1, jobs.Max(job => job.RefusedAt) ?? TaskSettings.Unlimited);
        return task with { Settings = task.Settings with { ActivationLimit = limit } };
    }

    /// <summary>Whether writes in the bodies of tasks can stand for all activations of a task.</summary>
    private static bool IsActivatedByTasks(TaskHistory history)
    {
        var jobs = history.WholeJobs;
        return jobs.TrueForAll(job => job.Activator is { Delay: <= LongestActivationDelay })
            && jobs.CountBy(job => job.Activator!.Job).All(count => count.Value <= MostActivationsByAJob);
    }

    /// <summary>The jobs of the triggered tasks whose activations go back to a whole job of any other task.</summary>
    private static HashSet<RtosJob> FindTriggeredJobs(List<TaskHistory> histories, HashSet<RtosTask> triggered)
    {
        var jobs = histories.SelectMany(history => history.WholeJobs).ToList();
        var activatedByJob = jobs.Where(job => triggered.Contains(job.Task) && job.RefusedAt is null)
            .ToLookup(job => job.Activator!.Job);

        var found = new HashSet<RtosJob>();
        var activators = new Queue<RtosJob>(jobs.Where(job => !triggered.Contains(job.Task)));
        while (activators.TryDequeue(out var activator))
        {
            foreach (var job in activatedByJob[activator])
            {
                found.Add(job);
                activators.Enqueue(job);
            }
        }

        return found;
    }

    private TaskSpec? Periodic(string name, List<long> releases, bool hasActivations)
    {
        if (ReleaseGrid.Of(releases) is not { } grid)
            return null;

        // A task that stops before the trace ends would get further jobs. The trace may end just before one starts.
        var hasStopped = releases[^1] + (2 * grid.Period) < _duration;
        if (hasStopped)
            return null;

        // Without activations, the releases are starts. Those are late for want of a core, which the run produces
        // again.
        var settings = new TaskSettings
        {
            Period = grid.Period,
            Offset = Math.Max(0, grid.Offset),
            Jitter = hasActivations ? grid.Jitter : 0,
        };
        return new(name, name, ReleaseKind.Periodic) { Settings = settings };
    }

    private TaskSpec Sporadic(string name, List<long> releases)
    {
        var gaps = releases.Skip(1).Zip(releases, (later, earlier) => later - earlier).ToList();
        var shortest = Math.Max(ShortestGap, gaps.Min());

        // The first value places the first release. The last takes the next release beyond the end of the trace.
        var untilAfterEnd = _duration - releases[^1] + ShortestGap;
        var extras = gaps.Append(untilAfterEnd).Select(gap => Math.Max(0, gap - shortest));
        return new(name, name, ReleaseKind.Sporadic)
        {
            Settings = new() { Period = shortest },
            ExtraGap = Sampler.Sequence(extras.Prepend(releases[0])),
        };
    }
}
