namespace CompDse;

/// <summary>
/// Makes instances of <see cref="System.Random"/> from a user's seed. The seed is hashed first, because
/// <see cref="System.Random"/> gives similar sequences for neighbouring seeds, and the same sequence for a seed and its
/// negative.
/// </summary>
internal static class Seeds
{
    /// <summary>The bits below the seed that hold the number of a stream.</summary>
    private const int StreamBits = 20;

    /// <summary>The shift that folds the upper bits of a hash into its lower bits.</summary>
    private const int FoldingShift = 29;

    /// <summary>The bits of a non-negative <see cref="int"/>, which is what the generator takes as its seed.</summary>
    private const int SeedBits = 31;

    /// <summary>Makes the generator of one of a seed's numbered streams.</summary>
    public static Random Random(int seed, int stream = 1)
    {
        var seedAndStream = ((ulong)(uint)seed << StreamBits) + (ulong)stream;
        return FromHash(seedAndStream * RandomStream.GoldenGamma);
    }

    /// <summary>
    /// Makes the generator of a stream that several numbers identify together, such as a round, a batch and a task.
    /// </summary>
    public static Random Random(int seed, params ReadOnlySpan<int> streamKey)
    {
        var hash = (ulong)(uint)seed;
        foreach (var number in streamKey)
        {
            hash = (hash + (uint)number + 1) * RandomStream.GoldenGamma;
            hash ^= hash >> FoldingShift;
        }

        return FromHash(hash);
    }

    // A multiplication mixes the upper bits best, so those become the seed.
    private static Random FromHash(ulong hash) => new((int)(hash >> (64 - SeedBits)));
}
