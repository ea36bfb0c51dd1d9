using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CompDse;

/// <summary>
/// The engine's arithmetic on times. The argument of <see cref="Round"/> is always the result of a single IEEE
/// multiplication or division, which C# and C++ compute alike. <c>Picoseconds.h</c> has the same arithmetic for
/// OMNeT++.
/// </summary>
internal static class Picoseconds
{
    /// <summary>A time later than any that can be simulated.</summary>
    public const long Never = long.MaxValue;

    public static double PerCycle(Frequency frequency) => 1e12 / frequency.Hertz;

    /// <summary>The time to send one byte. Without a bandwidth, sending takes no time.</summary>
    public static double PerByte(DataRate? bandwidth) => bandwidth is { } known ? 8e12 / known.BitsPerSecond : 0;

    /// <summary>
    /// Rounds to the nearest picosecond, with ties to even. A value that is too large becomes <see cref="Never"/>,
    /// which <see cref="Add"/> refuses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Round(double picoseconds) => (long)Math.Round(picoseconds);

    /// <summary>
    /// Rounds as <see cref="Round"/> does, but in one instruction. A value that is too large may become
    /// <see cref="long.MinValue"/>, so the result must go to <see cref="Add"/>, which refuses that too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long RoundForAdd(double picoseconds) =>
        Sse2.X64.IsSupported ? Sse2.X64.ConvertToInt64(Vector128.CreateScalarUnsafe(picoseconds)) : Round(picoseconds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Scale(long picoseconds, double factor) =>
        factor == 1 ? picoseconds : Round(picoseconds * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Add(long a, long b)
    {
        // As an unsigned number a negative sum is huge, so one comparison also catches a sum that wrapped around.
        if ((ulong)(a + b) >= Never)
            ThrowOverflow();
        return a + b;
    }

    /// <summary>
    /// Adds two times that are not negative, and gives <see cref="Never"/> for a sum beyond the clock.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long AddOrNever(long a, long b) => (long)Math.Min((ulong)a + (ulong)b, Never);

    public static CompDseException Overflow(string what) =>
        new(
            ErrorCode.TimeOverflow,
            $"time overflow: {what} more than 2^63 picoseconds (106 days). Check the units of frequencies, bandwidths, delays and timers."
        );

    [DoesNotReturn]
    private static void ThrowOverflow() => throw Overflow("the run would take");
}
