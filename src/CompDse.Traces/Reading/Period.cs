using System.Globalization;

namespace CompDse.Traces;

/// <summary>A stretch of a trace's time, in nanoseconds.</summary>
internal readonly record struct Period(long Start, long End)
{
    public static Period Empty => new(long.MaxValue, long.MinValue);

    public bool IsEmpty => End < Start;

    public long Length => End - Start;

    public static string Seconds(long nanoseconds) => (nanoseconds / 1e9m).ToString("0.#########", CultureInfo.InvariantCulture);

    public Period Including(Period other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    public override string ToString() => IsEmpty ? "no time" : $"{Seconds(Start)} s to {Seconds(End)} s";
}
