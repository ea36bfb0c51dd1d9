namespace CompDse;

internal static class Seeds
{
    /// <summary>
    /// The seed is stirred first, since System.Random gives like sequences for neighbouring seeds, and one for a seed
    /// and its negative.
    /// </summary>
    public static Random Random(int seed, int stream = 1) =>
        new((int)((((ulong)(uint)seed << 20) + (ulong)stream) * 0x9E3779B97F4A7C15 >> 33));

    /// <summary>One of very many sequences, each named by a few numbers.</summary>
    public static Random Random(int seed, params ReadOnlySpan<int> place)
    {
        var bits = (ulong)(uint)seed;
        foreach (var number in place)
            bits = (bits = (bits + (uint)number + 1) * 0x9E3779B97F4A7C15) ^ (bits >> 29);
        return new((int)(bits >> 33));
    }
}
