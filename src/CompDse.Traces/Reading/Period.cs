using System.Globalization;

namespace CompDse.Traces;

/// <summary>A stretch of a trace's time, in nanoseconds.</summary>
internal readonly record struct Period(long Start, long End)
{
    /// <summary>
    /// The latest time of any trace, which is about 146 years. Times stay within this of zero, so that the difference
    /// of any two fits in 64 bits.
    /// </summary>
    public const long Latest = 4_600_000_000_000_000_000;

    public const long NanosecondsInASecond = 1_000_000_000;

    /// <summary>The period that has no time in it. Including another period in it gives that period.</summary>
    public static Period Empty => new(long.MaxValue, long.MinValue);

    public bool IsEmpty => End < Start;

    public long Length => End - Start;

    /// <summary>A time as decimal seconds, for a message.</summary>
    public static string Seconds(long nanoseconds) =>
        (nanoseconds / 1e9m).ToString("0.#########", CultureInfo.InvariantCulture);

    /// <summary>Adds a clock's offset to a time, and refuses a sum beyond <see cref="Latest"/>.</summary>
    public static long Shifted(long time, long by, Location at)
    {
        var shifted = (Int128)time + by;
        if (Int128.Abs(shifted) >= Latest)
        {
            throw new CompDseException(
                ErrorCode.TimeOverflow,
                "a clock's offset moves a time by more than a century. Check the offset.",
                at
            );
        }

        return (long)shifted;
    }

    /// <summary>Whether this period, moved by <paramref name="shiftedBy"/>, shares a time with the other.</summary>
    public bool Overlaps(Period other, long shiftedBy = 0)
    {
        if (IsEmpty || other.IsEmpty)
            return false;

        return (Int128)Start + shiftedBy <= other.End && (Int128)End + shiftedBy >= other.Start;
    }

    /// <summary>The shortest period that covers both.</summary>
    public Period Including(Period other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    public override string ToString() => IsEmpty ? "no time" : $"{Seconds(Start)} s to {Seconds(End)} s";
}
