namespace CompDse;

/// <summary>
/// Draws random starting conditions. A pretest, which is one synchronised run, finds the range of the nodes' start
/// offsets and the length of short runs. Times are picoseconds.
/// </summary>
internal sealed class ConditionsSampler
{
    /// <summary>The number of ranges from which stratified starts are drawn.</summary>
    public const int Strata = 5;

    /// <summary>Each stratum's range is this many times as wide as the next.</summary>
    private const double StratumRatio = 10;

    /// <summary>The range of uniform starts, which is 0.1 ms.</summary>
    private const long UniformRange = 100_000_000;

    /// <summary>The pretest's reference run is a minimal run doubled this often, and so 256 times as long.</summary>
    private const int ReferenceDoublings = 8;

    /// <summary>In a short run, simulated time must go by at this share of its speed in the reference run.</summary>
    private const double LeastShareOfSpeed = 0.9;

    private readonly FlowTable _table;

    /// <summary>The drift of each node's clock, which is the same in all runs with drift.</summary>
    private readonly double[] _drifts;

    /// <summary>Runs the pretest, whose result does not depend on the search's seed.</summary>
    public ConditionsSampler(FlowTable table, bool hasShortRuns)
    {
        _table = table;
        var random = Seeds.Random(0);
        _drifts = [.. table.Graph.Nodes.Select(_ => random.NextDouble() * table.Set.LargestDrift)];

        var pretest = new FlowRun(table);
        pretest.Reset(DrawWithDrift(Synchronised(), random));
        pretest.RunUntilAllSeen();
        MinimalLength = pretest.Now;
        ShortLength = hasShortRuns ? FindShortLength(pretest) : MinimalLength;
        LargestOffset = pretest.LongestLatencies.Max() * 3 / 2;
    }

    /// <summary>The time until every reception has had a message, if all nodes start at once.</summary>
    public long MinimalLength { get; }

    /// <summary>The length of a short run: just long enough that starting a run costs little of the effort.</summary>
    public long ShortLength { get; }

    /// <summary>The latest start of a node, which is one and a half times the pretest's longest latency.</summary>
    public long LargestOffset { get; }

    /// <summary>A start of zero for each node.</summary>
    public long[] Synchronised() => new long[_table.Graph.Nodes.Length];

    /// <summary>A start for each node within the first 0.1 ms.</summary>
    public long[] Uniform(Random random) => DrawStarts(earliest: 0, UniformRange, random);

    /// <summary>A start for each node within a stratum's range. All ranges have the middle of the widest.</summary>
    public long[] Stratified(int stratum, Random random)
    {
        var width = (long)(LargestOffset / Math.Pow(StratumRatio, stratum));
        return DrawStarts(earliest: (LargestOffset - width) / 2, width, random);
    }

    /// <summary>Conditions with stratified starts and exact clocks. Successive runs take the strata in turn.</summary>
    public StartingConditions DrawForMinimalRun(int runNumber, Random random)
    {
        var starts = Stratified(runNumber % Strata, random);
        return new(_table, starts, StartingConditions.RandomOrder(_table, random));
    }

    /// <summary>
    /// Conditions for a run of many periods: the clocks drift, and the sporadic gaps and the order of frames vary.
    /// </summary>
    public StartingConditions DrawWithDrift(long[] starts, Random random)
    {
        var shifts = StartingConditions.RandomOrder(_table, random);
        var seed = (ulong)random.NextInt64(1, long.MaxValue);
        return new(_table, starts, shifts, _drifts, seed);
    }

    /// <summary>
    /// Continues the pretest to the reference's length, and finds the first doubling that is nearly as efficient.
    /// Effort is counted in events and not in seconds, so that every machine finds the same length.
    /// </summary>
    private long FindShortLength(FlowRun pretest)
    {
        var resetEffort = _table.Streams.Count;
        var samples = new List<(long Length, double Effort)>();
        for (var doublings = 0; doublings <= ReferenceDoublings; doublings++)
        {
            var length = MinimalLength << doublings;
            pretest.RunUntil(length);
            samples.Add((length, pretest.EventCount + resetEffort));
        }

        var referenceEffortRate = samples[^1].Effort / samples[^1].Length;
        return samples.First(sample => LeastShareOfSpeed * sample.Effort / sample.Length <= referenceEffortRate).Length;
    }

    private long[] DrawStarts(long earliest, long width, Random random)
    {
        var starts = new long[_table.Graph.Nodes.Length];
        for (var node = 0; node < starts.Length; node++)
            starts[node] = earliest + random.NextInt64(width + 1);
        return starts;
    }
}
