namespace CompDse.Traces;

/// <summary>The bits of the state in which a thread leaves its core. A preempted thread has none of them.</summary>
internal static class ThreadStates
{
    public const long Runnable = 0;
    public const long InterruptibleWait = 0x01;
    public const long UninterruptibleWait = 0x02;
    public const long Dead = 0x30;

    /// <summary>The bit that marks a preemption differs between kernels, but always lies above these.</summary>
    public const long AnyWait = 0xff;

    public static bool IsRunnable(long state) => (state & AnyWait) == 0;

    public static bool IsInterruptible(long state) => (state & InterruptibleWait) != 0;

    public static bool IsDead(long state) => (state & Dead) != 0;
}
