namespace CompDse;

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
    private readonly List<(bool IsInterrupt, decimal? Urgency)> _ranks;

    public AmaltheaScheduling(AmaltheaDocument document, List<AmaltheaTask> tasks)
    {
        _remarks = document.Remarks;
        _schedulers = new(document);
        _tasks = tasks;
        _urgencies = tasks.GroupBy(task => task.Allocation.Scheduler).SelectMany(UrgenciesOf).ToDictionary();
        _ranks = [.. tasks.Select(RankOf).Distinct().OrderDescending()];

        foreach (var scheduler in tasks.Select(task => task.Allocation.Scheduler).OfType<AmaltheaElement>().Distinct())
            _schedulers.RemarkOn(scheduler);

        var tasksByCore = tasks
            .SelectMany(task => task.Cores, (task, core) => (Task: task, Core: core))
            .GroupBy(use => use.Core, use => use.Task);
        foreach (var rivals in tasksByCore.Where(rivals => rivals.Count() > 1))
            RemarkOnRivals([.. rivals], UsesDeadlines(rivals.Key.Host));
        foreach (var task in tasks.Where(task => UsesDeadlines(task) && task.Host is { } host && !UsesDeadlines(host)))
        {
            _remarks.Unmodelled(
                "the scheduling of {0} by deadline beside other schedulers of the ECU. Priorities stand in for it.",
                task.Process.Element
            );
        }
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

    private (bool IsInterrupt, decimal? Urgency) RankOf(AmaltheaTask task) =>
        (task.Process.IsInterrupt, _urgencies[task.Name]);

    private string AlgorithmOf(AmaltheaTask task) => _schedulers.AlgorithmOf(task.Allocation.Scheduler);

    private bool UsesDeadlines(AmaltheaTask task) => AlgorithmOf(task) == AmaltheaSchedulers.EarliestDeadlineFirst;

    private bool UsesDeadlines(string host)
    {
        var ofHost = _tasks.FindAll(task => !task.Process.IsInterrupt && task.Cores.Exists(core => core.Host == host));
        return ofHost.Count > 0 && ofHost.TrueForAll(UsesDeadlines);
    }

    /// <summary>
    /// A monotonic algorithm makes the task with the shorter time the more urgent, unless all have priorities.
    /// </summary>
    private IEnumerable<KeyValuePair<string, decimal?>> UrgenciesOf(IEnumerable<AmaltheaTask> ofScheduler)
    {
        var tasks = ofScheduler.ToList();
        var given = tasks.ToDictionary(
            task => task.Name,
            task => _schedulers.PriorityOf(task.Process, task.Allocation)
        );
        if (!given.ContainsValue(null))
            return given;

        return AlgorithmOf(tasks[0]) switch
        {
            AmaltheaSchedulers.RateMonotonic => ByTime(settings => settings.Period > 0 ? settings.Period : null),
            AmaltheaSchedulers.DeadlineMonotonic => ByTime(settings => settings.Deadline),
            _ => given,
        };

        Dictionary<string, decimal?> ByTime(Func<TaskSettings, long?> timeOf) =>
            tasks.ToDictionary(task => task.Name, task => -(decimal?)timeOf(task.Specs[0].Settings));
    }

    /// <summary>Checks the processes that may use one core.</summary>
    private void RemarkOnRivals(List<AmaltheaTask> rivals, bool usesDeadlines)
    {
        var interrupts = rivals.FindAll(task => task.Process.IsInterrupt);
        var tasks = rivals.FindAll(task => !task.Process.IsInterrupt);
        var deciders = tasks
            .Select(task => task.Allocation.Scheduler)
            .OfType<AmaltheaElement>()
            .Select(_schedulers.DeciderOf)
            .Distinct()
            .ToList();
        foreach (var scheduler in deciders.Count > 1 ? deciders : [])
            _remarks.Unmodelled("how the schedulers {0} share a core. Their tasks compete for it directly.", scheduler);

        if (usesDeadlines)
        {
            Unmodelled(
                interrupts,
                "the precedence of the interrupts {0} under EDF. They are scheduled by their deadlines."
            );
            return;
        }

        RemarkOnMissingPriorities(interrupts);
        RemarkOnMissingPriorities(tasks);
        if (interrupts.Count > 0)
        {
            Unmodelled(
                tasks.Where(task => !task.Process.IsPreemptive),
                "the interrupts during the non-preemptive jobs of {0}. An interrupt waits for the job's end."
            );
        }

        var cooperative = tasks.FindAll(task => task.Process.Element.Text("preemption") == "cooperative");
        Unmodelled(cooperative, "the cooperative scheduling of {0}. Each can be preempted at any time.");

        var sliced = tasks.Where(task => AlgorithmOf(task) == AmaltheaSchedulers.RoundRobin).GroupBy(RankOf);
        Unmodelled(
            sliced.Where(equals => equals.Count() > 1).SelectMany(equals => equals),
            "the time slices of {0}. Tasks of one priority do not preempt each other."
        );

        var groups = tasks
            .GroupBy(GroupOf)
            .Where(group => group.Key is not null && group.DistinctBy(RankOf).Count() > 1);
        Unmodelled(
            groups.SelectMany(group => group),
            "the OSEK task groups of {0}. The tasks of a group preempt each other."
        );
    }

    private string? GroupOf(AmaltheaTask task)
    {
        var group = _schedulers.ParameterOf(task.Allocation, "taskGroup")
            ?? task.Process.Element.Property("osekTaskGroup");
        return group?.Text("value") is { } number and not "0" ? number : null;
    }

    /// <summary>
    /// A bound counts all work of equal priority, so it holds for any order of tasks that all lack one.
    /// </summary>
    private void RemarkOnMissingPriorities(List<AmaltheaTask> rivals)
    {
        var lacking = rivals.FindAll(task => _urgencies[task.Name] is null);
        if (lacking.Count < rivals.Count)
        {
            Unmodelled(
                lacking,
                "the priority of {0}, which the model does not give. Each such task is the least urgent."
            );
            return;
        }

        foreach (var task in lacking.Count > 1 ? lacking : [])
        {
            _remarks.Assumed(
                "the model gives {0} no priority, so they are equally urgent. Set theirs with --priority.",
                task.Process.Element
            );
        }
    }

    private void Unmodelled(IEnumerable<AmaltheaTask> tasks, string template)
    {
        foreach (var task in tasks)
            _remarks.Unmodelled(template, task.Process.Element);
    }
}
