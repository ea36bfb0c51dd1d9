namespace CompDse.Traces;

/// <summary>The two parts of what is recorded on a host.</summary>
[Flags]
internal enum TraceParts
{
    None = 0,
    Execution = 1,
    Status = 2,
    Both = Execution | Status,
}

/// <summary>
/// The functions that read the parts of a trace. A part that the trace does not have has no function. The two may run
/// at the same time.
/// </summary>
internal sealed record TraceReaders(
    Func<ReadOptions, ExecutionTrace>? Execution = null,
    Func<ReadOptions, StatusTrace>? Status = null
)
{
    public TraceParts Parts
    {
        get
        {
            var execution = Execution is null ? TraceParts.None : TraceParts.Execution;
            var status = Status is null ? TraceParts.None : TraceParts.Status;
            return execution | status;
        }
    }

    /// <summary>These readers, and for each part that they lack the reader of another trace.</summary>
    public TraceReaders CompletedBy(TraceReaders other) => new(Execution ?? other.Execution, Status ?? other.Status);
}
