using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>Anything that sends one thing at a time, in order of arrival: a port, or a latency-rate server.</summary>
internal static class Wire
{
    /// <param name="ready">When it could start if nothing were before it.</param>
    /// <param name="bytes">Its length.</param>
    /// <param name="pace">The picoseconds for each byte.</param>
    /// <param name="gap">The picoseconds of silence after it.</param>
    /// <param name="freeAt">When the next one may start.</param>
    /// <returns>When its last bit has left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Send(long ready, long bytes, double pace, long gap, ref long freeAt)
    {
        var end = Picoseconds.Add(Math.Max(ready, freeAt), Picoseconds.Round(bytes * pace));
        freeAt = Picoseconds.Add(end, gap);
        return end;
    }
}
