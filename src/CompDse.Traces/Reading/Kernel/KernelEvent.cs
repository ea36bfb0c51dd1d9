namespace CompDse.Traces;

/// <summary>What happened at one of a kernel's trace points, whichever tracer recorded it.</summary>
internal abstract record KernelEvent;

/// <summary>An event with its time and place.</summary>
internal readonly record struct LoggedEvent(EventContext Context, KernelEvent Event);

/// <summary>A thread as an event names it.</summary>
internal readonly record struct NamedThread(int Id, string Name)
{
    /// <summary>The id under which a core is idle.</summary>
    public const int IdleId = 0;

    public static NamedThread Idle => new(IdleId, "");
}

/// <summary>A core changes its thread.</summary>
/// <param name="Previous">The thread that leaves.</param>
/// <param name="Priority">Its priority in the kernel's numbering, if the event has one.</param>
/// <param name="State">Its <see cref="ThreadStates"/>.</param>
/// <param name="Next">The thread that gets the core.</param>
internal sealed record SwitchEvent(NamedThread Previous, long? Priority, long State, NamedThread Next) : KernelEvent;

/// <summary>The three trace points of a wake-up.</summary>
internal enum WakeUpKind
{
    /// <summary>The waker begins, on its own core.</summary>
    Waking,

    /// <summary>The thread enters the run queue, which another core may do for the waker.</summary>
    Queued,

    /// <summary>A new thread enters the run queue.</summary>
    First,
}

internal sealed record WakeUpEvent(NamedThread Woken, WakeUpKind Kind) : KernelEvent
{
    /// <summary>The kind of a wake-up of this name, or null if the event is no wake-up.</summary>
    public static WakeUpKind? KindOf(ReadOnlySpan<char> eventName) =>
        eventName switch
        {
            "sched_waking" => WakeUpKind.Waking,
            "sched_wakeup" => WakeUpKind.Queued,
            "sched_wakeup_new" => WakeUpKind.First,
            _ => null,
        };
}

/// <summary>The running thread makes another. The flags are those of <c>clone</c>, if the event has them.</summary>
internal sealed record ForkEvent(NamedThread Child, long? Flags = null) : KernelEvent;

internal sealed record FrequencyEvent(int Core, long Kilohertz) : KernelEvent;

/// <summary>
/// An event of a system call. It has the call, or else a number whose meaning depends on the processor.
/// </summary>
internal abstract record CallEvent(SystemCall? Call, long? Number) : KernelEvent;

internal sealed record CallEntryEvent(SystemCall? Call, long? Number, Arguments Arguments) : CallEvent(Call, Number);

/// <summary>A system call returns. Old versions of LTTng do not say which call.</summary>
internal sealed record CallReturnEvent(SystemCall? Call, long? Number, long Result) : CallEvent(Call, Number)
{
    /// <summary>The descriptors of a new pipe or pair of sockets, if the tracer shows them.</summary>
    public int[] Descriptors { get; init; } = [];
}
