namespace CompDse;

/// <summary>What the runs and the analysis say of one task. Each count is the largest of any replication.</summary>
/// <param name="design">The design.</param>
/// <param name="node">The task.</param>
/// <param name="bound">The bound of the task's response time.</param>
/// <param name="isProven">Whether the analysis proves the task's deadline.</param>
internal sealed class TaskTiming(Design design, TaskNode node, TimingBound bound, bool isProven)
{
    private readonly TaskSettings _settings = design.SettingsOf(node.Spec);
    private bool _isProven = isProven;

    public TaskNode Node => node;

    public string Name => node.Name;

    public string Host { get; } = design.HostNameOf(node.Process)!;

    public Duration? Period =>
        node.Spec.Release is ReleaseKind.Periodic or ReleaseKind.Timer ? new(_settings.Period) : null;

    /// <summary>The shortest time between two releases of a sporadic task.</summary>
    public Duration? ShortestGap => node.Spec.Release == ReleaseKind.Sporadic ? new(_settings.Period) : null;

    public Duration? Deadline => _settings.Deadline is { } deadline ? new(deadline) : null;

    public BoundedSeries Responses { get; } =
        new($"response time of {node.Name}", RealTimeTask.Named(node.Name).ResponseTime, bound);

    /// <summary>The jobs that missed their deadline, including the releases that were skipped.</summary>
    public long Misses { get; private set; }

    public long Skipped { get; private set; }

    /// <summary>Whether a run contradicts the analysis, which is a fault of CompDse.</summary>
    public bool ContradictsAnalysis => Responses.ExceedsBound || (_isProven && Misses > 0);

    public DeadlineVerdict Verdict
    {
        get
        {
            if (Deadline is null)
                return DeadlineVerdict.None;
            if (Misses > 0)
                return DeadlineVerdict.SeenMissed;
            return _isProven && !Responses.ExceedsBound ? DeadlineVerdict.ProvenMet : DeadlineVerdict.Undecided;
        }
    }

    /// <summary>The longest response time as a share of the deadline, if the task has both.</summary>
    public double? ShareOfDeadline => Responses.Longest?.Time / Deadline;

    public void Add(TaskState state, int replication)
    {
        Responses.Add(state.Responses, replication);
        Misses = Math.Max(Misses, state.Misses);
        Skipped = Math.Max(Skipped, state.Skipped);
    }

    /// <summary>Takes over what is worse for the same task in another run of the model.</summary>
    public void AddWorstOf(TaskTiming other)
    {
        Responses.AddWorstOf(other.Responses);
        Misses = Math.Max(Misses, other.Misses);
        Skipped = Math.Max(Skipped, other.Skipped);
        _isProven &= other._isProven;
    }
}
