namespace CompDse.Traces;

/// <summary>Says in the model's terms what releases the jobs of inferred tasks.</summary>
/// <param name="span">The traced time of the mode.</param>
internal sealed class JobReleases(Period span)
{
    /// <summary>
    /// A periodic task lasts for the whole run. So a timer that the program stops sooner than this share of the way to
    /// the end keeps its traced times instead.
    /// </summary>
    private const double ShortestLife = 0.5;

    /// <summary>The picoseconds of a week.</summary>
    private const long BeyondAnyRun = 7 * 86_400 * 1_000_000_000_000;

    /// <summary>
    /// The share of the time from a task's first release to the end of the mode in which its timer ran.
    /// </summary>
    public double LifeOf(InferredTask task)
    {
        var first = task.Jobs[0].Release;
        return (double)(task.LastExpiry + task.Timer!.Period - first) / Math.Max(1, span.End - first);
    }

    public bool IsPeriodic(InferredTask task) => task.Timer is not null && LifeOf(task) >= ShortestLife;

    /// <summary>The task without its body.</summary>
    public TaskSpec SpecOf(InferredTask task)
    {
        var process = task.Thread.Name;
        if (task.Trigger is { } trigger)
            return new(task.Name, process, ReleaseKind.Triggered) { Triggers = [new(trigger.Name)] };

        if (!IsPeriodic(task))
            return AtTracedTimes(task, repeats: task.Timer is null);

        return new(task.Name, process, ReleaseKind.Periodic)
        {
            Settings = new()
            {
                Period = TraceTimes.ToPicoseconds(task.Timer!.Period),
                Offset = SinceStart(task.Jobs[0].Release),
                SkipsWhileWaiting = task.Timer.SkipsLateExpiries,
            },
        };
    }

    public long SinceStart(long time) => TraceTimes.ToPicoseconds(Math.Max(0, time - span.Start));

    /// <summary>A task without its body, whose jobs are released when they were in the trace.</summary>
    /// <param name="task">The task.</param>
    /// <param name="repeats">Whether the releases begin again after the traced time, in a run that is longer.</param>
    public TaskSpec AtTracedTimes(InferredTask task, bool repeats)
    {
        // The first gap places the first release. The last gap is followed by the first job's values again.
        var releases = task.Jobs.ConvertAll(job => SinceStart(job.Release));
        var gaps = releases.Zip(releases.Prepend(0), (later, earlier) => Math.Max(0, later - earlier));
        var lastGap = repeats ? Math.Max(0, SinceStart(span.End) - releases[^1]) + releases[0] + 1 : BeyondAnyRun;
        return new(task.Name, task.Thread.Name, ReleaseKind.Sporadic)
        {
            ExtraGap = Sampler.Sequence(gaps.Append(lastGap)),
        };
    }
}
