namespace CompDse;

/// <summary>What a process does in one event.</summary>
internal enum EventKind : byte
{
    Compute,
    Write,
    Read,
    SetTimer,
    HandleTimer,

    /// <summary>
    /// A server's read that begins a request. The request's events run up to the next such read, and requests are
    /// served as their messages come. Only <see cref="OrderRelaxation"/> makes this kind, so it is never stored.
    /// </summary>
    Serve,

    /// <summary>A write of a topic. The subject is the topic's index in the workload's <see cref="TaskSet"/>.</summary>
    WriteTopic,

    /// <summary>A read of a topic, with the subject of <see cref="WriteTopic"/>.</summary>
    ReadTopic,
}

/// <summary>One entry in a process's sequence of events.</summary>
/// <param name="Kind">What the process does.</param>
/// <param name="Subject">The channel's index in the workload, or the number of the timer within the process.</param>
/// <param name="Cycles">The cycles for which the event holds a core, also called its signature.</param>
/// <param name="Bytes">The size of the message.</param>
/// <param name="Time">A timer's duration, or the delay (Δ) of a message from an endpoint, in picoseconds.</param>
internal readonly record struct WorkloadEvent(
    EventKind Kind,
    int Subject = 0,
    long Cycles = 0,
    long Bytes = 0,
    long Time = 0
)
{
    public bool IsOfTopic => Kind is EventKind.WriteTopic or EventKind.ReadTopic;
}
