using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// One hop of a route on which messages do not wait for each other: a switch and the link after it, or the inside of a
/// host.
/// </summary>
/// <param name="Delay">The picoseconds that every message takes.</param>
/// <param name="PicosecondsPerByte">The picoseconds that each byte adds.</param>
/// <param name="Next">The index of the following hop, or <see cref="Last"/> or <see cref="Queued"/>.</param>
internal readonly record struct Hop(long Delay, double PicosecondsPerByte, int Next)
{
    /// <summary>The message arrives after this hop.</summary>
    public const int Last = -1;

    /// <summary>
    /// The route has a queue, so this hop only stands in for its stages in <see cref="QueuedRoutes"/>.
    /// </summary>
    public const int Queued = -2;

    /// <summary>A whole route that takes the same picoseconds for every message.</summary>
    public static Hop Constant(long delay) => new(delay, 0, Last);

    /// <summary>The picoseconds that a message takes. Its size is read only if the hop has a bandwidth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeFor(long[] messageBytes, int message)
    {
        if (PicosecondsPerByte == 0)
            return Delay;

        return Picoseconds.Add(Delay, Picoseconds.Round(messageBytes[message] * PicosecondsPerByte));
    }
}
