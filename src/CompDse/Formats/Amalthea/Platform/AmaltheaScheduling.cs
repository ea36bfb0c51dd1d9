namespace CompDse;

/// <summary>What decides which of two processes gets a core.</summary>
/// <param name="IsInterrupt">Whether it is an interrupt, which comes before all tasks.</param>
/// <param name="Urgency">The larger is the more urgent. It is null if the model gives no priority.</param>
internal sealed record AmaltheaRank(bool IsInterrupt, decimal? Urgency);

/// <summary>
/// Chooses the scheduler of each host and the priority of each task, and names what they cannot express.
/// </summary>
internal sealed class AmaltheaScheduling
{
    private const int LeastUrgent = 255;

    private readonly AmaltheaRemarks _remarks;
    private readonly AmaltheaSchedulers _schedulers;
    private readonly List<AmaltheaTask> _tasks;
    private readonly Dictionary<string, decimal?> _urgencies;
    private readonly List<AmaltheaRank> _ranks;

    public AmaltheaScheduling(AmaltheaDocument document, List<AmaltheaTask> tasks)
    {
        _remarks = document.Remarks;
        _schedulers = new(document);
        _tasks = tasks;
        _urgencies = tasks.GroupBy(task => task.Allocation.Scheduler).SelectMany(UrgenciesOf).ToDictionary();
        _ranks =
        [
            .. tasks
                .Select(RankOf)
                .Distinct()
                .OrderByDescending(rank => rank.IsInterrupt)
                .ThenByDescending(rank => rank.Urgency),
        ];

        // A task without a scheduler may be given to any of them.
        var used = tasks.ConvertAll(task => task.Allocation.Scheduler);
        var hasUnallocated = tasks.Exists(task => !task.Process.IsInterrupt && task.Allocation.Scheduler is null);
        foreach (
            var scheduler in used.Concat(hasUnallocated ? _schedulers.OfTasks : []).OfType<AmaltheaElement>().Distinct()
        )
            _schedulers.RemarkOn(scheduler);

        foreach (var task in tasks)
            _schedulers.RemarkOnParameters(task.Allocation);
        RemarkOnDeadlines();
        new AmaltheaRivalry(_remarks, _schedulers, RankOf, UsesDeadlines).RemarkOn(tasks);
    }

    public SchedulerSpec SchedulerOf(string host) =>
        new(UsesDeadlines(host) ? SchedulerKind.EarliestDeadline : SchedulerKind.Priority);

    /// <summary>
    /// The task's place in the order of urgency, counted from 1 so that a what-if can put a task before all. Interrupts
    /// come before tasks, and a task without a priority comes last.
    /// </summary>
    public int PriorityOf(AmaltheaTask task)
    {
        if (task.Host is { } host && UsesDeadlines(host))
            return Limits.DefaultPriority;

        var place = _ranks.IndexOf(RankOf(task)) + 1;
        if (place > LeastUrgent)
        {
            _remarks.Unmodelled(
                $"the priorities of {{0}}, as there are more than {LeastUrgent} different ones. They share the least.",
                task.Process.Element
            );
        }

        return Math.Min(place, LeastUrgent);
    }

    private AmaltheaRank RankOf(AmaltheaTask task) => new(task.Process.IsInterrupt, _urgencies[task.Name]);

    private string AlgorithmOf(AmaltheaTask task) => _schedulers.AlgorithmOf(task.Allocation.Scheduler);

    private bool UsesDeadlines(AmaltheaTask task) => AlgorithmOf(task) == AmaltheaSchedulers.EarliestDeadlineFirst;

    private bool UsesDeadlines(string host)
    {
        var ofHost = _tasks.FindAll(task => !task.Process.IsInterrupt && task.Cores.Exists(core => core.Host == host));
        return ofHost.Count > 0 && ofHost.TrueForAll(UsesDeadlines);
    }

    /// <summary>
    /// A monotonic algorithm makes the task with the shorter time the more urgent. Priorities that agree with it are
    /// kept, since they also order the tasks of equal times.
    /// </summary>
    private IEnumerable<KeyValuePair<string, decimal?>> UrgenciesOf(IEnumerable<AmaltheaTask> ofScheduler)
    {
        var tasks = ofScheduler.ToList();
        var given = tasks.ToDictionary(
            task => task.Name,
            task => _schedulers.PriorityOf(task.Process, task.Allocation)
        );
        if (AlgorithmOf(tasks[0]) is not (AmaltheaSchedulers.RateMonotonic or AmaltheaSchedulers.DeadlineMonotonic))
            return given;

        var derived = tasks.ToDictionary(task => task.Name, task => -(decimal?)MonotonicTimeOf(task));
        var contradicts = given.Keys.Any(task =>
            given.Keys.Any(other => derived[task] > derived[other] && given[task] <= given[other])
        );
        if (contradicts)
        {
            _remarks.Assumed(
                "the priorities under {0} contradict the scheduler's monotonic algorithm, so the algorithm decides.",
                tasks[0].Allocation.Scheduler!
            );
        }

        return contradicts || given.ContainsValue(null) ? derived : given;
    }

    /// <summary>The period or the deadline by which a monotonic algorithm ranks a task, if the task has one.</summary>
    private long? MonotonicTimeOf(AmaltheaTask task)
    {
        var settings = task.Specs[0].Settings;
        if (AlgorithmOf(task) == AmaltheaSchedulers.DeadlineMonotonic)
            return settings.Deadline;
        return settings.Period > 0 ? settings.Period : null;
    }

    private void RemarkOnDeadlines()
    {
        foreach (var task in _tasks.Where(UsesDeadlines))
        {
            if (task.Host is { } host && !UsesDeadlines(host))
            {
                _remarks.Unmodelled(
                    "the scheduling of {0} by deadline beside other schedulers of the ECU. Priorities stand in for it.",
                    task.Process.Element
                );
            }
            else if (task.Specs.Exists(spec => spec.Settings.Deadline is null))
            {
                _remarks.Unmodelled(
                    "the deadline by which EDF schedules {0}, which the model does not give. "
                        + "Each such task is the least urgent.",
                    task.Process.Element
                );
            }
        }
    }
}
