using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// The timing of a port or a latency-rate server, which sends one frame or message at a time in order of arrival.
/// </summary>
internal static class Wire
{
    /// <summary>Sends a frame or a message as soon as the wire is free.</summary>
    /// <param name="ready">When the transmission could start if the wire were free.</param>
    /// <param name="bytes">The length of the frame or message.</param>
    /// <param name="picosecondsPerByte">The speed of the wire.</param>
    /// <param name="gap">The picoseconds of silence after the transmission.</param>
    /// <param name="freeAt">When the next transmission may start. The call moves this time forward.</param>
    /// <returns>When the last bit has left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Send(long ready, long bytes, double picosecondsPerByte, long gap, ref long freeAt)
    {
        var start = Math.Max(ready, freeAt);
        var end = Picoseconds.Add(start, Picoseconds.Round(bytes * picosecondsPerByte));
        freeAt = Picoseconds.Add(end, gap);
        return end;
    }
}
