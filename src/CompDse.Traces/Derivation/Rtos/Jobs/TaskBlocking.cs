namespace CompDse.Traces;

/// <summary>How a model accounts for the times in which a task kept a more urgent task from its core.</summary>
internal enum Blocking
{
    /// <summary>The trace shows no such time.</summary>
    None,

    /// <summary>The task cannot be preempted while it holds a semaphore.</summary>
    InSections,

    /// <summary>The task cannot be preempted at all.</summary>
    Always,

    /// <summary>Only interrupts preempt the task. The model has no such rule, so it makes them wait too.</summary>
    ExceptForInterrupts,

    /// <summary>The trace does not show when the task can be preempted, so the model lacks the blocking.</summary>
    Unexplained,
}

/// <summary>Finds the tasks that kept a more urgent task waiting, and the reason for that.</summary>
internal sealed class TaskBlocking
{
    /// <summary>A wait for a less urgent task is blocking if it is longer than this many dispatches.</summary>
    private const int DispatchesInABlocking = 4;

    /// <summary>How often each task kept a more urgent task or interrupt waiting.</summary>
    private readonly Dictionary<RtosTask, int> _counts = [];

    private readonly HashSet<RtosTask> _blockersOfTasks = [];
    private readonly HashSet<RtosTask> _displacedByTasks = [];

    public TaskBlocking(IEnumerable<CoreContest> contests, ShownPriorities priorities, SchedulerCosts costs)
    {
        foreach (var contest in contests)
        {
            var holder = contest.Holder.Task;
            var waiter = contest.Waiter.Task;
            if (contest.Waiter.IsResumption && !holder.IsInterrupt)
                _displacedByTasks.Add(waiter);

            if (!priorities.IsAbove(waiter, holder) || contest.Length <= DispatchesInABlocking * costs.Total)
                continue;

            _counts[holder] = _counts.GetValueOrDefault(holder) + 1;
            if (!waiter.IsInterrupt)
                _blockersOfTasks.Add(holder);
        }
    }

    public Blocking Of(TaskHistory history)
    {
        if (!_counts.TryGetValue(history.Task, out var count))
            return Blocking.None;

        // A task that is above a semaphore's ceiling can still preempt its holder, so the commoner case decides.
        var sections = history.Jobs.Select(job => job.Sections).OfType<LockedSections>().ToList();
        if (sections.Count > 0 && sections.Sum(ofJob => ofJob.Preemptions) < count)
            return Blocking.InSections;

        if (!history.Turns.Exists(turn => turn.IsPreempted))
            return Blocking.Always;

        var yieldsToNoTask = _blockersOfTasks.Contains(history.Task) && !_displacedByTasks.Contains(history.Task);
        return yieldsToNoTask ? Blocking.ExceptForInterrupts : Blocking.Unexplained;
    }
}
