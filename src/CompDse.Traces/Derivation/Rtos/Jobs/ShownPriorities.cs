namespace CompDse.Traces;

/// <summary>
/// Finds the fixed priorities that a schedule shows. Critical sections make some of the evidence contradict the rest,
/// so the rules are taken from the best supported to the least, and one that contradicts those before it is left out.
/// </summary>
internal sealed class ShownPriorities
{
    /// <summary>Priority 0 stays free, so that a what-if can put a task above all others.</summary>
    private const int MostUrgent = 1;

    private const int LeastUrgent = 255;

    private readonly Dictionary<RtosTask, List<Rule>> _rulesByLower = [];

    /// <summary>The level of each task, where a higher level is more urgent.</summary>
    private readonly Dictionary<RtosTask, int> _levels = [];

    /// <summary>The levels that some task has, from the highest.</summary>
    private readonly List<int> _usedLevels;

    public ShownPriorities(List<TaskHistory> histories, IEnumerable<CoreContest> contests)
    {
        foreach (var history in histories)
        {
            _levels[history.Task] = 0;
            _rulesByLower[history.Task] = [];
        }

        var counts = contests.Select(RuleOf).OfType<Rule>().CountBy(rule => rule);
        foreach (var (rule, _) in counts.OrderBy(entry => entry.Key.Evidence).ThenByDescending(entry => entry.Value))
            AddUnlessContradictory(rule);

        // An interrupt is above every task, even if the two never met.
        var aboveTasks = _levels.Values.Max() + 1;
        foreach (var history in histories.Where(history => history.Task.IsInterrupt))
            _levels[history.Task] += aboveTasks;
        _usedLevels = [.. _levels.Values.Distinct().OrderDescending()];
    }

    /// <summary>What a contest says of two tasks, from the strongest kind to the weakest.</summary>
    private enum Evidence
    {
        /// <summary>A job ran ahead of an older job, which it would not among equals.</summary>
        Overtook,

        /// <summary>A job ran while a younger job waited, so it is not less urgent.</summary>
        KeptWaiting,

        /// <summary>A job ran ahead of a job that was released with it.</summary>
        WonTie,
    }

    /// <summary>The task's priority in a model, where a smaller number is more urgent.</summary>
    public int PriorityOf(RtosTask task) => Math.Min(MostUrgent + _usedLevels.IndexOf(_levels[task]), LeastUrgent);

    public bool IsAbove(RtosTask task, RtosTask other) => _levels[task] > _levels[other];

    private static Rule? RuleOf(CoreContest contest)
    {
        var (holder, waiter) = contest;
        if (holder.Task.IsInterrupt != waiter.Task.IsInterrupt)
            return null;

        // A holder that is preempted later may just have been slow to give way.
        if (!contest.IsChoice)
            return holder.IsPreempted ? null : new(holder.Task, waiter.Task, Evidence.KeptWaiting);

        var evidence = holder.Job.Release.CompareTo(waiter.Job.Release) switch
        {
            > 0 => Evidence.Overtook,
            0 => Evidence.WonTie,
            _ => Evidence.KeptWaiting,
        };
        return new(holder.Task, waiter.Task, evidence);
    }

    /// <summary>
    /// Raises tasks until all rules hold. If that raises the rule's own lower task, the rules form a cycle.
    /// </summary>
    private void AddUnlessContradictory(Rule added)
    {
        var raised = new Dictionary<RtosTask, int>();
        var toCheck = new Queue<Rule>([added]);
        while (toCheck.TryDequeue(out var rule))
        {
            var needed = LevelOf(rule.Lower) + rule.LeastDistance;
            if (LevelOf(rule.Upper) >= needed)
                continue;
            if (rule.Upper == added.Lower)
                return;

            raised[rule.Upper] = needed;
            _rulesByLower[rule.Upper].ForEach(toCheck.Enqueue);
        }

        foreach (var (task, level) in raised)
            _levels[task] = level;
        _rulesByLower[added.Lower].Add(added);

        int LevelOf(RtosTask task) => raised.GetValueOrDefault(task, _levels[task]);
    }

    /// <summary>The demand that one task is above another, or at least not below it.</summary>
    private sealed record Rule(RtosTask Upper, RtosTask Lower, Evidence Evidence)
    {
        public int LeastDistance => Evidence == Evidence.KeptWaiting ? 0 : 1;
    }
}
