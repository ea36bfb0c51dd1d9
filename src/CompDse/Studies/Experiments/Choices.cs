using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>Operations on a point that is given as the index of its value on each axis.</summary>
internal static class Choices
{
    public static EqualityComparer<int[]> Comparer { get; } =
        EqualityComparer<int[]>.Create((a, b) => a.AsSpan().SequenceEqual(b), HashOf);

    /// <summary>A copy of the point with another value on one axis.</summary>
    public static int[] With(this int[] choices, int axis, int value)
    {
        int[] changed = [.. choices];
        changed[axis] = value;
        return changed;
    }

    /// <summary>The number of axes on which two points differ.</summary>
    public static int CountDifferences(int[] a, int[] b) => a.Zip(b).Count(pair => pair.First != pair.Second);

    private static int HashOf(int[] choices)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(choices.AsSpan()));
        return hash.ToHashCode();
    }
}
