namespace CompDse;

/// <summary>
/// A process while <see cref="FifoKernel"/> runs it, with its current step, in the size of a cache line.
/// </summary>
internal struct FifoTask
{
    /// <summary>Those of the current step, times <see cref="Work"/>.</summary>
    public double Cycles;

    public int Writes,
        Route,
        NextWait,
        NextStep,
        Host,
        Core;
    public double Work;
    public long Busy,
        Waited,
        End;
}

/// <summary>A channel's only hop, and its reader.</summary>
internal readonly record struct DirectRoute(long Delay, int Target, bool HasBandwidth);
