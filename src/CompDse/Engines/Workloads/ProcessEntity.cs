namespace CompDse;

/// <summary>
/// A process as the engine runs it. The engine works on these structs in place; after a run they hold its results.
/// </summary>
public struct ProcessEntity
{
    /// <summary>The index that stands for no process, core, host or message.</summary>
    internal const int None = -1;

    /// <summary>The urgency under <c>edf</c> of a process that has no deadline.</summary>
    internal const long LeastUrgency = Picoseconds.Never - 1;

    /// <summary>The factor by which the cycles of each burst are multiplied.</summary>
    internal double Work;

    /// <summary>When the present or last slice ends. All times are in picoseconds.</summary>
    internal long SliceEnd;

    internal long Busy;
    internal long Waited;
    internal long ReadySince;

    /// <summary>
    /// The index in the script of the burst that the process runs or waits to run. If it runs jobs, this is the index
    /// of its step among the steps of all tasks.
    /// </summary>
    internal int Burst;

    /// <summary>The index after the process's last burst.</summary>
    internal int EndBurst;

    internal int Host;

    /// <summary>The core that the process has, numbered over all hosts, or <see cref="None"/>.</summary>
    internal int Core;

    /// <summary>The process after this one in a <see cref="ReadyQueue"/>.</summary>
    internal int NextReady;

    /// <summary>Whether the process runs the jobs of tasks, and has no bursts to replay.</summary>
    internal bool RunsJobs;

    internal bool IsNonPreemptive;

    /// <summary>Whether the present step follows an earlier step of its job without a break.</summary>
    internal bool ContinuesJob;

    /// <summary>
    /// The priority, or under <c>edf</c> the deadline of the process's job. A smaller number is more urgent.
    /// </summary>
    internal long Urgency;

    /// <summary>
    /// The time that the burst still needs after the present slice, at <see cref="PicosecondsPerCycle"/>. It is 0
    /// unless the burst was cut short.
    /// </summary>
    internal long Remaining;

    /// <summary>The speed of the core on which the process ran last.</summary>
    internal double PicosecondsPerCycle;

    internal long QuantumLeft;
    internal long SliceStart;
    internal AffinityMask Affinity;

    /// <summary>The process's number among those of its host, by which a scheduler can keep state for it.</summary>
    internal int IndexOnHost;

    internal sbyte Nice;

    /// <summary>Whether the process is a server that waits for whichever request comes next.</summary>
    internal bool AwaitsRequest;

    /// <summary>The cost of remote wake-ups that the process pays at the start of its next slice.</summary>
    internal long Owed;

    /// <summary>How long the process ran.</summary>
    public readonly Duration BusyTime => new(Busy);

    /// <summary>
    /// How long the process was ready but did not run, which includes context switches and waking a core.
    /// </summary>
    public readonly Duration ReadyTime => new(Waited);

    /// <summary>When the process ended; zero if it takes no part in the mode.</summary>
    public readonly Duration EndTime => new(SliceEnd);

    /// <summary>
    /// Whether a process that has a core cannot be preempted. Until its job has really run, it still gives way, so that
    /// the most urgent of the jobs that are released at one instant starts first.
    /// </summary>
    internal readonly bool KeepsCoreAt(long now) => IsNonPreemptive && (ContinuesJob || SliceStart < now);
}
