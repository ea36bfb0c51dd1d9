using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CompDse;

/// <summary>
/// The engine's arithmetic. Only single IEEE multiplications and divisions feed <see cref="Round"/>, which C# and C++
/// compute alike. Its twin is <c>Picoseconds.h</c>.
/// </summary>
internal static class Picoseconds
{
    /// <summary>Later than any time that can be simulated.</summary>
    public const long Never = long.MaxValue;

    public static double PerCycle(Frequency frequency) => 1e12 / frequency.Hertz;

    public static double PerByte(DataRate? bandwidth) => bandwidth is { } known ? 8e12 / known.BitsPerSecond : 0;

    /// <summary>
    /// To the nearest, and ties to even. What is too large becomes <see cref="Never"/>, which <see cref="Add"/>
    /// refuses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Round(double picoseconds) => (long)Math.Round(picoseconds);

    /// <summary>
    /// As <see cref="Round"/> in one instruction. Too much may come out as the least long, which <see cref="Add"/>
    /// refuses too.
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
        if ((ulong)(a + b) >= Never)
            ThrowOverflow();
        return a + b;
    }

    public static CompDseException Overflow(string what) =>
        new(
            ErrorCode.TimeOverflow,
            $"time overflow: {what} more than 2^63 picoseconds (106 days). Check the units of frequencies, bandwidths, delays and timers."
        );

    [DoesNotReturn]
    private static void ThrowOverflow() => throw Overflow("the run would take");
}
