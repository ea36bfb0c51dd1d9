namespace CompDse;

/// <summary>How often each reception had each latency, in classes that are less than 1% wide.</summary>
internal sealed class Histograms(int receptions)
{
    /// <summary>A class is a float's exponent and the first seven bits after it.</summary>
    private const int DroppedBits = 16;

    private readonly (int First, long[] Counts)[] _rows = [.. Enumerable.Repeat((0, Array.Empty<long>()), receptions)];

    public void Add(int reception, long latency) =>
        Add(reception, BitConverter.SingleToInt32Bits(latency) >> DroppedBits, 1);

    public void Add(int reception, int bin, long count)
    {
        ref var row = ref _rows[reception];
        if ((uint)(bin - row.First) >= (uint)row.Counts.Length)
        {
            const int Spare = 32;
            var (first, end) = row.Counts is []
                ? (bin, bin)
                : (Math.Min(row.First, bin), Math.Max(row.First + row.Counts.Length, bin));
            var counts = new long[end - first + (2 * Spare)];
            row.Counts.CopyTo(counts, row.Counts is [] ? 0 : row.First - first + Spare);
            row = (first - Spare, counts);
        }

        row.Counts[bin - row.First] += count;
    }

    public IEnumerable<(int Bin, long Count)> Of(int reception) =>
        _rows[reception]
            .Counts.Select((count, at) => (Bin: _rows[reception].First + at, Count: count))
            .Where(each => each.Count > 0);

    public long CountOf(int reception) => _rows[reception].Counts.Sum();

    /// <summary>
    /// The upper end of the class in which the share is reached; null if there are too few latencies for one to lie
    /// beyond it.
    /// </summary>
    public long? Quantile(int reception, double share)
    {
        var total = CountOf(reception);
        var left = (long)Math.Ceiling(Math.Round(share * total, 6));
        return left >= total
            ? null
            : (long)
                BitConverter.Int32BitsToSingle(
                    (Of(reception).First(each => (left -= each.Count) <= 0).Bin + 1) << DroppedBits
                );
    }
}
