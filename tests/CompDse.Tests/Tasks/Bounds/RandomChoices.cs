namespace CompDse.Tests;

/// <summary>The features of which a <see cref="RandomBoundedDesign"/> may have much.</summary>
internal enum TaskFeature
{
    Jitter,
    NonPreemption,
    Overheads,
    EmptySteps,
    Executors,
    Pools,
    Sleeps,
    Offloads,
    SharedCores,
    Network,
    WriteCounts,
    CriticalSections,
}

/// <summary>
/// The seeded choices for one design. Each design stresses a few features and has little of the others, since in a mix
/// of all features the pessimism of one analysis hides the faults of another.
/// </summary>
internal sealed class RandomChoices
{
    private readonly Random _random;
    private readonly TaskFeature[] _stressed;
    private readonly double _rareChance;

    /// <summary>Times are multiples of this many picoseconds.</summary>
    private readonly int _grid;

    public RandomChoices(int seed)
    {
        _random = new(seed);
        _stressed = _random.GetItems(Enum.GetValues<TaskFeature>(), Pick(1, 2, 3));
        _rareChance = Pick(0, 0.02, 0.1, 0.25);
        _grid = Pick(1, 1, 2, 5);
    }

    public int Below(int limit) => _random.Next(limit);

    public T Pick<T>(params T[] choices) => choices[Below(choices.Length)];

    public bool Chance(double probability) => _random.NextDouble() < probability;

    public bool Rarely(double weight = 1) => Chance(_rareChance * weight);

    public bool Stresses(TaskFeature feature) => _stressed.Contains(feature);

    public bool Has(TaskFeature feature) => Stresses(feature) ? Chance(0.6) : Rarely();

    public int OnGrid(int least, int most) => _random.Next(least / _grid, (most / _grid) + 1) * _grid;

    public Duration Time(int least, int most) => new(Math.Max(least, OnGrid(least, most)));
}
