namespace CompDse.Traces;

/// <summary>What a model keeps of a process in one mode.</summary>
/// <param name="Peer">The process's traced name and host.</param>
/// <param name="Events">Its events, whose channels are indices into <see cref="DerivedMode.Channels"/>.</param>
/// <param name="Running">The nanoseconds that it ran within the mode.</param>
/// <param name="Ready">The nanoseconds that it was in the run queue.</param>
/// <param name="Unexplained">See <see cref="WaitAnalysis.UnexplainedTime"/>.</param>
/// <param name="ArrivalOrderEvidence">See <see cref="WaitAnalysis.ArrivalOrderEvidence"/>.</param>
/// <param name="PeriodicTimers">The periodic timers that its events set and handle.</param>
internal sealed record DerivedProcess(
    TracedPeer Peer,
    WorkloadEvent[] Events,
    long Running,
    long Ready,
    long Unexplained,
    int ArrivalOrderEvidence,
    List<PeriodicTimer> PeriodicTimers
)
{
    /// <inheritdoc cref="TracedProcess.Group"/>
    public required string Group { get; init; }

    /// <summary>The number of threads that the process stands for, which is above 1 for a pool.</summary>
    public int Workers { get; init; } = 1;

    /// <inheritdoc cref="ProcessEntry.MayShareUnseen"/>
    public bool MayShareUnseen { get; init; }

    /// <summary>
    /// The kernel's priority if the process stands for the load of other programs, and otherwise null.
    /// </summary>
    public int? BackgroundPriority { get; init; }
}
