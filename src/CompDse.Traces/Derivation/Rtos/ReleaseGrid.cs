namespace CompDse.Traces;

/// <summary>A period that fits some releases. Each comes at most the jitter after its place, in picoseconds.</summary>
/// <param name="Period">The period.</param>
/// <param name="Offset">The place of the first release. It is negative if that lies before the trace.</param>
/// <param name="Jitter">The longest delay of a release.</param>
internal sealed record ReleaseGrid(long Period, long Offset, long Jitter)
{
    private const int FewestReleases = 3;

    /// <summary>So many releases with random gaps would hardly stay near one grid, even with a large jitter.</summary>
    private const int ManyReleases = 10;

    private const double LargestJitterOfFew = 0.05;
    private const double LargestJitterOfMany = 0.5;

    /// <summary>A round period is preferred if it needs at most this multiple of the jitter of the best fit.</summary>
    private const double ToleratedGrowth = 1.25;

    /// <summary>Finds the grid of times that are in ascending order, or returns null if they lie on none.</summary>
    public static ReleaseGrid? Of(List<long> releases)
    {
        if (releases.Count < FewestReleases)
            return null;

        var fitted = WithPeriod(FitPeriod(releases), releases);
        var largestJitter = releases.Count < ManyReleases ? LargestJitterOfFew : LargestJitterOfMany;
        if (fitted.Period <= 0 || fitted.Jitter > largestJitter * fitted.Period)
            return null;

        return Roundings(fitted.Period)
            .Select(period => WithPeriod(period, releases))
            .First(grid => grid.Jitter <= ToleratedGrowth * fitted.Jitter);
    }

    /// <summary>The slope of the least-squares line through the releases.</summary>
    private static long FitPeriod(List<long> releases)
    {
        // The line is fitted to what the first gap leaves, so that equal gaps give that gap exactly.
        var firstGap = releases[1] - releases[0];
        var middle = (releases.Count - 1) / 2.0;
        var covariance = 0.0;
        var variance = 0.0;
        foreach (var (index, release) in releases.Index())
        {
            var rest = (double)(release - releases[0] - ((Int128)index * firstGap));
            covariance += (index - middle) * rest;
            variance += (index - middle) * (index - middle);
        }

        return firstGap + Picoseconds.Round(covariance / variance);
    }

    /// <summary>The period with one significant digit, with two, and so on up to the period itself.</summary>
    private static IEnumerable<long> Roundings(long period)
    {
        var step = 1L;
        while (step * 10 <= period)
            step *= 10;

        while (step > 0)
        {
            yield return (period + (step / 2)) / step * step;
            step /= 10;
        }
    }

    private static ReleaseGrid WithPeriod(long period, List<long> releases)
    {
        var offsets = releases.Select((release, index) => release - (index * period)).ToList();
        return new(period, offsets.Min(), offsets.Max() - offsets.Min());
    }
}
