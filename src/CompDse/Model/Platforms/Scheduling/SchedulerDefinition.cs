namespace CompDse;

/// <summary>The schedulers. Each has a row in <see cref="SchedulerDefinition.All"/>.</summary>
internal enum SchedulerKind
{
    Fifo,
    RoundRobin,
    Priority,
    Fair,
    EarliestDeadline,
}

/// <summary>
/// What the model knows about one kind of scheduler. Its spelling on the command line and in model files, the checks of
/// its settings, and the name under which OMNeT++ finds its C++ class all follow from this.
/// </summary>
/// <param name="Name">The name that users write.</param>
/// <param name="Defaults">The kind of scheduler, with its default settings.</param>
internal sealed record SchedulerDefinition(string Name, SchedulerSpec Defaults)
{
    /// <summary>The list of schedulers, in the order in which messages name them.</summary>
    public static IReadOnlyList<SchedulerDefinition> All { get; } =
    [
        new("fifo", new(SchedulerKind.Fifo)),
        new("rr", new(SchedulerKind.RoundRobin)) { HasQuantum = true },
        new("priority", new(SchedulerKind.Priority)),
        new("fair", SchedulerSpec.Fair) { HasFairSettings = true },
        new("edf", new(SchedulerKind.EarliestDeadline)),
    ];

    /// <summary>Whether a quantum must follow the name, as in <c>rr:2ms</c>.</summary>
    public bool HasQuantum { get; init; }

    /// <summary>Whether the scheduler has the settings slice, tick, phase, pack, pull, hot, sync and lag.</summary>
    public bool HasFairSettings { get; init; }

    /// <summary>The schedulers as a phrase for messages: "fifo, rr:QUANTUM, priority, fair or edf".</summary>
    /// <param name="quantum">The text that stands for a quantum.</param>
    public static string Choices(string quantum)
    {
        var names = All.Select(row => row.HasQuantum ? $"{row.Name}:{quantum}" : row.Name).ToList();
        return $"{string.Join(", ", names.Take(names.Count - 1))} or {names[names.Count - 1]}";
    }

    public static SchedulerDefinition Of(SchedulerKind kind)
    {
        // A loop allocates nothing, and every design point of a sweep may come here.
        var index = 0;
        while (All[index].Defaults.Kind != kind)
            index++;
        return All[index];
    }
}
