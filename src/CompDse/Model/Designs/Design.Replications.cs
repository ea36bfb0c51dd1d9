namespace CompDse;

// The settings that every model with random draws shares.
public sealed partial class Design
{
    private const int UsualReplications = 10;
    private const int MostReplications = 10_000;
    private const int UsualSeed = 1;

    /// <summary>
    /// How often a queueing network is simulated, with other random numbers each time; by default 10.
    /// </summary>
    public static Parameter<int> Replications { get; } =
        new("replications", (design, count) => design.WithReplications(count));

    /// <summary>
    /// The seed of the random numbers of a queueing network, or of the search for a flow set's worst cases; by default
    /// 1.
    /// </summary>
    public static Parameter<int> Seed { get; } = new("seed", (design, seed) => design.WithSeed(seed));

    /// <summary>How often the design is simulated. A model without random draws needs one run.</summary>
    internal int ReplicationCount => Declaration.IsReplicated ? _state.Replications : 1;

    internal int RandomSeed => _state.Seed;

    private Design WithReplications(int count)
    {
        RequireRange(Replications, count, least: 2, MostReplications);
        if (!Declaration.IsReplicated)
            throw OfAnotherKind($"'{Replications}'", QueueingDesign.KindName);
        return new(_state with { Replications = count });
    }

    private Design WithSeed(int seed)
    {
        if (!Declaration.IsSeeded)
            throw OfAnotherKind($"'{Seed}'", $"{QueueingDesign.KindName} or {FlowDesign.KindName}");
        return new(_state with { Seed = seed });
    }
}
