namespace CompDse;

/// <summary>The jobs of one task, as they load a processor or a wire.</summary>
/// <param name="Arrivals">How densely the jobs can come.</param>
/// <param name="Cost">The most picoseconds that each job takes, with its overheads.</param>
internal readonly record struct JobDemand(EventCurve Arrivals, long Cost)
{
    public double Load => Arrivals.EventsPerPicosecond * Cost;

    /// <summary>The most work that comes in a window that includes its start but not its end.</summary>
    public long In(long window) => Saturating.Multiply(Arrivals.CountIn(window), Cost);

    /// <summary>The most work that comes in a window that includes both its ends.</summary>
    public long UpTo(long time) => Saturating.Multiply(Arrivals.CountUpTo(time), Cost);

    public static long TotalUpTo(List<JobDemand> demands, long time)
    {
        var total = 0L;
        foreach (var demand in demands)
            total = Saturating.Add(total, demand.UpTo(time));
        return total;
    }

    /// <summary>The time of the last arrival in a window, if all jobs come as early as they can.</summary>
    public static long LastArrivalIn(List<JobDemand> demands, long window)
    {
        var last = 0L;
        foreach (var demand in demands)
            last = Math.Max(last, demand.Arrivals.LastEventIn(window));
        return last;
    }
}
