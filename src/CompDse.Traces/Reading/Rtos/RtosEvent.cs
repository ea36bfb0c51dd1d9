namespace CompDse.Traces;

/// <summary>What happens in an <see cref="RtosEvent"/>.</summary>
internal enum RtosEventKind : byte
{
    /// <summary>A job of the task is released.</summary>
    Activate,

    /// <summary>An activation is refused, as the task has too many unfinished jobs.</summary>
    Skip,

    /// <summary>A job gets a core for the first time.</summary>
    Start,

    /// <summary>The task gets a core again.</summary>
    Resume,

    /// <summary>The task leaves its core. Some tracers say so even if the task has blocked.</summary>
    Preempt,

    Terminate,

    /// <summary>The task leaves its core to wait for an event.</summary>
    Wait,

    /// <summary>The task's wait is over, and it is ready.</summary>
    Release,

    /// <summary>The task begins to wait for a resource on its core.</summary>
    Spin,

    /// <summary>The actor creates or resumes the task, or sets an event for it.</summary>
    Signal,

    /// <summary>The actor puts a message into a queue, or gives a semaphore or a mutex.</summary>
    Give,

    /// <summary>The actor takes a message, a semaphore or a mutex.</summary>
    Take,

    /// <summary>The task asks for a semaphore that guards a critical section.</summary>
    Lock,

    Unlock,

    /// <summary>The clock of the operating system ticks.</summary>
    Tick,
}

/// <summary>One event of an <see cref="RtosTrace"/>.</summary>
internal readonly record struct RtosEvent(RtosEventKind Kind)
{
    /// <summary>The picoseconds from the start of the trace.</summary>
    public long Time { get; init; }

    /// <summary>Where the event is in its file.</summary>
    public int Line { get; init; }

    /// <summary>The task to which it happens. Ticks, gives and takes have none.</summary>
    public RtosTask? Task { get; init; }

    /// <summary>The number of the task's job, or 0 if the trace does not count jobs.</summary>
    public long Instance { get; init; }

    /// <summary>The core that a task gets or leaves, or on which the actor runs.</summary>
    public RtosCore? Core { get; init; }

    /// <summary>The task that causes the event, if the trace names it. Otherwise it is the task on the core.</summary>
    public RtosTask? Actor { get; init; }

    /// <summary>The name of the queue, semaphore or mutex.</summary>
    public string? Resource { get; init; }
}
