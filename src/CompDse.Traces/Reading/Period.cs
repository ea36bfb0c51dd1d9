using System.Globalization;

namespace CompDse.Traces;

/// <summary>A stretch of a trace's time, in nanoseconds.</summary>
internal readonly record struct Period(long Start, long End)
{
    /// <summary>
    /// About 146 years. Times stay within this of zero, so that the difference of any two fits in 64 bits.
    /// </summary>
    public const long Latest = 4_600_000_000_000_000_000;

    public static Period Empty => new(long.MaxValue, long.MinValue);

    public bool IsEmpty => End < Start;

    public long Length => End - Start;

    public static string Seconds(long nanoseconds) =>
        (nanoseconds / 1e9m).ToString("0.#########", CultureInfo.InvariantCulture);

    public static long Shifted(long time, long by, Location at) =>
        (Int128)time + by is var shifted && Int128.Abs(shifted) < Latest
            ? (long)shifted
            : throw new CompDseException(
                ErrorCode.TimeOverflow,
                "a clock's offset moves a time by more than a century. Check the offset.",
                at
            );

    public bool Overlaps(Period other, long shiftedBy = 0) =>
        !IsEmpty && !other.IsEmpty && (Int128)Start + shiftedBy <= other.End && (Int128)End + shiftedBy >= other.Start;

    public Period Including(Period other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    public override string ToString() => IsEmpty ? "no time" : $"{Seconds(Start)} s to {Seconds(End)} s";
}
