namespace CompDse;

/// <summary>
/// The busy window of one process on several equal cores. The process waits only while its rivals hold all the cores,
/// and a rival with one worker holds at most one of them at a time.
/// </summary>
internal sealed class MultiServerWindow(int cores) : BusyWindow
{
    private long[] _workByThread = [];

    /// <summary>The process's own work that goes first if it is released no later than the job.</summary>
    public List<JobDemand> InOrder { get; } = [];

    /// <summary>The work and the overheads that delay the job in full, whenever they come.</summary>
    public List<JobDemand> Overtaking { get; } = [];

    /// <summary>The work of each rival that has one worker.</summary>
    public List<List<JobDemand>> RivalThreads { get; } = [];

    /// <summary>The work of the rivals that are pools.</summary>
    public List<JobDemand> RivalPools { get; } = [];

    protected override long Length() =>
        Settle(start: 1, window => Saturating.Add(JobDemand.TotalUpTo(InOrder, window - 1), DelayUpTo(window)));

    protected override long EndOf(long release)
    {
        var own = JobDemand.TotalUpTo(InOrder, release);
        return Settle(own, time => Saturating.Add(own, DelayUpTo(time)));
    }

    protected override long LastCriticalReleaseBefore(long limit) => JobDemand.LastArrivalIn(InOrder, limit);

    private long DelayUpTo(long time) => Saturating.Add(JobDemand.TotalUpTo(Overtaking, time), WaitUpTo(time));

    /// <summary>
    /// The longest time for which the rivals can hold all cores. Whichever k threads are left out, the others must hold
    /// all but k cores for that time, so each k gives a bound.
    /// </summary>
    private long WaitUpTo(long time)
    {
        if (_workByThread.Length != RivalThreads.Count)
            _workByThread = new long[RivalThreads.Count];

        var work = JobDemand.TotalUpTo(RivalPools, time);
        for (var thread = 0; thread < _workByThread.Length; thread++)
        {
            _workByThread[thread] = JobDemand.TotalUpTo(RivalThreads[thread], time);
            work = Saturating.Add(work, _workByThread[thread]);
        }

        if (work == Picoseconds.Never)
            return Picoseconds.Never;

        Array.Sort(_workByThread);
        var wait = work / cores;
        for (var leftOut = 1; leftOut < cores && leftOut <= _workByThread.Length; leftOut++)
        {
            work -= _workByThread[^leftOut];
            wait = Math.Min(wait, work / (cores - leftOut));
        }

        return wait;
    }
}
