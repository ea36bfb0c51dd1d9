using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>One stage of a message's way: a switch and the link after it, or the inside of a host.</summary>
/// <param name="Delay">The picoseconds that every message takes.</param>
/// <param name="PicosecondsPerByte">What each byte adds.</param>
/// <param name="Next">The index of the following stage, or a negative number after the last.</param>
internal readonly record struct Hop(long Delay, double PicosecondsPerByte, int Next)
{
    public const int Last = -1;

    /// <summary>
    /// The last too, but the arrival is always an event, since a server cannot say in advance which message it will
    /// wait for.
    /// </summary>
    public const int ToServer = -2;

    /// <summary>The route has a queue, so its stages are in <see cref="QueuedRoutes"/>.</summary>
    public const int Queued = -3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeFor(long[] bytes, int message) =>
        PicosecondsPerByte == 0
            ? Delay
            : Picoseconds.Add(Delay, Picoseconds.Round(bytes[message] * PicosecondsPerByte));
}
