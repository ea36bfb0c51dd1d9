namespace CompDse;

/// <summary>Where and how a process is scheduled.</summary>
/// <param name="Element">The allocation, or null if the mapping model has none for the process.</param>
/// <param name="Scheduler">The scheduler or interrupt controller, if it is known.</param>
/// <param name="Cores">The cores that it may use, all of one host. It is empty if the model leaves them open.</param>
internal sealed record AmaltheaAllocation(
    AmaltheaElement? Element,
    AmaltheaElement? Scheduler,
    List<AmaltheaCore> Cores
);

/// <summary>
/// Reads the mapping model. A task runs on those cores of its scheduler for which it has an affinity.
/// </summary>
internal sealed class AmaltheaAllocations(AmaltheaDocument document, AmaltheaHardware hardware)
{
    private readonly ILookup<AmaltheaElement?, AmaltheaElement> _bySubject = SubjectsOf(document);

    public AmaltheaAllocation Of(AmaltheaProcess process)
    {
        var allocations = _bySubject[process.Element].ToList();
        if (allocations.Count > 1)
        {
            throw allocations[1]
                .Error($"'{process.Name}' is allocated here and at {allocations[0].Location}. Remove one allocation.");
        }

        var allocation = allocations.FirstOrDefault();
        var named = allocation is null
            ? null
            : document.Target(allocation, process.IsInterrupt ? "controller" : "scheduler");
        var scheduler = named ?? OnlySchedulerFor(process);
        var affinity = allocation is null ? [] : hardware.CoresIn(allocation, "affinity");
        var cores = Intersection(ResponsibilityOf(scheduler), affinity, process, allocation);
        if (cores.Exists(core => core.Host != cores[0].Host))
        {
            document.Remarks.Unmodelled(
                "the moves of {0} between ECUs. Each task stays on the first of its ECUs.",
                process.Element
            );
            cores = cores.FindAll(core => core.Host == cores[0].Host);
        }

        return new(allocation, scheduler, cores);
    }

    private static ILookup<AmaltheaElement?, AmaltheaElement> SubjectsOf(AmaltheaDocument document) =>
        document
            .Sections("mappingModel")
            .SelectMany(section => section.Children)
            .ToLookup(allocation =>
                allocation.Role switch
                {
                    "taskAllocation" => document.Target(allocation, "task"),
                    "isrAllocation" => document.Target(allocation, "isr"),
                    "schedulerAllocation" => document.Target(allocation, "scheduler"),
                    _ => null,
                }
            );

    private AmaltheaElement? OnlySchedulerFor(AmaltheaProcess process)
    {
        var role = process.IsInterrupt ? "interruptControllers" : "taskSchedulers";
        var schedulers = document
            .All("osModel", "operatingSystems")
            .SelectMany(system => system.All(role))
            .Take(2)
            .ToList();
        return schedulers.Count == 1 ? schedulers[0] : null;
    }

    /// <summary>A scheduler without cores of its own has those of its parent.</summary>
    private List<AmaltheaCore> ResponsibilityOf(AmaltheaElement? scheduler)
    {
        var visited = new HashSet<AmaltheaElement>();
        while (scheduler is not null && visited.Add(scheduler))
        {
            var cores = _bySubject[scheduler]
                .SelectMany(allocation => hardware.CoresIn(allocation, "responsibility"))
                .Distinct()
                .ToList();
            if (cores.Count > 0)
                return cores;

            scheduler = scheduler.One("parentAssociation") is { } association
                ? document.Target(association, "parent")
                : null;
        }

        return [];
    }

    private List<AmaltheaCore> Intersection(
        List<AmaltheaCore> responsibility,
        List<AmaltheaCore> affinity,
        AmaltheaProcess process,
        AmaltheaElement? allocation
    )
    {
        if (responsibility.Count == 0 || affinity.Count == 0)
            return [.. responsibility, .. affinity];

        var common = responsibility.FindAll(affinity.Contains);
        if (common.Count > 0)
            return common;

        document.Remarks.Unmodelled(
            "the affinity of {0}, which has no core of the task's scheduler. "
                + "Each such task may use all cores of its scheduler.",
            process.Name,
            allocation!.Location
        );
        return responsibility;
    }
}
