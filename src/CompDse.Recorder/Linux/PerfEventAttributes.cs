using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>
/// The fields of the kernel's <c>struct perf_event_attr</c> that the recorder sets. All other fields are zero.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = Bytes)]
internal struct PerfEventAttributes
{
    private const int Bytes = 128;
    private const int TracePointType = 2;
    private const int MonotonicClock = 1;

    // The kernel's own counters are of this type, and the running time has this number in place of a trace point's id.
    private const int SoftwareType = 1;
    private const int TaskClock = 1;

    // These bits choose what a sample holds.
    private const long SampleTime = 1 << 2;
    private const long SampleFields = 1 << 10;
    private const long SampleUserRegisters = 1 << 12;
    private const long SampleUserStack = 1 << 13;

    // These bits are the struct's one-bit options.
    private const long Disabled = 1;
    private const long Inherit = 1 << 1;
    private const long EnableOnExec = 1 << 12;
    private const long UseWatermark = 1 << 14;
    private const long UseClock = 1 << 25;

    private const int StackPointerOnX64 = 7;
    private const int StackPointerOnArm64 = 31;

    [FieldOffset(0)]
    public int Type;

    [FieldOffset(4)]
    public int Size;

    [FieldOffset(8)]
    public long TracePointId;

    [FieldOffset(16)]
    public long EventsPerSample;

    [FieldOffset(24)]
    public long SampleContents;

    [FieldOffset(40)]
    public long Options;

    /// <summary>The bytes in the ring at which a <c>poll</c> returns.</summary>
    [FieldOffset(48)]
    public int WakeUpBytes;

    [FieldOffset(80)]
    public long UserRegisterMask;

    [FieldOffset(88)]
    public int UserStackBytes;

    [FieldOffset(92)]
    public int Clock;

    /// <summary>
    /// Describes an event that is switched off at first, and then samples every hit of its trace point.
    /// </summary>
    public static PerfEventAttributes For(Subscription subscription, int wakeUpBytes)
    {
        var attributes = new PerfEventAttributes
        {
            Type = TracePointType,
            Size = Bytes,
            TracePointId = subscription.Point.Id,
            EventsPerSample = 1,
            SampleContents = SampleTime | SampleFields,
            Options = Disabled | UseClock | UseWatermark,
            WakeUpBytes = wakeUpBytes,
            Clock = MonotonicClock,
        };
        if (subscription.Scope == EventScope.Command)
            attributes.Options |= Inherit | EnableOnExec;
        else if (subscription.Scope == EventScope.Attached)
            attributes.Options |= Inherit;

        if (subscription.StackBytes > 0)
        {
            var isArm = RuntimeInformation.ProcessArchitecture == Architecture.Arm64;
            attributes.SampleContents |= SampleUserRegisters | SampleUserStack;
            attributes.UserRegisterMask = 1L << (isArm ? StackPointerOnArm64 : StackPointerOnX64);
            attributes.UserStackBytes = subscription.StackBytes;
        }

        return attributes;
    }

    /// <summary>Describes an event that only counts the command's hits of a trace point.</summary>
    public static PerfEventAttributes CounterOf(TracePoint point) => Counter(TracePointType, point.Id);

    /// <summary>Describes an event that stays off and is not inherited. It only keeps a trace point in use.</summary>
    public static PerfEventAttributes KeeperOf(TracePoint point) => CounterOf(point) with { Options = Disabled };

    /// <summary>Describes an event that counts the nanoseconds for which the command's threads run.</summary>
    public static PerfEventAttributes CounterOfRunningTime() => Counter(SoftwareType, TaskClock);

    private static PerfEventAttributes Counter(int type, long id) =>
        new()
        {
            Type = type,
            Size = Bytes,
            TracePointId = id,
            Options = Disabled | Inherit | EnableOnExec,
        };
}
