namespace CompDse.Traces.Following;

/// <summary>
/// Decides who ended a wait where a saved trace leaves that open: the thread that had the core, or an interrupt that
/// only happened to find it there.
/// </summary>
internal static class WakerInference
{
    /// <summary>A shorter wait, in nanoseconds, says nothing by its length.</summary>
    private const long ShortestTimer = 500_000;

    /// <summary>
    /// The waits for one timer differ by about this many nanoseconds, as the kernel may defer a timer.
    /// </summary>
    private const long TimerSlack = 60_000;

    /// <summary>
    /// Packets from other hosts arrive whatever runs. So they are taken to come from this host if at least this share
    /// of a thread's wake-ups by packets find a chosen thread on the core.
    /// </summary>
    private const double LoopbackShare = 0.9;

    /// <summary>Takes the waker from the waits that look like an interrupt's, for a trace that shows none.</summary>
    /// <param name="thread">The thread that waited.</param>
    /// <param name="isChild">Whether that thread has made another.</param>
    public static void FindTimers(RecordedThread thread, Func<RecordedThread, bool> isChild)
    {
        // A timer expires whatever runs, so some of its waits end on an idle core or in another program.
        var withoutWaker = thread.Waits.Where(wait => wait is { IsInterruptible: true, Wake.By: null });
        var timerLengths = withoutWaker.Select(LengthOf).Where(length => length >= ShortestTimer).Order().ToList();
        var isSleep = thread.Name.Text == "sleep";
        var hint = 0;
        foreach (var wait in thread.Waits)
        {
            if (wait.Wake is not { By: { } waker } wake)
                continue;

            var isForDisk = !wait.IsInterruptible && !isChild(waker);
            var mayTimeOut = wait.In is null or { HasTimeout: true };
            var hasTimedOut = wait.In is { HasTimedOut: true };
            if (isSleep || isForDisk || hasTimedOut || (mayTimeOut && HasLengthOfTimer(wait)))
                wait.Wake = new(wake.Time, IsFromAnInterrupt: true);
        }

        bool HasLengthOfTimer(Wait wait)
        {
            var nearest = timerLengths.Seek(LengthOf(wait) + TimerSlack, ref hint);
            return nearest >= 0 && timerLengths[nearest] >= LengthOf(wait) - TimerSlack;
        }
    }

    /// <summary>
    /// A send within the host delivers its own packet in a soft interrupt. Without the sender's call, that looks like
    /// a packet from outside which interrupts the sender.
    /// </summary>
    /// <param name="thread">The thread that waited.</param>
    /// <param name="isForUnknownPacket">Whether a packet from an unknown sender has ended a wait.</param>
    public static void FindLoopbackSenders(RecordedThread thread, Predicate<Wait> isForUnknownPacket)
    {
        var waits = thread.Waits.FindAll(isForUnknownPacket);
        var onChosenThreads = waits.FindAll(wait => wait.Wake!.OnCore is { } other && other != thread);
        if (onChosenThreads.Count < LoopbackShare * waits.Count)
            return;

        foreach (var wait in onChosenThreads)
            wait.Wake = wait.Wake! with { By = wait.Wake.OnCore };
    }

    private static long LengthOf(Wait wait) => wait.Wake!.Time - wait.From;
}
