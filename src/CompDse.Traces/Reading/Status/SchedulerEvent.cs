namespace CompDse.Traces;

/// <summary>What a kernel's scheduler did to a thread or a core.</summary>
internal enum SchedulerEventKind : byte
{
    /// <summary>The thread leaves its core and stays in the run queue.</summary>
    Preempted,

    /// <summary>The thread leaves its core and the run queue.</summary>
    Blocked,

    /// <summary>The thread gets a core.</summary>
    Dispatched,

    /// <summary>The waker has begun to wake the thread (<c>sched_waking</c>).</summary>
    Waking,

    /// <summary>The thread enters the run queue (<c>sched_wakeup</c>).</summary>
    Woken,

    /// <summary>The core changes its frequency.</summary>
    Frequency,
}

/// <summary>One event of a kernel's scheduler, whichever tracer recorded it.</summary>
/// <param name="Time">The time in nanoseconds.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Core">The core's number, which is negative if the core is unknown.</param>
/// <param name="Subject">
/// The thread's id, which is 0 for an idle core. For a change of frequency, it is the frequency in kHz.
/// </param>
internal readonly record struct SchedulerEvent(long Time, SchedulerEventKind Kind, int Core, int Subject)
{
    public const int UnknownCore = -1;
}
