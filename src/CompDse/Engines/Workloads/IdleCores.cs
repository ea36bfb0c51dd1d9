using System.Numerics;
using System.Runtime.CompilerServices;

namespace CompDse;

internal static class IdleCores
{
    /// <summary>The first set bit from a host's first core on. The host must have an idle core.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Fastest(ulong[] idle, int firstCore)
    {
        var word = firstCore >> 6;
        var candidates = idle[word] & (ulong.MaxValue << firstCore);
        while (candidates == 0)
            candidates = idle[++word];
        return (word << 6) + BitOperations.TrailingZeroCount(candidates);
    }
}
