namespace CompDse.Traces.Following;

/// <summary>
/// A host's kernel trace in order of time. Each event has the thread and the interrupt in which it happened, threads
/// are named by their keys, and the switches that the trace lacks are filled in.
/// </summary>
internal sealed class KernelHistory
{
    private readonly Dictionary<int, CoreState> _cores = [];

    public KernelHistory(KernelLog log)
    {
        Log = log;
        Threads = new(log);
        var events = log.Events.InOrderOf(logged => logged.Context.Time);
        Coverage = new(events, log.HasFlags);

        // Nothing tells how long the threads ran after the scheduler's last event.
        var count = events.FindLastIndex(logged => logged.Event is SwitchEvent or WakeUpEvent) + 1;
        Span = count == 0 ? Period.Empty : new(events[0].Context.Time, events[count - 1].Context.Time);
        Threads.AddExistingThreads();
        foreach (var logged in events.Take(count))
            Follow(logged);

        foreach (var core in _cores.Values)
            CountRunningTime(core, Span.End);
        Threads.FindEarlierParents();
        Events = Events.InOrderOf(logged => logged.Context.Time);
        log.Events.Clear();
    }

    public KernelLog Log { get; }

    public KernelCoverage Coverage { get; }

    public ThreadTable Threads { get; }

    public List<LoggedEvent> Events { get; } = [];

    public Period Span { get; }

    /// <summary>How many switches show a thread that was not seen to get its core, or to leave the last one.</summary>
    public long MissingSwitches { get; private set; }

    /// <summary>
    /// The threads that had a core at its first event, and for how many nanoseconds they may have had it before.
    /// </summary>
    public Dictionary<TracedThread, long> UnseenStarts { get; } = [];

    private static NamedThread ByKey(TracedThread? thread) =>
        thread is null ? NamedThread.Idle : new(thread.Key, thread.Name);

    private static void CountRunningTime(CoreState core, long until)
    {
        if (core.Thread is not { } thread)
            return;

        thread.RunningTime += until - core.Since;
        thread.Core = null;
        thread.LastChange = until;
    }

    private void Follow(LoggedEvent logged)
    {
        var time = logged.Context.Time;
        var core = FindCore(logged.Context.Core, time);
        var showsThread = logged.Context.Thread != KernelLog.UnknownThread && Coverage.HasKernelsIds;
        if (showsThread && logged.Event is not SwitchEvent)
            RequireOnCore(Threads.Resolve(new(logged.Context.Thread, Name: "")), core);

        switch (logged.Event)
        {
            case SwitchEvent change:
                FollowSwitch(core, time, change);
                break;
            case WakeUpEvent wakeUp:
                FollowWakeUp(core, logged.Context, wakeUp);
                break;
            case ForkEvent fork:
                FollowFork(core, time, fork);
                break;
            case InterruptEvent interrupt:
                FollowInterrupt(core, interrupt);
                break;
            default:
                Events.Add(new(core.ContextAt(time), logged.Event));
                break;
        }

        core.LastEvent = time;
    }

    // A tracer may have overwritten more of one core's events than of another's. So a core's first thread counts as
    // running from that core's first event.
    private CoreState FindCore(int number, long time)
    {
        if (_cores.TryGetValue(number, out var core))
            return core;

        core = new(number) { LastEvent = time };
        _cores[number] = core;
        var first = Threads.Resolve(Coverage.FirstThreads.GetValueOrDefault(number, NamedThread.Idle));
        if (first is not { Core: null })
            return core;

        UnseenStarts.TryAdd(first, time - Math.Max(Span.Start, first.LastChange));
        Switch(core, time, first, ThreadStates.Runnable);
        return core;
    }

    private void FollowSwitch(CoreState core, long time, SwitchEvent change)
    {
        var previous = Threads.Resolve(change.Previous);
        RequireOnCore(previous, core);
        var next = Threads.Resolve(change.Next);
        TakeOffOtherCore(next, core);
        Switch(core, time, next, change.State, change.Priority);
        if (previous is not null && previous != next)
            previous.HasEnded = ThreadStates.IsDead(change.State);
    }

    /// <summary>Fills in the switch to a thread that is on a core, as early as that can have happened.</summary>
    private void RequireOnCore(TracedThread? thread, CoreState core)
    {
        if (thread == core.Thread)
            return;

        MissingSwitches++;
        TakeOffOtherCore(thread, core);
        Switch(core, Math.Max(core.LastEvent, thread?.LastChange ?? 0), thread, ThreadStates.InterruptibleWait);
    }

    private void TakeOffOtherCore(TracedThread? thread, CoreState wanted)
    {
        if (thread?.Core is not { } number || number == wanted.Number)
            return;

        MissingSwitches++;
        var other = _cores[number];
        Switch(other, other.LastEvent, next: null, ThreadStates.InterruptibleWait);
    }

    private void Switch(CoreState core, long time, TracedThread? next, long state, long? priority = null)
    {
        core.Inside = Interrupts.None;
        Events.Add(new(core.ContextAt(time), new SwitchEvent(ByKey(core.Thread), priority, state, ByKey(next))));
        CountRunningTime(core, time);
        core.Thread = next;
        core.Since = time;
        core.LastEvent = time;
        next?.Core = core.Number;
    }

    private void FollowWakeUp(CoreState core, EventContext logged, WakeUpEvent wakeUp)
    {
        // In a trace without forks, the first wake-up shows who made a thread.
        if (wakeUp.Kind == WakeUpKind.First)
        {
            FollowFork(core, logged.Time, new(wakeUp.Woken));
            return;
        }

        if (Threads.Resolve(wakeUp.Woken) is not { } woken)
            return;

        woken.LastChange = logged.Time;
        Events.Add(new(core.ContextAt(logged.Time, logged.Flags), wakeUp with { Woken = ByKey(woken) }));
    }

    private void FollowFork(CoreState core, long time, ForkEvent fork)
    {
        if (fork.Child.Id <= NamedThread.IdleId || Threads.IsNew(fork.Child.Id))
            return;

        var child = Threads.Fork(core.Thread, fork);
        child.LastChange = time;
        Events.Add(new(core.ContextAt(time), fork with { Child = ByKey(child) }));
    }

    private void FollowInterrupt(CoreState core, InterruptEvent interrupt)
    {
        if (interrupt.IsEntry)
            core.Inside |= interrupt.Kind & Coverage.ShownInterrupts;
        else
            core.Inside &= ~interrupt.Kind;
    }
}
