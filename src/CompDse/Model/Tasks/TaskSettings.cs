namespace CompDse;

/// <summary>The values of a task that are parameters of a design. Times are in picoseconds.</summary>
internal readonly record struct TaskSettings()
{
    /// <summary>The activation limit of a task whose late releases are all queued.</summary>
    public const int Unlimited = int.MaxValue;

    /// <summary>The period, or the shortest gap between the releases of a sporadic task. Other tasks have 0.</summary>
    public long Period { get; init; }

    public long Offset { get; init; }

    /// <summary>The longest time by which a periodic release comes after its place in the period.</summary>
    public long Jitter { get; init; }

    /// <summary>The deadline that was given, or null for the default.</summary>
    public long? GivenDeadline { get; init; }

    /// <summary>A release is skipped if the task has this many unfinished jobs.</summary>
    public int ActivationLimit { get; init; } = Unlimited;

    /// <summary>
    /// Whether a release is also skipped while a job waits that no worker has taken, as for a timer of ROS 2.
    /// </summary>
    public bool SkipsWhileWaiting { get; init; }

    public bool CanSkipReleases => ActivationLimit != Unlimited || SkipsWhileWaiting;

    /// <summary>
    /// Of the jobs that wait for one process, a job of a lower rank is taken before any of a higher rank.
    /// </summary>
    public int Rank { get; init; }

    public Communication Communication { get; init; }

    public bool IsPreemptive { get; init; } = true;

    /// <summary>Whether the task stands for the load of other programs, which belongs to its host.</summary>
    public bool IsBackground { get; init; }

    /// <summary>
    /// The time from a job's release to its deadline: the given one, or else the period if there is one. Background
    /// work has only a given deadline.
    /// </summary>
    public long? Deadline => GivenDeadline ?? (Period > 0 && !IsBackground ? Period : null);
}
