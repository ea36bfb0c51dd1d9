namespace CompDse;

/// <summary>
/// Reads schedulers and their parameters. Up to version 1.2 an algorithm is a class and a parameter an attribute. Later
/// versions refer to definitions by their names.
/// </summary>
internal sealed class AmaltheaSchedulers(AmaltheaDocument document)
{
    public const string EarliestDeadlineFirst = "EarliestDeadlineFirst";
    public const string RateMonotonic = "RateMonotonic";
    public const string DeadlineMonotonic = "DeadlineMonotonic";
    public const string RoundRobin = "PriorityBasedRoundRobin";

    private static readonly string[] ModelledAlgorithms =
    [
        "",
        "OSEK",
        "FixedPriorityPreemptive",
        "PriorityBased",
        RateMonotonic,
        DeadlineMonotonic,
        EarliestDeadlineFirst,
        RoundRobin,
    ];

    private static readonly string[] ModelledParameters = ["priority", "deadline", "taskGroup"];

    /// <summary>All schedulers of tasks.</summary>
    public IEnumerable<AmaltheaElement> OfTasks =>
        document.All("osModel", "operatingSystems").SelectMany(system => system.All("taskSchedulers"));

    /// <summary>The algorithm that decides for a scheduler, or "" if the model names none.</summary>
    public string AlgorithmOf(AmaltheaElement? scheduler) =>
        scheduler is null ? "" : OwnAlgorithmOf(DeciderOf(scheduler));

    /// <summary>A group only passes its tasks on to its parent.</summary>
    public AmaltheaElement DeciderOf(AmaltheaElement scheduler)
    {
        var isGroup = OwnAlgorithmOf(scheduler).StartsWith("Grouping", StringComparison.Ordinal);
        var parent =
            isGroup && scheduler.One("parentAssociation") is { } association
                ? document.Target(association, "parent")
                : null;
        return parent ?? scheduler;
    }

    /// <summary>The value of a parameter of an allocation, from version 2.0 on.</summary>
    public AmaltheaElement? ParameterOf(AmaltheaAllocation allocation, string name)
    {
        var given = allocation
            .Element?.All("schedulingParameters")
            .FirstOrDefault(parameter => document.Target(parameter, "key")?.Name == name);
        if (given is not null)
            return given.One("value");

        var definition = allocation.Scheduler is { } scheduler ? document.Target(scheduler, "definition") : null;
        var parameters = definition is null ? [] : document.Targets(definition, "processParameters");
        return parameters.Find(parameter => parameter.Name == name)?.One("defaultValue");
    }

    /// <summary>
    /// The priority of a process, of which a larger one is more urgent, or null if the model gives none.
    /// </summary>
    public decimal? PriorityOf(AmaltheaProcess process, AmaltheaAllocation allocation)
    {
        var asAttribute = allocation.Element?.Number("priority")
            ?? allocation.Element?.One("schedulingParameters")?.Number("priority");
        if (asAttribute is not null)
            return asAttribute;
        if (ParameterOf(allocation, "priority") is { } parameter)
            return parameter.Number("value") ?? 0;

        // APP4MC's migration moves the priority of a task of an early version into a custom property.
        var property = allocation.Element?.Property("priority") ?? process.Element.Property("priority");
        if (!Numeral.TryNumber(property?.Text("value") ?? "", out var priority))
            return null;

        document.Remarks.Assumed(
            "no allocation gives {0} a priority, so the custom property 'priority' is used.",
            process.Element
        );
        return priority;
    }

    /// <summary>Names what a scheduler and its operating system do that a host's scheduler does not.</summary>
    public void RemarkOn(AmaltheaElement scheduler)
    {
        var remarks = document.Remarks;
        var decider = DeciderOf(scheduler);
        var algorithm = OwnAlgorithmOf(decider);
        if (!ModelledAlgorithms.Contains(algorithm))
        {
            remarks.Unmodelled(
                $"the algorithm '{algorithm}' of {{0}}. Preemptive fixed priorities stand in for it.",
                decider
            );
        }

        var hasBudget = scheduler.One("parentAssociation")?.Children.Any(child => child.HasValueAboveZero()) ?? false;
        if (hasBudget || decider.One("parentAssociation") is not null)
        {
            remarks.Unmodelled(
                "the budgets and the rank of the child schedulers {0}. Their tasks compete for the cores directly.",
                scheduler
            );
        }

        if (decider.One("computationItems") is not null)
        {
            remarks.Unmodelled(
                "the work of the schedulers {0} themselves. A what-if can give a host a context switch.",
                decider
            );
        }

        var system = scheduler.Parent!;
        if (document.Target(system, "overhead") is { } overhead && overhead.HasValueAboveZero())
            remarks.Unmodelled("the overheads {0} of the operating system. Its services take no time.", overhead);
        if (system.One("osDataConsistency")?.Text("mode") is "automaticProtection" or "customProtection")
            remarks.Unmodelled("the copies and locks by which {0} keeps data consistent. They take no time.", system);
    }

    /// <summary>
    /// Names the further parameters of an allocation and its scheduler, such as a budget or a preemption threshold.
    /// </summary>
    public void RemarkOnParameters(AmaltheaAllocation allocation)
    {
        // The remark on an algorithm or on time slices covers their parameters.
        var algorithm = AlgorithmOf(allocation.Scheduler);
        if (algorithm == RoundRobin || !ModelledAlgorithms.Contains(algorithm))
            return;

        foreach (var owner in new[] { allocation.Element, allocation.Scheduler }.OfType<AmaltheaElement>())
        {
            foreach (var name in OtherParametersOf(owner))
            {
                document.Remarks.Unmodelled(
                    "the scheduling parameters {0}. They have no effect.",
                    name,
                    owner.Location
                );
            }
        }
    }

    private IEnumerable<string> OtherParametersOf(AmaltheaElement owner)
    {
        var parameters = owner.All("schedulingParameters").ToList();
        var defined = parameters.Select(parameter => document.Target(parameter, "key")?.Name);

        // Up to version 1.2, the budgets are elements of their own, and any other parameter is an extension.
        var budgets = parameters
            .SelectMany(parameter => parameter.Children)
            .Where(child => child.Role != "value" && child.HasValueAboveZero())
            .Select(child => child.Role);
        var extensions = owner.All("parameterExtensions").Select(extension => extension.Text("key"));
        return defined.Except(ModelledParameters).Concat(budgets).Concat(extensions).OfType<string>();
    }

    private string OwnAlgorithmOf(AmaltheaElement scheduler) =>
        scheduler.One("schedulingAlgorithm")?.Type ?? document.Target(scheduler, "definition")?.Name ?? "";
}
