using System.Runtime.CompilerServices;

namespace CompDse.Simulation;

/// <summary>One stage of a message's way: a switch and the link after it, or the inside of a host.</summary>
/// <param name="Delay">The picoseconds that every message takes.</param>
/// <param name="PicosecondsPerByte">What each byte adds.</param>
/// <param name="Next">The index of the following stage, or <see cref="Last"/>.</param>
internal readonly record struct Hop(long Delay, double PicosecondsPerByte, int Next)
{
    public const int Last = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TimeFor(long[] bytes, int message) =>
        PicosecondsPerByte == 0 ? Delay : Picoseconds.Add(Delay, Picoseconds.Round(bytes[message] * PicosecondsPerByte));
}
