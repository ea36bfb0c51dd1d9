namespace CompDse;

/// <summary>
/// Events of which any n + 1 span at least n × <paramref name="Period"/> − <paramref name="Jitter"/> picoseconds, and
/// also at least n × <paramref name="Distance"/>.
/// </summary>
internal readonly record struct EventStream(long Period, long Jitter = 0, long Distance = 0)
{
    /// <summary>The stream of a single event.</summary>
    public static EventStream Once => new(Picoseconds.Never);

    public double EventsPerPicosecond => Period == Picoseconds.Never ? 0 : 1.0 / Period;

    /// <summary>The most events in a window that includes its start but not its end.</summary>
    public long CountIn(long window)
    {
        if (window <= 0)
            return 0;
        if (Period == Picoseconds.Never)
            return 1;

        var widened = Saturating.Add(window, Jitter);
        if (widened <= Period)
            return 1;
        if (widened == Picoseconds.Never)
            return Picoseconds.Never;

        var count = ((widened - 1) / Period) + 1;
        return Distance == 0 ? count : Math.Min(count, ((window - 1) / Distance) + 1);
    }

    /// <summary>
    /// The time of the last event in a window, if the events come as early as they can from its start.
    /// </summary>
    public long LastEventIn(long window)
    {
        var gaps = CountIn(window) - 1;
        if (gaps <= 0)
            return 0;

        var span = Math.Max(Saturating.Multiply(gaps, Period) - Jitter, Saturating.Multiply(gaps, Distance));
        return Math.Min(span, window - 1);
    }

    /// <summary>These events after delays that differ from each other by up to <paramref name="jitter"/>.</summary>
    public EventStream Delayed(long jitter) =>
        new(Period, Saturating.Add(Jitter, jitter), Saturating.Subtract(Distance, jitter));
}
