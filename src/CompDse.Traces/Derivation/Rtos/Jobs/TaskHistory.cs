namespace CompDse.Traces;

/// <summary>The jobs and turns of one task.</summary>
internal sealed class TaskHistory(RtosTask task)
{
    public RtosTask Task => task;

    /// <summary>Whether the task never terminates, so that a job runs from one wait for an event to the next.</summary>
    public bool Loops { get; init; }

    /// <summary>All jobs in order of their releases, including the activations that were refused.</summary>
    public List<RtosJob> Jobs { get; } = [];

    public List<JobTurn> Turns { get; } = [];

    /// <summary>The jobs that have been activated and have not started.</summary>
    public Queue<RtosJob> Activated { get; } = new();

    /// <summary>The jobs that have started and have not ended, by the numbers that the trace gives them.</summary>
    public Dictionary<long, RtosJob> Started { get; } = [];

    /// <summary>The place at which a task last set an event for this task, until that releases a job.</summary>
    public JobPoint? LastSignal { get; set; }

    /// <summary>When the last job ended.</summary>
    public long LastEnd { get; set; }

    /// <summary>The most jobs that had a core at once.</summary>
    public int MostAtOnce { get; set; } = 1;

    public bool HasSpun { get; set; }

    /// <summary>The cores on which the task ran. Read it when the history is complete.</summary>
    public List<RtosCore> Cores => field ??= [.. Turns.Select(turn => turn.Core).Distinct()];

    /// <summary>
    /// The jobs whose beginning the trace shows. A task that has none keeps the job that it has, such as the endless
    /// job of a background task. Read it when the history is complete.
    /// </summary>
    public List<RtosJob> WholeJobs => field ??= FindWholeJobs();

    private List<RtosJob> FindWholeJobs()
    {
        var hasActivations = Jobs.Exists(job => job is { HasActivation: true, IsPartial: false });
        var whole = Jobs.FindAll(job => !job.IsPartial && job.HasActivation == hasActivations);
        return whole.Count > 0 ? whole : Jobs;
    }
}
