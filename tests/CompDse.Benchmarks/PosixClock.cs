using System.Runtime.InteropServices;

namespace CompDse.Benchmarks;

/// <summary>The Linux clocks that .NET does not offer. Times are in nanoseconds.</summary>
internal static class PosixClock
{
    // These are CLOCK_MONOTONIC, CLOCK_THREAD_CPUTIME_ID and TIMER_ABSTIME.
    private const int MonotonicClock = 1;
    private const int ThreadCpuClock = 3;
    private const int AbsoluteTime = 1;

    private const long NanosecondsPerSecond = 1_000_000_000;

    /// <summary>The time on a clock that all processes of the machine share.</summary>
    public static long Now => Read(MonotonicClock);

    /// <summary>The CPU time that the calling thread has used.</summary>
    public static long ThreadCpuTime => Read(ThreadCpuClock);

    /// <summary>Sleeps until <see cref="Now"/> has reached a time.</summary>
    public static void SleepUntil(long time)
    {
        var until = new TimeSpec(time / NanosecondsPerSecond, time % NanosecondsPerSecond);

        // A signal may end a sleep early.
        while (Now < time)
            _ = Sleep(MonotonicClock, AbsoluteTime, until, remaining: 0);
    }

    private static long Read(int clock)
    {
        if (GetTime(clock, out var time) != 0)
            throw new InvalidOperationException("There is no such clock.");

        return (time.Seconds * NanosecondsPerSecond) + time.Nanoseconds;
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    [DllImport("libc", EntryPoint = "clock_nanosleep")]
    private static extern int Sleep(int clock, int flags, in TimeSpec until, nint remaining);

    /// <summary>The C library's <c>struct timespec</c>.</summary>
    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
