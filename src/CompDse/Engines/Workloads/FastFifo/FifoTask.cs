namespace CompDse;

/// <summary>
/// A process while <see cref="FifoKernel"/> runs it. With a copy of its current burst, it fills one cache line.
/// </summary>
internal struct FifoTask
{
    /// <summary>The cycles of the current burst, multiplied by <see cref="Work"/>.</summary>
    public double Cycles;

    // These three fields are those of the current LinkedBurst.
    public int WrittenEntry;
    public int Route;
    public int NextWait;

    public int NextBurst;
    public int Host;

    /// <summary>The core that the process has, or <see cref="ProcessEntity.None"/>.</summary>
    public int Core;

    public double Work;

    // These are the results, in picoseconds: the time on a core, the time spent ready, and the last burst's end.
    public long Busy;
    public long Waited;
    public long End;
}
