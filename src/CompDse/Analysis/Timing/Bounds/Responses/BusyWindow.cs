namespace CompDse;

/// <summary>
/// A stretch of time in which work is pending without a break, and the search for the job in it that takes longest.
/// Times count from the start of the window, and <see cref="Picoseconds.Never"/> means that no end was found.
/// </summary>
internal abstract class BusyWindow
{
    /// <summary>Close to a load of 100% a window can be nearly endless, so the search has a limit.</summary>
    private const int MostSteps = 5_000;

    private int _stepsLeft = MostSteps;

    public long LongestResponse()
    {
        var limit = Length();
        var longest = EndOf(release: 0);
        if (limit == Picoseconds.Never || longest == Picoseconds.Never)
            return Picoseconds.Never;

        // The search goes backwards, since the end of one job rules out all the releases that come shortly before it.
        var release = LastCriticalReleaseBefore(limit);
        while (release > 0)
        {
            var end = EndOf(release);
            var latestEnd = LatestEndUpTo(release, end);
            if (end == Picoseconds.Never || latestEnd == Picoseconds.Never)
                return Picoseconds.Never;

            longest = Math.Max(longest, end - release);
            release = LastCriticalReleaseBefore(Math.Clamp(latestEnd - longest, 0, release));
        }

        return longest;
    }

    /// <summary>The longest that the window can be.</summary>
    protected abstract long Length();

    /// <summary>The latest end of a job that is released at a time.</summary>
    protected abstract long EndOf(long release);

    /// <summary>The last release before a time at which <see cref="EndOf"/> rises, or 0.</summary>
    protected abstract long LastCriticalReleaseBefore(long limit);

    /// <summary>The latest end of the jobs that are released at or before a time, given the end of the last.</summary>
    protected virtual long LatestEndUpTo(long release, long end) => end;

    /// <summary>
    /// The first time from <paramref name="start"/> on by which all that is demanded until then is done.
    /// </summary>
    protected long Settle(long start, Func<long, long> demandUntil)
    {
        var time = start;
        while (time != Picoseconds.Never && _stepsLeft > 0)
        {
            _stepsLeft--;
            var demand = demandUntil(time);
            if (demand <= time)
                return time;

            time = demand;
        }

        return Picoseconds.Never;
    }
}
