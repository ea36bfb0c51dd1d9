namespace CompDse;

/// <summary>
/// The state that <see cref="FairScheduler"/> keeps for a process. Virtual time is picoseconds on a core, scaled by the
/// process's weight.
/// </summary>
internal struct FairTask
{
    /// <summary>The virtual runtime.</summary>
    public double Runtime;

    /// <summary>The virtual deadline.</summary>
    public double Deadline;

    public double Weight;

    /// <summary>The task after this one in its run queue.</summary>
    public int Next;

    /// <summary>The core of the run queue that the task is in, or was in last, numbered within the host.</summary>
    public int Core;

    /// <summary>The virtual runtime up to which the task is not preempted while it is eligible.</summary>
    public double ProtectedUntil;

    /// <summary>How far the task's virtual runtime was below the mean when it last left a queue.</summary>
    public double Lag;

    /// <summary>The virtual time that a picosecond on a core costs the task.</summary>
    public double Cost;

    /// <summary>The picoseconds that the task has run since it was woken.</summary>
    public long RunSinceWake;

    /// <summary>The moving average of the picoseconds that the task runs before it blocks.</summary>
    public long AverageRun;

    /// <summary>When the task was last charged for time on a core.</summary>
    public long LastRan;

    public AffinityMask Affinity;

    /// <summary>The index of the task's process in the workload.</summary>
    public int Process;

    /// <summary>Whether the task is asleep, but stays in its queue until it has paid off its negative lag.</summary>
    public bool IsDelayed;

    /// <summary>The picoseconds of work that the load balancer expects of the task.</summary>
    public readonly long Load => Math.Max(RunSinceWake, AverageRun);
}
