namespace CompDse.Recorder;

/// <summary>When and where the kernel met a trace point.</summary>
/// <param name="Time">Nanoseconds on the monotonic clock.</param>
/// <param name="Core">The core.</param>
/// <param name="Thread">The thread that had it, by its id outside any container.</param>
/// <param name="Flags">The trace point's common flags.</param>
internal readonly record struct Moment(long Time, int Core, int Thread, byte Flags = 0)
{
    public const byte HardInterrupt = 0x08,
        SoftInterrupt = 0x10;

    public bool IsInHardInterrupt => (Flags & HardInterrupt) != 0;

    /// <summary>Packets are received there, those on loopback inside the sender's call.</summary>
    public bool IsInSoftInterrupt => (Flags & (HardInterrupt | SoftInterrupt)) == SoftInterrupt;
}
