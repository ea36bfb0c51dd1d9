namespace CompDse.Traces.Following;

/// <summary>The wake-up that ended a wait.</summary>
/// <param name="Time">When the thread became ready.</param>
/// <param name="By">The waking thread, or null for an interrupt or a program outside the recording.</param>
/// <param name="During">The call that the waking thread was in.</param>
/// <param name="IsFromTheNetwork">Whether it came from a soft interrupt, in which packets are received.</param>
/// <param name="IsFromAnInterrupt">Whether it came from a hard interrupt, such as that of a timer.</param>
internal sealed record Wake(
    long Time,
    RecordedThread? By = null,
    Invocation? During = null,
    bool IsFromTheNetwork = false,
    bool IsFromAnInterrupt = false
)
{
    /// <summary>The recorded thread that had the core, whether or not it was the waker.</summary>
    public RecordedThread? OnCore { get; init; }

    /// <summary>Whether the waker is a thread outside the recording.</summary>
    public bool IsFromAnotherProgram { get; init; }
}

/// <summary>A time in which a thread was blocked.</summary>
/// <param name="From">When the thread left its core.</param>
/// <param name="IsInterruptible">
/// Whether a signal could end the wait. Only the kernel's own locks, the disk and vfork make other waits.
/// </param>
/// <param name="In">The call that the thread was in, if that call is followed.</param>
internal sealed record Wait(long From, bool IsInterruptible, Invocation? In)
{
    public Wake? Wake { get; set; }

    /// <summary>Whether the thread had just asked in vain if a child has ended.</summary>
    public bool FollowsAPoll { get; init; }

    /// <summary>When the thread was on a core again.</summary>
    public long Resumed { get; set; } = long.MaxValue;

    public bool HasEnded => Resumed != long.MaxValue;
}
