namespace CompDse;

/// <summary>
/// The ranges from which node start offsets are drawn, and the length of short runs. Times are picoseconds.
/// </summary>
internal sealed class Sampling
{
    public const int Strata = 5;

    private const long UniformRange = 100_000_000;

    /// <summary>The pretest's reference is this many minimal runs long.</summary>
    private const int Reference = 256;

    private readonly FlowTable _table;

    /// <summary>
    /// The pretest. It counts events in place of seconds, so that every machine comes to the same lengths.
    /// </summary>
    public Sampling(FlowTable table, bool hasShortRuns)
    {
        _table = table;
        var run = new FlowRun(table);
        var random = Seeds.Random(0);
        Drifts = [.. table.Graph.Nodes.Select(_ => random.NextDouble() * table.Set.LargestDrift)];
        run.Reset(Drifting(new long[Drifts.Length], random));
        run.RunUntilAllSeen();
        MinimalLength = run.Now;
        ShortLength = run.Now;
        if (hasShortRuns)
        {
            // The shortest length at which simulated time still goes by at 90% of the reference's speed.
            var efforts = Enumerable
                .Range(0, int.Log2(Reference) + 1)
                .Select(power => (Length: MinimalLength << power, Effort: EffortUntil(MinimalLength << power)))
                .ToList();
            ShortLength = efforts
                .First(each => 0.9 * each.Effort / each.Length <= efforts[^1].Effort / efforts[^1].Length)
                .Length;
        }

        LargestOffset = run.Longest.Max() * 3 / 2;

        double EffortUntil(long time)
        {
            run.RunUntil(time);
            return run.Effort + table.Streams.Count;
        }
    }

    /// <summary>Until every reception has had a message, when all nodes start at once.</summary>
    public long MinimalLength { get; }

    public long ShortLength { get; }

    /// <summary>One and a half times the longest latency of the pretest.</summary>
    public long LargestOffset { get; }

    private double[] Drifts { get; }

    public long[] Uniform(Random random) => Within(0, UniformRange, random);

    /// <summary>Within a range around the middle of the largest, and a tenth as wide for each stratum.</summary>
    public long[] Stratified(int stratum, Random random)
    {
        var width = (long)(LargestOffset / Math.Pow(10, stratum));
        return Within((LargestOffset - width) / 2, width, random);
    }

    /// <summary>
    /// With drifting clocks, sporadic gaps and an order of frames that changes, as longer runs need them.
    /// </summary>
    public StartingConditions Drifting(long[] starts, Random random) =>
        new(
            _table,
            starts,
            StartingConditions.RandomOrder(_table, random),
            Drifts,
            (ulong)random.NextInt64(1, long.MaxValue)
        );

    private long[] Within(long from, long width, Random random)
    {
        var starts = new long[_table.Graph.Nodes.Length];
        for (var node = 0; node < starts.Length; node++)
            starts[node] = from + random.NextInt64(width + 1);
        return starts;
    }
}
