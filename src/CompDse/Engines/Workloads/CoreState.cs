namespace CompDse;

/// <summary>A core during a run.</summary>
internal struct CoreState
{
    public double PicosecondsPerCycle;

    /// <summary>The process that has the core or, while the core is idle, the process that had it last.</summary>
    public int Process;

    /// <summary>The picoseconds for which the core has run processes.</summary>
    public long Busy;
}
