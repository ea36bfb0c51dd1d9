namespace CompDse;

/// <summary>
/// The busy window of one core, accelerator or wire. Fixed priority, EDF and first come, first served differ only in
/// which of the three lists holds the work that can go before the job under analysis.
/// </summary>
internal sealed class SingleServerWindow : BusyWindow
{
    /// <summary>A load of exactly 100% can have a bound, and must not be refused for a rounding error.</summary>
    private const double FullLoad = 1 + 1e-12;

    /// <summary>The work that goes first if it is released no later than the job, including the job itself.</summary>
    public List<JobDemand> InOrder { get; } = [];

    /// <summary>The work that can go first whenever it comes.</summary>
    public List<JobDemand> Overtaking { get; } = [];

    /// <summary>
    /// The work that goes first if it is released at most a lead after the job. A lead may be negative.
    /// </summary>
    public List<(JobDemand Demand, long Lead)> ByDeadline { get; } = [];

    /// <summary>The time that can be lost once, at the start of the window.</summary>
    public long Blocking { get; set; }

    /// <summary>Blocking that is possible only if the job is released before some time in the window.</summary>
    public List<(long Length, long Before)> EarlyBlocking { get; } = [];

    /// <summary>The part of the job's cost that comes after its end.</summary>
    public long CostAfterEnd { get; set; }

    /// <summary>The last part of the job, in which nothing can overtake it.</summary>
    public long ProtectedTime { get; set; }

    /// <summary>
    /// Whether work still overtakes if it comes at the very instant at which the job would end or be protected.
    /// </summary>
    public bool LosesTies { get; set; }

    public bool IsOverloaded()
    {
        var load = InOrder.Sum(demand => demand.Load) + Overtaking.Sum(demand => demand.Load);
        return load + ByDeadline.Sum(entry => entry.Demand.Load) > FullLoad;
    }

    protected override long Length()
    {
        var blocking = BlockingAt(release: 0);
        return Settle(start: 1, window =>
        {
            var total = Saturating.Add(blocking, JobDemand.TotalUpTo(InOrder, window - 1));
            return Saturating.Add(total, InterferenceIn(window, release: Picoseconds.Never));
        });
    }

    protected override long EndOf(long release) => EndOf(release, BlockingAt(release));

    protected override long LatestEndUpTo(long release, long end)
    {
        var mostBlocking = BlockingAt(release: 0);
        return mostBlocking == BlockingAt(release) ? end : EndOf(release, mostBlocking);
    }

    protected override long LastCriticalReleaseBefore(long limit)
    {
        var last = JobDemand.LastArrivalIn(InOrder, limit);
        foreach (var (demand, lead) in ByDeadline)
        {
            var window = Shifted(limit, lead);
            if (window > 0)
                last = Math.Max(last, Math.Min(demand.Arrivals.LastEventIn(window) - lead, limit - 1));
        }

        return last;
    }

    private static long Shifted(long time, long lead) => lead >= 0 ? Saturating.Add(time, lead) : time + lead;

    private long EndOf(long release, long blocking)
    {
        var ordered = Saturating.Add(blocking, JobDemand.TotalUpTo(InOrder, release));
        var exposed = Saturating.Subtract(ordered, Saturating.Add(CostAfterEnd, ProtectedTime));
        var tie = LosesTies ? 1 : 0;
        var protectedFrom = Settle(exposed, time => Saturating.Add(exposed, InterferenceIn(time + tie, release)));
        return Saturating.Add(protectedFrom, ProtectedTime);
    }

    private long InterferenceIn(long window, long release)
    {
        var total = 0L;
        foreach (var demand in Overtaking)
            total = Saturating.Add(total, demand.In(window));
        foreach (var (demand, lead) in ByDeadline)
        {
            var lastRelease = Shifted(release, lead);
            total = Saturating.Add(total, demand.UpTo(Math.Min(window - 1, lastRelease)));
        }

        return total;
    }

    private long BlockingAt(long release)
    {
        var blocking = Blocking;
        foreach (var (length, before) in EarlyBlocking)
        {
            if (release < before)
                blocking = Math.Max(blocking, length);
        }

        return blocking;
    }
}
