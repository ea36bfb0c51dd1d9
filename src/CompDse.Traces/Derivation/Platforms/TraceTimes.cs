namespace CompDse.Traces;

/// <summary>Conversions from the nanoseconds of a trace to the picoseconds of a model.</summary>
internal static class TraceTimes
{
    public const int PicosecondsPerNanosecond = 1000;

    /// <summary>A trimmed mean leaves out one in this many samples at each end.</summary>
    private const int SamplesPerTrimmed = 10;

    /// <summary>Converts a time. If the time is too long for a model, the error names the location.</summary>
    public static long ToPicoseconds(long nanoseconds, Location location = default) =>
        UnitScale.Time.Scale(nanoseconds, PicosecondsPerNanosecond, location);

    /// <summary>
    /// Summarises nanoseconds, or gives null if there are none. A time that clocks have made negative counts as zero.
    /// </summary>
    public static TimeSummary? Summarise(IEnumerable<long> nanoseconds, Location location) =>
        TimeSummary.Of(nanoseconds.Select(time => ToPicoseconds(Math.Max(0, time), location)));

    /// <summary>
    /// The mean without the lowest and the highest tenth. It is never negative, and 0 if there are no samples.
    /// </summary>
    public static long TrimmedMeanPicoseconds(IEnumerable<long> nanoseconds)
    {
        var sorted = nanoseconds.ToArray();
        if (sorted.Length == 0)
            return 0;

        Array.Sort(sorted);
        var trimmed = sorted.Length / SamplesPerTrimmed;
        var kept = sorted[trimmed..^trimmed];
        var mean = kept.Sum(sample => (decimal)sample) / kept.Length;
        return Math.Max(0, UnitScale.Time.Scale(mean, PicosecondsPerNanosecond));
    }

    /// <summary>The same mean, rounded down to whole nanoseconds.</summary>
    public static long TrimmedMeanNanoseconds(IEnumerable<long> nanoseconds) =>
        TrimmedMeanPicoseconds(nanoseconds) / PicosecondsPerNanosecond;
}
