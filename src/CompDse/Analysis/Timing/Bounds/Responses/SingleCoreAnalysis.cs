namespace CompDse;

/// <summary>
/// Bounds the response time of a task that has one core. The suspensions of its own process count as work, and those of
/// other processes as jitter.
/// </summary>
internal sealed class SingleCoreAnalysis(SystemAnalysis system, TaskProfile task)
{
    private readonly ProcessProfile _process = task.Process;
    private readonly SingleServerWindow _window = new();

    /// <summary>The other processes of the core whose jobs can go before those of the task.</summary>
    private readonly List<ProcessProfile> _rivals = new(task.Process.Neighbours.Length);

    /// <summary>The longest blocking that can begin in the instant between two jobs of a non-preemptive task.</summary>
    private long _instantBlocking;

    /// <param name="releases">The releases of the task itself.</param>
    public WorstTime Response(EventCurve releases)
    {
        if ((SortNeighbours() ?? AddRivals() ?? AddOwnProcess(releases)) is { } reason)
            return WorstTime.None(reason);
        if (_window.IsOverloaded())
            return WorstTime.None(NoBound.Overload(task.Name, _process.Host));

        DescribeEndOfJob();
        var response = _window.LongestResponse();
        return response == Picoseconds.Never
            ? WorstTime.None(NoBound.EndlessBusyWindow(task.Name, _process.Host))
            : response;
    }

    /// <summary>
    /// Finds the rivals, and the blocking by all others. An idle core's wake latency acts as blocking.
    /// </summary>
    private string? SortNeighbours()
    {
        WorstTime blocking = _process.WakeLatency;
        foreach (var other in _process.Neighbours)
        {
            if (!other.SharesACoreWith(_process))
                continue;

            if (!other.IsLessUrgentThan(_process))
            {
                _rivals.Add(other);
                continue;
            }

            foreach (var blocker in other.Tasks)
            {
                blocking = WorstTime.Max(blocking, blocker.Blocking);
                _instantBlocking = Math.Max(_instantBlocking, blocker.InstantBlocking);
            }
        }

        _window.Blocking = blocking.Time;
        return blocking.Reason;
    }

    private string? AddRivals()
    {
        foreach (var rival in _rivals)
        {
            if (rival.IsReplayed)
                return NoBound.ReplayedRival(rival.Name, task.Name);
            if (rival.Obstacle is not null)
                return rival.Obstacle;
            if (!rival.HasSameCoresAs(_process))
                return NoBound.OverlappingCores(rival.Name, task.Name);
        }

        return RunsInOrderOfDeadlines() ? AddRivalsByDeadline() : AddOvertakingRivals();
    }

    /// <summary>
    /// Whether the core always runs the job with the earliest deadline. A job that waits for a worker or is suspended
    /// breaks that order, and the analysis then assumes that any job can overtake.
    /// </summary>
    private bool RunsInOrderOfDeadlines()
    {
        return _process.Scheduler == SchedulerKind.EarliestDeadline && IsPlain(_process) && _rivals.TrueForAll(IsPlain);

        static bool IsPlain(ProcessProfile process) =>
            process.IsOneThread && !process.Suspends && process.Tasks[0].Settings.Deadline < ProcessEntity.LeastUrgency;
    }

    private string? AddRivalsByDeadline()
    {
        foreach (var rival in _rivals)
            _instantBlocking = Math.Max(_instantBlocking, rival.Tasks[0].InstantBlocking);

        foreach (var rival in _rivals)
        {
            var other = rival.Tasks[0];
            var releases = system.Arrivals.ReleasesOf(other);
            if (releases.Reason is not null)
                return releases.Reason;

            var lead = task.Settings.Deadline!.Value - other.Settings.Deadline!.Value;
            _window.ByDeadline.Add((new(releases, CostOf(other)), lead));
            if (lead < 0 && other.Blocking.Time > 0)
                _window.EarlyBlocking.Add((other.Blocking.Time, Before: -lead));
        }

        return null;
    }

    private string? AddOvertakingRivals()
    {
        _window.Overtaking.EnsureCapacity(_rivals.Count);
        foreach (var rival in _rivals)
        {
            foreach (var other in rival.Tasks)
            {
                var jobs = rival.DefersJobs
                    ? system.Arrivals.UnfinishedJobsOf(other)
                    : system.Arrivals.ReleasesOf(other);
                if (jobs.Reason is not null)
                    return jobs.Reason;

                _window.Overtaking.Add(new(jobs, CostOf(other)));
            }
        }

        return null;
    }

    private string? AddOwnProcess(EventCurve releases)
    {
        // One worker runs its jobs in the order of their releases, but the workers of a pool can overtake each other.
        var isPool = _process.Workers > 1;
        var demands = isPool ? _window.Overtaking : _window.InOrder;
        foreach (var peer in _process.Tasks)
        {
            // Less urgent work can take the core in each suspension, and also block a job that another worker begins.
            var resumptions = peer.Suspensions + (isPool && _process.Suspends ? 1 : 0);
            var blocking = Saturating.Multiply(resumptions, _window.Blocking);
            var cost = SuspensionAnalysis.TimeOf(peer, system) + CostOf(peer) + blocking;
            if (!cost.Exists)
                return cost.Reason;

            demands.Add(new(peer == task ? releases : system.Arrivals.ReleasesOf(peer), cost.Time));
        }

        return null;
    }

    private void DescribeEndOfJob()
    {
        if (_process.Workers > 1 || task.Suspensions > 0)
        {
            _window.LosesTies = true;
            return;
        }

        // A job is not preempted at the instant at which its work ends, but it gives way at the instant of its start.
        var runsToItsEnd = !task.Settings.IsPreemptive || _process.Scheduler == SchedulerKind.Fifo;
        _window.CostAfterEnd = Saturating.Add(_process.SwitchBack, GivingWayOf(task));
        _window.ProtectedTime = runsToItsEnd ? task.CoreTime : 0;
        _window.LosesTies = runsToItsEnd || task.CoreTime == 0;
    }

    /// <summary>The time of the core that a job takes, with a context switch to each segment and one back.</summary>
    private long CostOf(TaskProfile job)
    {
        var switches = Saturating.Add(_process.ContextSwitch, _process.SwitchBack);
        return Saturating.Add(job.CoreTime, Saturating.Multiply(job.Segments, switches), GivingWayOf(job));
    }

    /// <summary>
    /// A non-preemptive job gives up the core at its end, even if its worker has another job. The core may then fall
    /// idle or go to less urgent work.
    /// </summary>
    private long GivingWayOf(TaskProfile job) =>
        job.IsFullyPreemptive ? 0 : Math.Max(_process.WakeLatency, _instantBlocking);
}
