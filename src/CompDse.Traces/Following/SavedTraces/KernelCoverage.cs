namespace CompDse.Traces.Following;

/// <summary>What a host's kernel trace is able to show, judged by the events that it has.</summary>
internal sealed class KernelCoverage
{
    private readonly bool _hasFlags;

    /// <param name="events">The events as the tracer gives them, in order of time.</param>
    /// <param name="hasFlags">Whether the wake-ups have the kernel's flags.</param>
    public KernelCoverage(List<LoggedEvent> events, bool hasFlags)
    {
        _hasFlags = hasFlags;
        events.ForEach(Add);
    }

    public long Switches { get; private set; }

    /// <summary>The thread that each core had before its first switch.</summary>
    public Dictionary<int, NamedThread> FirstThreads { get; } = [];

    public int CoreCount => FirstThreads.Count;

    /// <summary>
    /// Whether the tracer names running threads as the kernel does. In a container, perf has other ids.
    /// </summary>
    public bool HasKernelsIds { get; private set; } = true;

    /// <summary>The earliest kind of event with which the trace shows wake-ups, or null if it shows none.</summary>
    public WakeUpKind? WakeUps { get; private set; }

    /// <summary>The interrupts whose ends the trace shows. The starts of the others are of no use.</summary>
    public Interrupts ShownInterrupts { get; private set; }

    /// <summary>Whether a wake-up by a timer can be told from a wake-up by the thread that it interrupts.</summary>
    public bool ShowsTimers => _hasFlags || (ShownInterrupts & (Interrupts.LocalTimer | Interrupts.TimerExpiry)) != 0;

    private void Add(LoggedEvent logged)
    {
        var context = logged.Context;
        switch (logged.Event)
        {
            case SwitchEvent change:
                Switches++;
                FirstThreads.TryAdd(context.Core, change.Previous);
                HasKernelsIds &= context.Thread == KernelLog.UnknownThread || context.Thread == change.Previous.Id;
                break;
            case WakeUpEvent { Kind: not WakeUpKind.First } wakeUp when WakeUps != WakeUpKind.Waking:
                WakeUps = wakeUp.Kind;
                break;
            case InterruptEvent { IsEntry: false } interrupt:
                ShownInterrupts |= interrupt.Kind;
                break;
        }
    }
}
