namespace CompDse;

/// <summary>
/// Sizes the arrays that an engine keeps from run to run. They only grow, so a warmed-up engine allocates nothing.
/// </summary>
internal static class ReusedBuffer
{
    /// <summary>Grows the buffer if it is shorter than <paramref name="length"/>, and keeps its items.</summary>
    public static void EnsureLength<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
            Array.Resize(ref buffer, Math.Max(length, 2 * buffer.Length));
    }
}
