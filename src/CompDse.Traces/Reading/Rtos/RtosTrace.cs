namespace CompDse.Traces;

/// <summary>
/// What the scheduler of a real-time operating system did on one processor, whatever format that came in.
/// </summary>
/// <param name="Path">The file.</param>
/// <param name="Tasks">The tasks and interrupts, each with a name of its own.</param>
/// <param name="Cores">The cores.</param>
/// <param name="Events">The events that concern scheduling, in order of time.</param>
/// <param name="Duration">The picoseconds from the file's first event of any kind to its last.</param>
internal sealed record RtosTrace(
    string Path,
    List<RtosTask> Tasks,
    List<RtosCore> Cores,
    List<RtosEvent> Events,
    long Duration
);

/// <summary>A task or an interrupt service routine.</summary>
internal sealed class RtosTask(string name, bool isInterrupt)
{
    public string Name { get; set; } = name;

    public bool IsInterrupt => isInterrupt;

    /// <summary>Whether this is the task that the operating system runs on a core that has nothing to do.</summary>
    public bool IsIdle { get; init; }

    /// <summary>The priority at the task's creation, if the trace states it. A larger number is more urgent.</summary>
    public long? StatedUrgency { get; set; }
}

/// <summary>A core.</summary>
internal sealed class RtosCore(string name)
{
    public string Name => name;

    /// <summary>The frequency, if the trace states it.</summary>
    public long? Hertz { get; set; }
}
