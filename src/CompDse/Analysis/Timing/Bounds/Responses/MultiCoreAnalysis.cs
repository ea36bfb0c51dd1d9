namespace CompDse;

/// <summary>
/// Bounds the response time of a task that can use several equal cores. Its rivals are all processes that it cannot
/// always preempt, and each may bring a response time's worth of earlier jobs into the window.
/// </summary>
internal sealed class MultiCoreAnalysis(SystemAnalysis system, TaskProfile task)
{
    private readonly ProcessProfile _process = task.Process;
    private readonly ProcessProfile[] _rivals = Array.FindAll(task.Process.Neighbours, other =>
        IsRival(other, task.Process)
    );

    /// <summary>
    /// The time that preemptions can add for each segment that runs in the window: the switch back to the job that the
    /// segment displaced, and its own switch back if it was displaced before the window.
    /// </summary>
    private long PreemptionCost => Saturating.Multiply(2, _process.SwitchBack);

    public WorstTime Response()
    {
        if (Array.Find(_rivals, rival => !rival.HasSameCoresAs(_process)) is { } overlapping)
            return WorstTime.None(NoBound.OverlappingCores(overlapping.Name, task.Name));

        var inTurn = ResponseIfJobsTakeTurns();
        if (_process.Workers == 1)
            return inTurn;

        var sideBySide = ResponseIfJobsRunSideBySide();
        return sideBySide?.Time < inTurn.Time ? sideBySide.Value : inTurn;
    }

    private static bool IsRival(ProcessProfile other, ProcessProfile process)
    {
        var canBePreempted =
            other.IsLessUrgentThan(process) && Array.TrueForAll(other.Tasks, job => job.IsFullyPreemptive);
        return other.SharesACoreWith(process) && !canBePreempted;
    }

    /// <summary>The bound if the process runs only one job at a time, which a pool does at the least.</summary>
    private WorstTime ResponseIfJobsTakeTurns()
    {
        var window = new MultiServerWindow(_process.CoreCount);
        var isPool = _process.Workers > 1;
        var isContested = FillsAllCores(ownWorkers: _process.Workers);
        foreach (var peer in _process.Tasks)
        {
            var cost = OwnCostOf(peer, isContested);
            if (!cost.Exists)
                return cost;

            var demands = isPool ? window.Overtaking : window.InOrder;
            demands.Add(new(system.Arrivals.ReleasesOf(peer), cost.Time));
        }

        return Solve(window, isContested);
    }

    /// <summary>
    /// The bound if every job of a pool finds a free worker, or null if that is not sure. The pool's other jobs then
    /// take no more than a core each.
    /// </summary>
    private WorstTime? ResponseIfJobsRunSideBySide()
    {
        var unfinished = Array.ConvertAll(_process.Tasks, system.Arrivals.UnfinishedJobsOf);
        if (Array.Exists(unfinished, jobs => jobs.Reason is not null))
            return null;

        var jobsAtOnce = unfinished.Select(jobs => jobs.CountUpTo(0)).Aggregate(Saturating.Add);
        if (jobsAtOnce > Math.Min(_process.Workers, _process.CoreCount))
            return null;

        var isContested = FillsAllCores(ownWorkers: (int)jobsAtOnce);
        var cost = OwnCostOf(task, isContested);
        if (!cost.Exists)
            return cost;

        var window = new MultiServerWindow(_process.CoreCount - (int)jobsAtOnce + 1);
        window.InOrder.Add(new(EventCurve.Of(EventStream.Once), cost.Time));
        if (isContested)
            window.Overtaking.AddRange(_process.Tasks.Zip(unfinished, PreemptionsBy));
        return Solve(window, isContested);
    }

    /// <summary>Whether more workers can want a core than there are cores. Otherwise none of them ever waits.</summary>
    private bool FillsAllCores(int ownWorkers) => ownWorkers + _rivals.Sum(rival => rival.Workers) > _process.CoreCount;

    private WorstTime Solve(MultiServerWindow window, bool isContested)
    {
        foreach (var rival in isContested ? _rivals : [])
        {
            if (AddRival(window, rival) is { } reason)
                return WorstTime.None(reason);
        }

        var response = window.LongestResponse();
        return response == Picoseconds.Never
            ? WorstTime.None(NoBound.EndlessBusyWindow(task.Name, _process.Host))
            : response;
    }

    private string? AddRival(MultiServerWindow window, ProcessProfile rival)
    {
        if (rival.IsReplayed)
            return NoBound.ReplayedRival(rival.Name, task.Name);
        if (rival.Obstacle is not null)
            return rival.Obstacle;

        List<JobDemand> demands = [];
        foreach (var other in rival.Tasks)
        {
            // A thread's job that is released too early to do all its work in the window loses what a later job gains.
            var cost = CostOf(other);
            var headStart = rival.Workers == 1 && cost == other.CoreTime ? cost : 0;
            var jobs = system.Arrivals.ReleasesOf(other).Delayed(system.ResponseOf(other).Minus(headStart));
            if (jobs.Reason is not null)
                return jobs.Reason;

            demands.Add(new(jobs, cost));
            if (PreemptionCost > 0)
                window.Overtaking.Add(PreemptionsBy(other, system.Arrivals.UnfinishedJobsOf(other)));
        }

        if (rival.Workers == 1)
            window.RivalThreads.Add(demands);
        else
            window.RivalPools.AddRange(demands);
        return null;
    }

    private JobDemand PreemptionsBy(TaskProfile other, EventCurve jobs) =>
        new(jobs, Saturating.Multiply(other.Segments, PreemptionCost));

    private WorstTime OwnCostOf(TaskProfile job, bool isContested)
    {
        var preemptions = isContested ? Saturating.Multiply(job.Segments, PreemptionCost) : 0;
        return SuspensionAnalysis.TimeOf(job, system) + CostOf(job) + preemptions;
    }

    private long CostOf(TaskProfile job)
    {
        var dispatch = Saturating.Add(_process.WakeLatency, _process.ContextSwitch);
        return Saturating.Add(job.CoreTime, Saturating.Multiply(job.Segments, dispatch));
    }
}
