namespace CompDse.Traces;

/// <summary>One job of a task, as far as the trace shows it. Times are in picoseconds.</summary>
/// <param name="task">The task.</param>
/// <param name="firstSeen">The time of the job's first event.</param>
internal sealed class RtosJob(RtosTask task, long firstSeen)
{
    public RtosTask Task => task;

    /// <summary>The time of the activation, or of the job's first event if the trace has no activation.</summary>
    public long Release { get; } = firstSeen;

    public bool HasActivation { get; init; }

    /// <summary>The number that the trace gives the activation, or 0.</summary>
    public long Instance { get; init; }

    /// <summary>
    /// Whether the job began before the trace did, or is the start-up of a task that never terminates.
    /// </summary>
    public bool IsPartial { get; init; }

    /// <summary>For an activation that was refused, the number of the task's jobs that were unfinished then.</summary>
    public int? RefusedAt { get; init; }

    /// <summary>The place in another job at which this job was activated, if a task activated it.</summary>
    public JobPoint? Activator { get; init; }

    public long? End { get; set; }

    /// <summary>The cycles of the turns that have ended.</summary>
    public long Cycles { get; set; }

    public JobTurn? OpenTurn { get; set; }

    /// <summary>When the job last became ready.</summary>
    public long ReadySince { get; set; } = firstSeen;

    /// <summary>When the job began to wait for an event, while it waits.</summary>
    public long? WaitingSince { get; set; }

    /// <summary>The cycles before the job's first wait for an event, if it waited.</summary>
    public long? CyclesBeforeWait { get; set; }

    /// <summary>The time for which the job waited for events.</summary>
    public long Waited { get; set; }

    /// <summary>The times for which the job held semaphores, or null if it asked for none.</summary>
    public LockedSections? Sections { get; set; }
}

/// <summary>The place in a job at which it caused an event.</summary>
/// <param name="Job">The job.</param>
/// <param name="Cycles">The cycles that the job had used by then.</param>
/// <param name="Delay">The picoseconds for which the job had been off its core when the event came.</param>
internal sealed record JobPoint(RtosJob Job, long Cycles, long Delay);

/// <summary>A turn of a job on a core.</summary>
internal sealed class JobTurn(RtosJob job, RtosCore core, long start) : RtosTurn(job.Task, core, start)
{
    public RtosJob Job { get; } = job;

    /// <summary>From when the job could have run.</summary>
    public long ReadySince { get; init; }

    /// <summary>Whether the job had run before.</summary>
    public bool IsResumption { get; } = job.Cycles > 0;

    /// <summary>Whether the job lost the core although it could have gone on.</summary>
    public bool IsPreempted { get; set; }
}
