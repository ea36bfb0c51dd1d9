namespace CompDse;

// The settings that every model with random draws shares.
public sealed partial class Design
{
    private const int UsualReplications = 10;
    private const int MostReplications = 10_000;
    private const int UsualSeed = 1;

    /// <summary>
    /// How often a queueing network, or a workload with random draws, is simulated, with other random numbers each
    /// time; by default 10.
    /// </summary>
    public static Parameter<int> Replications { get; } =
        new("replications", (design, count) => design.WithReplications(count));

    /// <summary>
    /// The seed of the random numbers of a queueing network, of a workload's tasks, or of the search for a flow
    /// set's worst cases; by default 1.
    /// </summary>
    public static Parameter<int> Seed { get; } = new("seed", (design, seed) => design.WithSeed(seed));

    /// <summary>Whether the results come from several replications, and their means have margins.</summary>
    internal bool IsReplicated => Declaration.IsReplicated || HasRandomDraws;

    /// <summary>How often the design is simulated. A model without random draws needs one run.</summary>
    internal int ReplicationCount => IsReplicated ? _state.Replications : 1;

    /// <summary>The value of <see cref="Replications"/>, whether or not the design has random draws.</summary>
    internal int GivenReplications => _state.Replications;

    internal int RandomSeed => _state.Seed;

    /// <summary>Whether an experiment on this design takes the margin of a measure along with the measure.</summary>
    internal bool HasMarginFor(Probe probe)
    {
        if (probe.IsMargin || probe.Kind == MeasureKind.Computed)
            return false;
        if (Declaration.IsReplicated)
            return true;

        var isGiven = probe.Kind == MeasureKind.Makespan && RunsForItsDuration;
        return probe.IsMeanOfReplications && HasRandomDraws && !isGiven;
    }

    private Design WithReplications(int count)
    {
        RequireRange(Replications, count, least: 2, MostReplications);
        if (!Declaration.IsReplicated && Workload.TaskSet.IsEmpty)
            throw OfAnotherKind($"'{Replications}'", $"{QueueingDesign.KindName} or a workload with tasks");
        return new(_state with { Replications = count });
    }

    private Design WithSeed(int seed)
    {
        if (!Declaration.IsSeeded && Workload.TaskSet.IsEmpty)
        {
            throw OfAnotherKind(
                $"'{Seed}'",
                $"{QueueingDesign.KindName}, {FlowDesign.KindName} or a workload with tasks"
            );
        }

        return new(_state with { Seed = seed });
    }
}
