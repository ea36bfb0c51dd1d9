namespace CompDse;

/// <summary>An upper bound in picoseconds while the analysis works with it, or the reason why there is none.</summary>
/// <param name="Time">The bound, or <see cref="Picoseconds.Never"/> if there is a reason.</param>
/// <param name="Reason">A clause of <see cref="NoBound"/>, or null.</param>
internal readonly record struct WorstTime(long Time, string? Reason = null)
{
    public bool Exists => Reason is null;

    public static implicit operator WorstTime(long time) =>
        time == Picoseconds.Never ? None(NoBound.BeyondTheClock) : new(time);

    public static WorstTime operator +(WorstTime a, WorstTime b) =>
        (a.Reason ?? b.Reason) is { } reason ? None(reason) : Saturating.Add(a.Time, b.Time);

    public static WorstTime None(string reason) => new(Picoseconds.Never, reason);

    public static WorstTime Max(WorstTime a, WorstTime b) => a.Time >= b.Time ? a : b;

    public WorstTime Minus(long time) => this with { Time = Saturating.Subtract(Time, time) };

    public TimingBound ToTimingBound() => Reason is null ? new(new Duration(Time)) : TimingBound.None(Reason);
}
