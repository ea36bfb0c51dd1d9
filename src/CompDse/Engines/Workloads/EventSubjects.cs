namespace CompDse;

/// <summary>
/// The ranges of <see cref="Moment.Subject"/> by which the <see cref="Kernel"/> tells the kinds of event apart. The
/// first range has one subject for each process, which means that the process wakes.
/// </summary>
internal readonly struct EventSubjects(int processCount, int hostCount)
{
    /// <summary>From here, each process has a subject that means that a request reaches it as a server.</summary>
    public int FirstRequest { get; } = processCount;

    /// <summary>From here, each host has a subject for the tick of its scheduler.</summary>
    public int FirstTick { get; } = 2 * processCount;

    /// <summary>All subjects from here belong to the <see cref="MessageFabric"/>.</summary>
    public int FirstOfFabric { get; } = (2 * processCount) + hostCount;
}
