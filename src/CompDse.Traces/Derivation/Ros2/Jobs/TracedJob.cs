namespace CompDse.Traces;

/// <summary>One job of the task that a callback becomes.</summary>
/// <param name="Release">When the model releases the job, on the trace's clock.</param>
/// <param name="Run">The run whose work and messages the job has, or null if the job does nothing.</param>
internal sealed record TracedJob(long Release, CallbackRun? Run)
{
    /// <summary>
    /// Whether the job is a period that the timer skipped in the trace. It may repeat the run before it, in case a
    /// design has time for it.
    /// </summary>
    public bool IsStandIn { get; init; }

    /// <summary>The run, if it is the job's own.</summary>
    public CallbackRun? OwnRun => IsStandIn ? null : Run;
}
