namespace CompDse.Traces;

/// <summary>When and where the kernel met a trace point.</summary>
/// <param name="Time">Nanoseconds on the monotonic clock.</param>
/// <param name="Core">The core's number.</param>
/// <param name="Thread">The thread that had the core, by its id outside any container.</param>
/// <param name="Flags">The flags that the events of all trace points have.</param>
internal readonly record struct EventContext(long Time, int Core, int Thread, byte Flags = 0)
{
    public const byte HardInterrupt = 0x08;
    public const byte SoftInterrupt = 0x10;

    public bool IsInHardInterrupt => (Flags & HardInterrupt) != 0;

    /// <summary>
    /// The kernel receives packets in a soft interrupt. On loopback, that interrupt runs inside the sender's call.
    /// </summary>
    public bool IsInSoftInterrupt => (Flags & (HardInterrupt | SoftInterrupt)) == SoftInterrupt;
}
