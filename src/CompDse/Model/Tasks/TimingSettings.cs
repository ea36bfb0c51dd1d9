using System.Collections.Immutable;

namespace CompDse;

/// <summary>What a design says of its tasks, topics and queues, and what its runs keep track of.</summary>
internal sealed record TimingSettings
{
    public static TimingSettings None { get; } = new();

    /// <summary>The picoseconds of a run, if the design gives them.</summary>
    public long? RunDuration { get; init; }

    /// <summary>The factor by which the environment's input is more frequent than in the workload.</summary>
    public double InputRate { get; init; } = 1;

    public ImmutableSortedDictionary<string, TaskOverrides> Tasks { get; init; } = ByName<TaskOverrides>();

    public ImmutableSortedDictionary<string, QueueLimit> TopicQueues { get; init; } = ByName<QueueLimit>();

    /// <summary>The capacities of channels between replayed processes, by the channel's index.</summary>
    public ImmutableSortedDictionary<int, int> ChannelCapacities { get; init; } =
        ImmutableSortedDictionary<int, int>.Empty;

    /// <summary>The number of workers of each process that has a pool.</summary>
    public ImmutableSortedDictionary<string, int> Workers { get; init; } = ByName<int>();

    /// <summary>The chains that measures name, beside those of the workload.</summary>
    public ImmutableArray<ChainSpec> Chains { get; init; } = [];

    /// <summary>
    /// The other measures that a run must know of in advance: counts above a limit, and backlogs of channels.
    /// </summary>
    public ImmutableArray<Probe> Tracked { get; init; } = [];

    /// <summary>
    /// Whether tasks and queues behave alike under both settings, whatever the runs' length and measures.
    /// </summary>
    public bool BehavesAs(TimingSettings other) =>
        InputRate == other.InputRate
        && Tasks.SequenceEqual(other.Tasks)
        && TopicQueues.SequenceEqual(other.TopicQueues)
        && ChannelCapacities.SequenceEqual(other.ChannelCapacities)
        && Workers.SequenceEqual(other.Workers);

    private static ImmutableSortedDictionary<string, T> ByName<T>() =>
        ImmutableSortedDictionary.Create<string, T>(StringComparer.Ordinal);
}
