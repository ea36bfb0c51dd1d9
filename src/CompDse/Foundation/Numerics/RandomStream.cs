namespace CompDse;

/// <summary>
/// A stream of pseudo-random numbers from the SplitMix64 generator. The algorithm is written out here because a stored
/// seed must give the same run under every release of .NET.
/// </summary>
internal struct RandomStream(ulong state)
{
    /// <summary>2^64 divided by the golden ratio. Its multiples spread evenly over all 64-bit numbers.</summary>
    public const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    /// <summary>The number of significant bits in a <see cref="double"/>.</summary>
    private const int DoublePrecision = 53;

    /// <summary>Draws 64 random bits.</summary>
    public ulong NextBits()
    {
        state += GoldenGamma;

        // The shifts and factors are those that define SplitMix64.
        var bits = state;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Draws a number that is above zero and at most one, so that its logarithm is finite.</summary>
    public double Next()
    {
        var upperBits = NextBits() >> (64 - DoublePrecision);
        return (upperBits + 1) / (double)(1UL << DoublePrecision);
    }

    /// <summary>Draws a whole number that is at least zero and below <paramref name="end"/>.</summary>
    public long Below(long end)
    {
        // The upper half of the 128-bit product is the random bits, read as a fraction, times the end.
        return (long)Math.BigMul(NextBits(), (ulong)end, out _);
    }
}
