namespace CompDse;

/// <summary>What the runs and the analysis say of one chain.</summary>
internal sealed class ChainTiming(ChainPath path, ChainBounds bounds)
{
    public ChainPath Path => path;

    public string Name => path.Chain.Name;

    public BoundedSeries Reactions { get; } =
        new($"reaction time of {path.Chain.Name}", new Chain(path.Chain).ReactionTime, bounds.Reaction);

    public BoundedSeries Ages { get; } =
        new($"data age of {path.Chain.Name}", new Chain(path.Chain).DataAge, bounds.Age);

    /// <summary>A latency is at most the data age of the same read, and so has its bound.</summary>
    public BoundedSeries Latencies { get; } =
        new($"latency of {path.Chain.Name}", new Chain(path.Chain).Latency, bounds.Age);

    /// <summary>The two series that have an analysis of their own.</summary>
    public BoundedSeries[] BothSeries => [Reactions, Ages];

    public BoundedSeries[] AllSeries => [Reactions, Ages, Latencies];

    public void Add(ChainState state, int replication)
    {
        Reactions.Add(state.Reactions, replication);
        Ages.Add(state.Ages, replication);
        Latencies.Add(state.Latencies, replication);
    }
}
