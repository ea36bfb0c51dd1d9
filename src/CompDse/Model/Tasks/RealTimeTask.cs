namespace CompDse;

/// <summary>
/// Work that recurs, such as a task of an RTOS, a callback or a server's handling of a request. Each release of the
/// task is a job, which runs the task's body on a process. The methods describe a task before it is added to a
/// workload, and each returns a new description. From then on the task is known by its name, and changed through its
/// parameters, such as <see cref="Period"/>.
/// </summary>
public sealed partial class RealTimeTask : IEquatable<RealTimeTask>
{
    internal RealTimeTask(TaskSpec spec) => Spec = spec;

    /// <summary>The name, unique among a workload's tasks.</summary>
    public string Name => Spec.Name;

    /// <summary>
    /// The process that runs the task's jobs, and that a design maps to a host. It has the task's name, unless
    /// <see cref="RunsOn"/> names another.
    /// </summary>
    public Process Process => Process.Named(Spec.Process);

    internal TaskSpec Spec { get; }

    /// <summary>
    /// The values to change in a new description. A change to a mere reference would be lost silently.
    /// </summary>
    private TaskSpec Description
    {
        get
        {
            if (Spec.Release != ReleaseKind.None)
                return Spec;

            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{Name}' only refers to a task of a workload, so describing it has no effect. "
                    + "Set one of its parameters, as in design.With(task.Deadline, 5.Milliseconds)."
            );
        }
    }

    /// <summary>A task stands for its <see cref="Process"/>, as in <c>design.Map(task, to: host)</c>.</summary>
    public static implicit operator Process(RealTimeTask task) => task.Process;

    /// <summary>
    /// A task whose job number n is released at <paramref name="offset"/> + n × <paramref name="period"/>, plus a
    /// random delay of up to <paramref name="jitter"/>. Its deadline is its period, unless it is given another.
    /// </summary>
    public static RealTimeTask Periodic(
        string name,
        Duration period,
        Duration offset = default,
        Duration jitter = default
    )
    {
        var settings = new TaskSettings
        {
            Period = TaskRules.CheckedPeriod(period, name),
            Offset = TaskRules.CheckedOffset(offset, name),
            Jitter = TaskRules.CheckedJitter(jitter, name),
        };
        return new(SpecOf(name, ReleaseKind.Periodic) with { Settings = settings });
    }

    /// <summary>
    /// A task whose releases are at least <paramref name="gap"/> apart, such as the handler of an interrupt. Each gap
    /// is longer by a draw from <paramref name="extra"/>, if that is given. Its deadline is its shortest gap, unless it
    /// is given another.
    /// </summary>
    public static RealTimeTask Sporadic(string name, Duration gap, Distribution? extra = null)
    {
        var hasExtra = extra is { MeanPicoseconds: >= 1 };
        if (gap < Duration.Zero || (gap == Duration.Zero && !hasExtra))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"the gap between the releases of '{name}' is {gap}. Give a time above zero, or zero and an extra time."
            );
        }

        var spec = SpecOf(name, ReleaseKind.Sporadic) with
        {
            Settings = new() { Period = gap.TotalPicoseconds },
            ExtraGap = hasExtra ? Sampler.Of(extra!) : null,
        };
        return new(spec);
    }

    /// <summary>
    /// A task that has a job for each message of a topic. With several topics, a job is released when each of them has
    /// a message, and takes one from each. It has no deadline unless it is given one.
    /// </summary>
    public static RealTimeTask Triggered(string name, params IEnumerable<Topic> by)
    {
        var triggers = by.Select(topic => topic.Spec).ToList();
        if (triggers.Count == 0 || triggers.DistinctBy(topic => topic.Name).Count() < triggers.Count)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{name}' is triggered by no topic, or twice by the same. Name each of its topics once."
            );
        }

        return new(SpecOf(name, ReleaseKind.Triggered) with { Triggers = [.. triggers] });
    }

    /// <summary>
    /// A task that has one job, which is released at the start of the run or <paramref name="at"/> a time.
    /// </summary>
    public static RealTimeTask Once(string name, Duration at = default)
    {
        var settings = new TaskSettings { Offset = TaskRules.CheckedOffset(at, name) };
        return new(SpecOf(name, ReleaseKind.Once) with { Settings = settings });
    }

    /// <summary>Refers to the task of this name in a workload, for its parameters and measures.</summary>
    public static RealTimeTask Named(string name) => new(SpecOf(name, ReleaseKind.None));

    /// <summary>Returns this task with a limit on the time from each job's release to its end.</summary>
    public RealTimeTask WithDeadline(Duration deadline) =>
        With(Spec.Settings with { GivenDeadline = TaskRules.CheckedDeadline(deadline, Name) });

    /// <summary>Returns this task with a priority for its process, from 0 (the most urgent) to 255.</summary>
    public RealTimeTask WithPriority(int priority) =>
        new(Description with { Priority = Limits.CheckedPriority(priority, Name) });

    /// <summary>
    /// Returns this task with a limit on its unfinished jobs, beyond which a release is skipped. With a limit of 1, a
    /// release is skipped if the previous job has not ended. Without a limit, late releases are queued.
    /// </summary>
    public RealTimeTask WithActivationLimit(int jobs) =>
        With(Spec.Settings with { ActivationLimit = TaskRules.CheckedActivationLimit(jobs, Name) });

    /// <summary>Returns this task with another rule for when its jobs read and write.</summary>
    public RealTimeTask WithCommunication(Communication communication) =>
        With(Spec.Settings with { Communication = TaskRules.CheckedCommunication(communication, Name) });

    /// <summary>
    /// Returns this task with jobs that keep their core, once they have started, until they end or wait.
    /// </summary>
    public RealTimeTask WithoutPreemption() => With(Spec.Settings with { IsPreemptive = false });

    /// <summary>
    /// Returns this task on a process that other tasks may share, as callbacks share an executor. The process runs one
    /// job after another in the order of their releases, or as many at once as it has <see cref="Process.Workers"/>.
    /// </summary>
    public RealTimeTask RunsOn(Process process) => new(Spec with { Process = process.Name });

    /// <summary>
    /// Returns this task for one mode only. A task is in every mode otherwise. Another mode may have another task of
    /// the same name.
    /// </summary>
    public RealTimeTask In(Mode mode)
    {
        if (Spec.Mode is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{Name}' is in mode '{Spec.Mode}' already. For several modes, give the workload task.In(mode) for each."
            );
        }

        return new(Spec with { Mode = mode.Name });
    }

    /// <summary>Whether both tasks have the same name.</summary>
    public bool Equals(RealTimeTask? other) => other?.Name == Name;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as RealTimeTask);

    /// <inheritdoc/>
    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    /// <summary>Returns the name.</summary>
    public override string ToString() => Name;

    private static TaskSpec SpecOf(string name, ReleaseKind release) => new(Names.Checked(name, "task"), name, release);

    private RealTimeTask With(TaskSettings settings) => new(Description with { Settings = settings });
}
