using System.Numerics;
using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>A set of cores with one bit for each, in which the fastest idle core of a host is quick to find.</summary>
internal struct CoreBitmap()
{
    /// <summary>A word has 2^6 bits. C# shifts a word by the count modulo 64, which is a core's place in it.</summary>
    private const int WordShift = 6;

    private ulong[] _words = [];

    /// <summary>Puts all cores below <paramref name="endCore"/> into the set.</summary>
    public void Fill(int endCore)
    {
        ReusedBuffer.EnsureLength(ref _words, (endCore >> WordShift) + 1);
        _words.AsSpan().Fill(ulong.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Add(int core) => _words[core >> WordShift] |= 1UL << core;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Remove(int core) => _words[core >> WordShift] &= ~(1UL << core);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Contains(int core) => ((_words[core >> WordShift] >> core) & 1) != 0;

    /// <summary>The first core in the set from <paramref name="firstCore"/> on. There must be such a core.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int FirstFrom(int firstCore)
    {
        var word = firstCore >> WordShift;
        var candidates = _words[word] & (ulong.MaxValue << firstCore);
        while (candidates == 0)
        {
            word++;
            candidates = _words[word];
        }

        return (word << WordShift) + BitOperations.TrailingZeroCount(candidates);
    }
}
