namespace CompDse.Recorder;

/// <summary>The calls on one event of <c>perf_event_open</c>.</summary>
internal static class PerfEvent
{
    // These are the PERF_EVENT_IOC requests of the same names.
    public const uint Enable = 0x2400;
    public const uint Disable = 0x2401;
    public const uint Reset = 0x2403;
    public const uint SetOutput = 0x2405;
    public const uint SetFilter = 0x40082406;

    public const int CallingThread = 0;
    public const int AllThreads = -1;
    public const int AnyCore = -1;

    /// <returns>The event's descriptor, or -1 with the cause in <see cref="Libc.Error"/>.</returns>
    public static unsafe int Open(PerfEventAttributes attributes, int thread, int core)
    {
        const int NoGroup = -1;
        const int CloseOnExec = 8;
        var callNumber = SystemCalls.Named("perf_event_open")!.Number;
        return (int)Libc.Call(callNumber, (nint)(&attributes), thread, core, NoGroup, CloseOnExec);
    }

    /// <summary>What an event has counted, together with all the threads that have inherited it.</summary>
    public static long Count(int descriptor)
    {
        Span<byte> count = stackalloc byte[sizeof(long)];
        return Libc.Read(descriptor, count, count.Length) == count.Length ? BitConverter.ToInt64(count) : 0;
    }
}
