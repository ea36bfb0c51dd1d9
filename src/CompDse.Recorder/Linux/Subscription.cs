namespace CompDse.Recorder;

/// <summary>Whose events of a trace point are recorded.</summary>
internal enum EventScope
{
    /// <summary>Only the events of the command's threads are recorded.</summary>
    Command,

    /// <summary>Only the events of one running thread, and of the threads that it makes, are recorded.</summary>
    Attached,

    /// <summary>The events of all programs and interrupts are recorded.</summary>
    Machine,
}

/// <summary>The request to record one trace point.</summary>
/// <param name="Point">The trace point.</param>
/// <param name="Scope">Whose events are recorded.</param>
/// <param name="Filter">A condition on the event's fields, in the kernel's syntax.</param>
/// <param name="StackBytes">How much of the thread's stack each event keeps.</param>
internal sealed record Subscription(TracePoint Point, EventScope Scope, string? Filter, int StackBytes);
