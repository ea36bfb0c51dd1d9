namespace CompDse;

/// <summary>The number of latencies in one bin of a histogram.</summary>
internal readonly record struct LatencyBin(int Bin, long Count);

/// <summary>A histogram of the latencies of each reception, with bins that are less than 1% wide.</summary>
internal sealed class LatencyHistograms(int receptions)
{
    /// <summary>
    /// A latency's bin is its value as a float without this many low bits. That leaves the exponent and seven bits of
    /// the mantissa, which give 128 bins for each power of two.
    /// </summary>
    private const int DroppedBits = 16;

    /// <summary>A histogram that grows gets this many more bins at each end, so that it seldom grows again.</summary>
    private const int SpareBins = 32;

    /// <summary>
    /// A quantile's rank is rounded to these decimals first, so that a rounding error cannot add one.
    /// </summary>
    private const int RankDecimals = 6;

    private readonly Histogram[] _histograms = [.. Enumerable.Repeat(new Histogram(0, []), receptions)];

    /// <summary>Counts one latency, which is in picoseconds.</summary>
    public void Add(int reception, long latency)
    {
        var bin = BitConverter.SingleToInt32Bits(latency) >> DroppedBits;
        Add(reception, new LatencyBin(bin, Count: 1));
    }

    public void Add(int reception, LatencyBin latencies)
    {
        ref var histogram = ref _histograms[reception];
        if (!histogram.Covers(latencies.Bin))
            histogram = histogram.GrowToCover(latencies.Bin);

        histogram.Counts[latencies.Bin - histogram.FirstBin] += latencies.Count;
    }

    /// <summary>The bins of a reception that are not empty, in ascending order.</summary>
    public IEnumerable<LatencyBin> BinsOf(int reception)
    {
        var (firstBin, counts) = _histograms[reception];
        for (var index = 0; index < counts.Length; index++)
        {
            if (counts[index] > 0)
                yield return new(firstBin + index, counts[index]);
        }
    }

    public long CountOf(int reception) => _histograms[reception].Counts.Sum();

    /// <summary>The upper end of the bin in which a share of the reception's latencies is reached.</summary>
    /// <returns>Null if there are too few latencies for any to lie beyond that share.</returns>
    public long? Quantile(int reception, double share)
    {
        var total = CountOf(reception);
        var rank = (long)Math.Ceiling(Math.Round(share * total, RankDecimals));
        if (rank >= total)
            return null;

        var counted = 0L;
        foreach (var (bin, count) in BinsOf(reception))
        {
            counted += count;
            if (counted >= rank)
                return LowerEndOf(bin + 1);
        }

        return null;
    }

    private static long LowerEndOf(int bin) => (long)BitConverter.Int32BitsToSingle(bin << DroppedBits);

    /// <summary>The counts of consecutive bins, beginning with <paramref name="FirstBin"/>.</summary>
    private readonly record struct Histogram(int FirstBin, long[] Counts)
    {
        // The cast makes a negative index large, so one comparison checks both ends.
        public bool Covers(int bin) => (uint)(bin - FirstBin) < (uint)Counts.Length;

        public Histogram GrowToCover(int bin)
        {
            if (Counts.Length == 0)
                return new(bin - SpareBins, new long[2 * SpareBins]);

            var firstBin = Math.Min(FirstBin, bin) - SpareBins;
            var endBin = Math.Max(FirstBin + Counts.Length, bin) + SpareBins;
            var counts = new long[endBin - firstBin];
            Counts.CopyTo(counts, FirstBin - firstBin);
            return new(firstBin, counts);
        }
    }
}
