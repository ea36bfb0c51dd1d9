namespace CompDse;

// What an experiment varies and measures of a task.
public sealed partial class RealTimeTask
{
    /// <summary>
    /// The period, or the shortest gap of a sporadic task. A deadline that was not given follows the period.
    /// </summary>
    public Parameter<Duration> Period =>
        Setting<Duration>("period", (set, time) => set with { Period = TaskRules.CheckedPeriod(time, Name) });

    /// <summary>The time of the first release.</summary>
    public Parameter<Duration> Offset =>
        Setting<Duration>("offset", (set, time) => set with { Offset = TaskRules.CheckedOffset(time, Name) });

    /// <summary>The longest random delay of a periodic release.</summary>
    public Parameter<Duration> Jitter =>
        Setting<Duration>("jitter", (set, time) => set with { Jitter = TaskRules.CheckedJitter(time, Name) });

    /// <summary>The limit on the time from each job's release to its end.</summary>
    public Parameter<Duration> Deadline =>
        Setting<Duration>("deadline", (set, time) => set with { Deadline = TaskRules.CheckedDeadline(time, Name) });

    /// <summary>The number of unfinished jobs at which a release is skipped.</summary>
    public Parameter<int> ActivationLimit =>
        Setting<int>("activation-limit", (set, jobs) =>
            set with
            {
                ActivationLimit = TaskRules.CheckedActivationLimit(jobs, Name),
            }
        );

    /// <summary>When the task's jobs read and write.</summary>
    public Parameter<Communication> Communication =>
        Setting<Communication>("communication", (set, rule) =>
            set with
            {
                Communication = TaskRules.CheckedCommunication(rule, Name),
            }
        );

    /// <summary>Whether a job that has started can lose its core to another.</summary>
    public Parameter<bool> Preemptive => Setting<bool>("preemptive", (set, isOn) => set with { IsPreemptive = isOn });

    /// <summary>The <see cref="Process.Priority"/> of the task's process.</summary>
    public Parameter<int> Priority => Process.Priority;

    /// <summary>The <see cref="Process.Host"/> of the task's process.</summary>
    public Parameter<Host> Host => Process.Host;

    /// <summary>The times from each job's release, after its jitter, to its end.</summary>
    public Series<Duration> ResponseTime => new(new(MeasureKind.JobResponse, Subject: Name));

    /// <summary>The times from the end of one job to the end of the next.</summary>
    public Series<Duration> Interval => new(new(MeasureKind.JobInterval, Subject: Name));

    /// <summary>
    /// A response time that no job can exceed, whatever the offsets and the execution times. It has no value where no
    /// analysis applies.
    /// </summary>
    public Measure<Duration> ResponseBound => new(MeasureKind.ResponseBound, subject: Name);

    /// <summary>The number of jobs that missed their deadline, including the releases that were skipped.</summary>
    public Measure<int> DeadlineMisses => new(MeasureKind.DeadlineMisses, subject: Name);

    /// <summary>The number of releases that were skipped at the activation limit.</summary>
    public Measure<int> SkippedReleases => new(MeasureKind.SkippedReleases, subject: Name);

    /// <summary>The number of jobs that end in a second.</summary>
    public Measure<double> Throughput => new(MeasureKind.JobThroughput, subject: Name);

    private Parameter<T> Setting<T>(string property, Func<TaskOverrides, T, TaskOverrides> change) =>
        new($"{Name}.{property}", (design, value) => design.ChangeTask(Name, set => change(set, value)));
}
