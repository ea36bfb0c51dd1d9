namespace CompDse;

/// <summary>
/// A host while <see cref="FifoKernel"/> runs it. Its ready queue is a ring of wake-ups in order of time, which holds
/// both those that have passed and those that are still to come.
/// </summary>
internal struct FifoHost
{
    /// <summary>The ring's first index in <see cref="FifoBuffers.WakeUps"/>.</summary>
    public int RingStart;

    /// <summary>The ring's length minus 1. The length is a power of two, so this wraps a position around.</summary>
    public int RingMask;

    /// <summary>The position of the earliest wake-up. Positions only count up.</summary>
    public int Head;

    /// <summary>The position after the latest wake-up.</summary>
    public int Tail;

    /// <summary>The slot among the kernel's events that holds the earliest wake-up while a core is idle.</summary>
    public int WakeUpSlot;

    public int FirstCore;
    public int IdleCoreCount;
    public long ContextSwitch;
    public long WakeLatency;
    public long TimerLatency;
}
