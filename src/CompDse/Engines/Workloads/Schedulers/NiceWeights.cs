namespace CompDse;

/// <summary>Linux's weight for each nice value. Each step is worth about a tenth of a contended core.</summary>
internal static class NiceWeights
{
    /// <summary>The weight of the nice value 0.</summary>
    public const int Usual = 1024;

    private const int LowestNice = -20;

    // csharpier-ignore
    private static readonly int[] Weights =
    [
        88761, 71755, 56483, 46273, 36291, // -20 to -16
        29154, 23254, 18705, 14949, 11916, // -15 to -11
        9548, 7620, 6100, 4904, 3906, // -10 to -6
        3121, 2501, 1991, 1586, 1277, // -5 to -1
        1024, 820, 655, 526, 423, // 0 to 4
        335, 272, 215, 172, 137, // 5 to 9
        110, 87, 70, 56, 45, // 10 to 14
        36, 29, 23, 18, 15, // 15 to 19
    ];

    public static int Of(int nice) => Weights[nice - LowestNice];
}
