namespace CompDse;

// A design may be of a queueing network. Its workload and its platform are then empty.
public sealed partial class Design
{
    /// <summary>How often a queueing network is simulated, with other chance each time; by default 10.</summary>
    public static Parameter<int> Replications { get; } =
        QueueingDesign.Setting("replications", 2, 10_000, (settings, count) => settings with { Replications = count });

    /// <summary>
    /// How many jobs of its open and closed classes a replication measures, after its warm-up; by default 20,000.
    /// </summary>
    public static Parameter<int> MeasuredJobs { get; } =
        QueueingDesign.Setting("measured jobs", 10, 100_000_000, (settings, count) => settings with { Jobs = count });

    /// <summary>What a queueing network's chance follows from; by default 1.</summary>
    public static Parameter<int> Seed { get; } =
        QueueingDesign.Setting("seed", int.MinValue, int.MaxValue, (settings, seed) => settings with { Seed = seed });

    internal QueueingDesign? Queueing => _state.Queueing;

    /// <summary>A queueing network as the base of an experiment.</summary>
    public static Design Of(QueueingNetwork network) => Of(_ => network);

    /// <summary>
    /// A queueing network that is declared anew for each design point, from which it reads its
    /// <see cref="Variable{T}"/>s.
    /// </summary>
    public static Design Of(Func<Design, QueueingNetwork> network) =>
        new Design(QueueingDesign.NoWorkload, Platform.Empty).With(new(network));

    internal Design With(QueueingDesign queueing) => new(_state with { Queueing = queueing });
}
