namespace CompDse.Traces;

/// <summary>Decides what releases the jobs of each task: other tasks, a period, or the traced gaps.</summary>
internal sealed class TaskReleases
{
    /// <summary>The shortest gap of a sporadic task must be above zero, even if two releases came together.</summary>
    private const long ShortestGap = TraceTimes.PicosecondsPerNanosecond;

    private readonly long _duration;
    private readonly HashSet<RtosJob> _wholeJobs;
    private readonly HashSet<TaskHistory> _triggered;

    public TaskReleases(List<TaskHistory> histories, long duration)
    {
        _duration = duration;
        _wholeJobs = [.. histories.SelectMany(history => history.WholeJobs)];
        _triggered = FindTriggered(histories);
    }

    /// <summary>The topic through which other tasks activate a task.</summary>
    public static TopicSpec TopicOf(RtosTask task) => new($"activate-{task.Name}");

    public bool IsTriggered(TaskHistory history) => _triggered.Contains(history);

    /// <summary>The jobs that the model has. A job that a task triggers needs the job that activated it.</summary>
    public List<RtosJob> JobsOf(TaskHistory history) =>
        IsTriggered(history) ? history.WholeJobs.FindAll(HasWholeActivator) : history.WholeJobs;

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

    /// <summary>
    /// A task is triggered if tasks made all its activations, and if those go back to a task that is not triggered.
    /// Tasks that only activate each other would never begin.
    /// </summary>
    private HashSet<TaskHistory> FindTriggered(List<TaskHistory> histories)
    {
        var candidates = histories.FindAll(history => history.WholeJobs.TrueForAll(job => job.Activator is not null));
        var candidatesByActivator = candidates
            .SelectMany(history => ActivatorsOf(history).Select(activator => (Activator: activator, Target: history)))
            .ToLookup(pair => pair.Activator, pair => pair.Target);

        var triggered = new HashSet<TaskHistory>();
        var reached = new Queue<TaskHistory>(histories.Except(candidates));
        while (reached.TryDequeue(out var activator))
        {
            foreach (var target in candidatesByActivator[activator.Task])
            {
                if (triggered.Add(target))
                    reached.Enqueue(target);
            }
        }

        return triggered;
    }

    private IEnumerable<RtosTask> ActivatorsOf(TaskHistory history) =>
        history.WholeJobs.Where(HasWholeActivator).Select(job => job.Activator!.Job.Task).Distinct();

    private bool HasWholeActivator(RtosJob job) => job.RefusedAt is null && _wholeJobs.Contains(job.Activator!.Job);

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
