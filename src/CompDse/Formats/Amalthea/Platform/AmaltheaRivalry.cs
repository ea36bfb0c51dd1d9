namespace CompDse;

/// <summary>Names the rules that matter only between rivals, which are the processes that may use one core.</summary>
/// <param name="remarks">Receives the remarks.</param>
/// <param name="schedulers">The model's schedulers.</param>
/// <param name="rankOf">Gives the rank of a task.</param>
/// <param name="usesDeadlines">Tells whether a host schedules by deadlines.</param>
internal sealed class AmaltheaRivalry(
    AmaltheaRemarks remarks,
    AmaltheaSchedulers schedulers,
    Func<AmaltheaTask, AmaltheaRank> rankOf,
    Predicate<string> usesDeadlines
)
{
    private readonly HashSet<Conflict> _conflicts = [];

    public void RemarkOn(List<AmaltheaTask> tasks)
    {
        var tasksByCore = tasks
            .SelectMany(task => task.Cores, (task, core) => (Task: task, Core: core))
            .GroupBy(use => use.Core, use => use.Task);
        foreach (var rivals in tasksByCore.Where(rivals => rivals.Count() > 1))
            RemarkOnRivals([.. rivals], rivals.Key.Host);

        // A what-if or a search can make rivals of any tasks, and the model is not read again for it.
        foreach (var conflict in ConflictsAmong(tasks).Except(_conflicts))
        {
            remarks.Assumed(
                "if a what-if or a search brings other tasks to the same core, "
                    + $"the verdicts do not heed the {conflict.Subject} of {{0}}.",
                conflict.Process
            );
        }
    }

    private static bool IsInterrupt(AmaltheaTask task) => task.Process.IsInterrupt;

    private void RemarkOnRivals(List<AmaltheaTask> rivals, string host)
    {
        foreach (var conflict in ConflictsAmong(rivals))
        {
            _conflicts.Add(conflict);
            remarks.Unmodelled($"the {conflict.Subject} of {{0}}. {conflict.StandIn}", conflict.Process);
        }

        var interrupts = rivals.FindAll(IsInterrupt);
        var tasks = rivals.FindAll(task => !IsInterrupt(task));
        RemarkOnSchedulers(tasks);
        if (usesDeadlines(host))
        {
            Unmodelled(
                interrupts,
                "the precedence of the interrupts {0} under EDF. They are scheduled by their deadlines."
            );
            return;
        }

        RemarkOnMissingPriorities(interrupts);
        RemarkOnMissingPriorities(tasks);
        RemarkOnEqualPriorities(tasks);
    }

    /// <summary>The rules of preemption that a host's scheduler would not follow between these processes.</summary>
    private List<Conflict> ConflictsAmong(List<AmaltheaTask> rivals)
    {
        if (rivals.Count < 2)
            return [];

        var tasks = rivals.FindAll(task => !IsInterrupt(task));
        var interrupted = rivals.Exists(IsInterrupt) ? tasks.FindAll(task => !task.Process.IsPreemptive) : [];
        var cooperative = tasks.Where(task => task.Process.Element.Text("preemption") == "cooperative");
        var sliced = WithEquals(tasks.Where(task => AlgorithmOf(task) == AmaltheaSchedulers.RoundRobin));
        var grouped = tasks
            .GroupBy(GroupOf)
            .Where(group => group.Key is not null && group.DistinctBy(rankOf).Count() > 1)
            .SelectMany(group => group);
        return
        [
            .. Of(interrupted, "interrupts during the non-preemptive jobs", "An interrupt waits for the job's end."),
            .. Of(cooperative, "cooperative scheduling", "Each can be preempted at any time."),
            .. Of(sliced, "time slices", "Tasks of one priority do not preempt each other."),
            .. Of(grouped, "OSEK task groups", "The tasks of a group preempt each other."),
        ];

        static IEnumerable<Conflict> Of(IEnumerable<AmaltheaTask> affected, string subject, string standIn) =>
            affected.Select(task => new Conflict(task.Process.Element, subject, standIn));
    }

    private void RemarkOnSchedulers(List<AmaltheaTask> rivals)
    {
        if (rivals.Count < 2)
            return;

        var deciders = rivals
            .Select(task => task.Allocation.Scheduler)
            .OfType<AmaltheaElement>()
            .Select(schedulers.DeciderOf)
            .Distinct()
            .ToList();
        foreach (var scheduler in deciders.Count > 1 ? deciders : [])
            remarks.Unmodelled("how the schedulers {0} share a core. Their tasks compete for it directly.", scheduler);

        Assumed(
            rivals.Where(task => AlgorithmOf(task) == ""),
            "the model names no scheduling algorithm for {0}, so preemptive fixed priorities are assumed."
        );
    }

    /// <summary>
    /// A bound counts all work of equal priority, so it holds for any order of tasks that all lack one.
    /// </summary>
    private void RemarkOnMissingPriorities(List<AmaltheaTask> rivals)
    {
        var lacking = rivals.FindAll(task => rankOf(task).Urgency is null);
        if (lacking.Count < rivals.Count)
        {
            Unmodelled(
                lacking,
                "the priority of {0}, which the model does not give. Each such task is the least urgent."
            );
        }
        else if (lacking.Count > 1)
        {
            Assumed(
                lacking,
                "the model gives {0} no priority, so they are equally urgent. Set theirs with --priority."
            );
        }
    }

    private void RemarkOnEqualPriorities(List<AmaltheaTask> rivals)
    {
        var equals = WithEquals(rivals.Where(task => rankOf(task).Urgency is not null));
        Assumed(
            equals.Where(task => task.Process.ActivationLimit != 1),
            "if a job of {0} ends while its next job waits, that job goes before the other tasks of its priority, "
                + "even if they were activated earlier. The bounds hold for either order."
        );
    }

    /// <summary>The tasks whose rank another of them has too.</summary>
    private IEnumerable<AmaltheaTask> WithEquals(IEnumerable<AmaltheaTask> tasks) =>
        tasks.GroupBy(rankOf).Where(equals => equals.Count() > 1).SelectMany(equals => equals);

    private string AlgorithmOf(AmaltheaTask task) => schedulers.AlgorithmOf(task.Allocation.Scheduler);

    private string? GroupOf(AmaltheaTask task)
    {
        var group = schedulers.ParameterOf(task.Allocation, "taskGroup")
            ?? task.Process.Element.Property("osekTaskGroup");
        return group?.Text("value") is { } number and not "0" ? number : null;
    }

    private void Unmodelled(IEnumerable<AmaltheaTask> tasks, string template)
    {
        foreach (var task in tasks)
            remarks.Unmodelled(template, task.Process.Element);
    }

    private void Assumed(IEnumerable<AmaltheaTask> tasks, string template)
    {
        foreach (var task in tasks)
            remarks.Assumed(template, task.Process.Element);
    }

    /// <summary>A rule of a process that is not followed, and the sentence that says what happens instead.</summary>
    private sealed record Conflict(AmaltheaElement Process, string Subject, string StandIn);
}
