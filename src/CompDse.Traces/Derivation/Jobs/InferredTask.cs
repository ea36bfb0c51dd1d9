namespace CompDse.Traces;

/// <summary>The jobs of one thread that have the same kind of release.</summary>
internal sealed class InferredTask(ActiveThread thread)
{
    /// <summary>Fewer jobs than this make no task.</summary>
    public const int FewestJobs = 5;

    public ActiveThread Thread => thread;

    /// <summary>The jobs in order of their releases.</summary>
    public List<InferredJob> Jobs { get; } = [];

    /// <summary>The timer that releases the jobs, if a timer does.</summary>
    public PeriodicTimer? Timer { get; init; }

    /// <summary>When that timer last expired in the trace, even if the job of that expiry is not kept.</summary>
    public long LastExpiry { get; init; }

    /// <summary>The messages that release the jobs, or null if a timer or the environment releases them.</summary>
    public DataPassing? Trigger { get; set; }

    /// <summary>The task's name in the model, once it is known to be in the model.</summary>
    public string Name { get; set; } = "";

    /// <summary>The task with which the path to this task begins.</summary>
    public InferredTask Source => Trigger?.Writer.Source ?? this;

    public int Depth => Trigger is null ? 0 : Trigger.Writer.Depth + 1;

    public long Cycles => Jobs.Sum(job => job.Cycles);

    public double MeanCycles => (double)Cycles / Jobs.Count;
}
