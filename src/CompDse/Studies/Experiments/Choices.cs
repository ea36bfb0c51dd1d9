using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>A point as the index of its value on each axis.</summary>
internal static class Choices
{
    public static EqualityComparer<int[]> Comparer { get; } =
        EqualityComparer<int[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b),
            choices =>
            {
                var hash = default(HashCode);
                hash.AddBytes(MemoryMarshal.AsBytes(choices.AsSpan()));
                return hash.ToHashCode();
            }
        );

    public static int[] With(this int[] choices, int axis, int value)
    {
        int[] changed = [.. choices];
        changed[axis] = value;
        return changed;
    }
}
