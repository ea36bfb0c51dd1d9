namespace CompDse.Traces;

/// <summary>A thread of the execution trace, joined with what the status trace shows of it.</summary>
/// <param name="Name">A name that no other process of the host has.</param>
/// <param name="Records">The thread's execution records.</param>
/// <param name="Intervals">The intervals of the status trace's tasks that the thread was matched with.</param>
/// <param name="LastRecord">The time of the thread's last record of any class.</param>
/// <param name="KernelPriority">The priority in the kernel's numbering, if the status trace gives one.</param>
internal sealed record MatchedProcess(
    string Name,
    List<ExecutionRecord> Records,
    List<StatusInterval> Intervals,
    long LastRecord,
    int? KernelPriority
)
{
    /// <inheritdoc cref="ExecutionThread.ThreadOf"/>
    public string? ThreadOf { get; init; }
}
