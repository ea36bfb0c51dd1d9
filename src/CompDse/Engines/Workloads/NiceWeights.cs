namespace CompDse;

/// <summary>Linux's weight for each nice value: every step is worth about a tenth of a contended core.</summary>
internal static class NiceWeights
{
    public const int Usual = 1024;

    private static readonly int[] FromMinus20 =
    [
        88761,
        71755,
        56483,
        46273,
        36291,
        29154,
        23254,
        18705,
        14949,
        11916,
        9548,
        7620,
        6100,
        4904,
        3906,
        3121,
        2501,
        1991,
        1586,
        1277,
        1024,
        820,
        655,
        526,
        423,
        335,
        272,
        215,
        172,
        137,
        110,
        87,
        70,
        56,
        45,
        36,
        29,
        23,
        18,
        15,
    ];

    public static int Of(int nice) => FromMinus20[nice + 20];
}
