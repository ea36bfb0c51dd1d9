namespace CompDse;

/// <summary>SplitMix64, written out because a stored seed must give the same run under every release of .NET.</summary>
internal struct RandomStream(ulong state)
{
    public ulong NextBits()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Above zero and at most one.</summary>
    public double Next() => ((NextBits() >> 11) + 1) / (double)(1UL << 53);

    public long Below(long end) => (long)Math.BigMul(NextBits(), (ulong)end, out _);
}
