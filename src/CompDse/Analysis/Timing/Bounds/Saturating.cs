namespace CompDse;

/// <summary>
/// Arithmetic on times and counts that are not negative. A result beyond the clock is <see cref="Picoseconds.Never"/>,
/// which stands for "unbounded" and stays so in every later sum.
/// </summary>
internal static class Saturating
{
    public static long Add(long a, long b) => Picoseconds.AddOrNever(a, b);

    public static long Add(long a, long b, long c) => Add(Add(a, b), c);

    public static long Multiply(long a, long b)
    {
        var high = Math.BigMul((ulong)a, (ulong)b, out var low);
        return high == 0 ? (long)Math.Min(low, Picoseconds.Never) : Picoseconds.Never;
    }

    /// <summary>The difference, or 0 if that would be negative.</summary>
    public static long Subtract(long a, long b) => a == Picoseconds.Never ? a : Math.Max(0, a - b);
}
