namespace CompDse;

/// <summary>
/// A process as the engine runs it. The engine works on these structs in place; after a run they hold its results.
/// </summary>
public struct ProcessEntity
{
    internal const int None = -1;

    /// <summary>The cycles of each step are multiplied by this.</summary>
    internal double Work;

    internal long SliceEnd;
    internal long Busy;
    internal long Waited;
    internal long ReadySince;
    internal int Step;
    internal int EndStep;
    internal int Host;
    internal int Core;
    internal int NextReady;
    internal int Priority;

    /// <summary>
    /// The picoseconds that the burst still needs after the present slice, at <see cref="Pace"/>; 0 if none was cut
    /// short.
    /// </summary>
    internal long Remaining;

    internal double Pace;
    internal long QuantumLeft;
    internal long SliceStart;

    /// <summary>One bit for each of the host's cores that it may use, or 0 for all.</summary>
    internal ulong Affinity;

    internal bool AwaitsRequest;

    /// <summary>How long the process ran.</summary>
    public readonly Duration BusyTime => new(Busy);

    /// <summary>
    /// How long the process was ready but did not run, which includes context switches and waking a core.
    /// </summary>
    public readonly Duration ReadyTime => new(Waited);

    /// <summary>When the process ended; zero if it takes no part in the mode.</summary>
    public readonly Duration EndTime => new(SliceEnd);
}
