namespace CompDse;

/// <summary>Joins the releases, the body, the deadline and the cores of each process.</summary>
internal sealed class AmaltheaTaskBuilder
{
    private readonly AmaltheaRemarks _remarks;
    private readonly AmaltheaHardware _hardware;
    private readonly AmaltheaRequirements _requirements;
    private readonly AmaltheaSchedulers _schedulers;
    private readonly AmaltheaAllocations _allocations;
    private readonly AmaltheaTopics _topics;
    private readonly AmaltheaBodies _bodies;
    private readonly AmaltheaNames _names = new();

    public AmaltheaTaskBuilder(
        AmaltheaDocument document,
        AmaltheaHardware hardware,
        AmaltheaRequirements requirements,
        List<AmaltheaProcess> processes
    )
    {
        _remarks = document.Remarks;
        _hardware = hardware;
        _requirements = requirements;
        _schedulers = new(document);
        _allocations = new(document, hardware);
        _topics = new(_remarks, processes);
        _bodies = new(_remarks, new(document, hardware), _topics);
        foreach (var process in processes)
            _names.Claim(process.Name);
    }

    public AmaltheaTask Build(AmaltheaProcess process)
    {
        var allocation = _allocations.Of(process);
        var body = _bodies.Of(process, allocation.Cores);
        var deadline = DeadlineOf(process, allocation);
        var specs = ReleasesOf(process).ConvertAll(task => Complete(task, process, body, deadline));
        if (specs.Count > 1)
        {
            var waits = body.Events.Exists(next => next.Waits);
            if (waits || process.ActivationLimit is not null)
            {
                _remarks.Unmodelled(
                    "that all stimuli of {0} share one activation limit and their events. Each has its own.",
                    process.Element
                );
            }
        }

        return new(process, allocation, body, specs, CoresOf(process, allocation, body));
    }

    private List<TaskSpec> ReleasesOf(AmaltheaProcess process)
    {
        var releases = new AmaltheaReleases(_remarks, process);
        var tasks = process.Stimuli.Where(AmaltheaReleases.IsClock).SelectMany(releases.Of).ToList();
        if (_topics.TriggerOf(process) is { } trigger)
            tasks.Add(new(process.Name, process.Name, ReleaseKind.Triggered) { Triggers = [trigger] });
        return [tasks[0], .. tasks.Skip(1).Select(task => task with { Name = _names.Claim(process.Name) })];
    }

    /// <summary>From version 2.0 on, an allocation to EDF has the deadline by which the task is scheduled.</summary>
    private long? DeadlineOf(AmaltheaProcess process, AmaltheaAllocation allocation)
    {
        var required = _requirements.DeadlineOf(process);
        var scheduled = _schedulers.ParameterOf(allocation, "deadline")?.AsTime();
        if (scheduled is not > 0)
            return required;

        if (required is not null && required != scheduled)
        {
            _remarks.Unmodelled(
                "the scheduling of {0} by another deadline than the required one, which counts for both.",
                process.Element
            );
        }

        return required ?? scheduled;
    }

    private TaskSpec Complete(TaskSpec task, AmaltheaProcess process, AmaltheaBody body, long? deadline)
    {
        var hasWindow =
            task.Release == ReleaseKind.Periodic && (deadline ?? task.Settings.Period) == task.Settings.Period;
        if (body.IsTimed && !hasWindow)
        {
            _remarks.Unmodelled(
                "the timed accesses of {0}, which need a period that is also the deadline. They are direct.",
                process.Element
            );
        }

        var settings = task.Settings with
        {
            GivenDeadline = deadline,
            ActivationLimit = (task.IsClocked ? process.ActivationLimit : null) ?? TaskSettings.Unlimited,
            IsPreemptive = process.IsPreemptive,
            Communication = body.IsTimed && hasWindow ? Communication.LogicalExecutionTime : Communication.Direct,
        };
        return task with { Settings = settings, Body = [.. body.Events] };
    }

    /// <summary>A process without an allocation may use all cores that can run it, and a GPU only if it must.</summary>
    private List<AmaltheaCore> CoresOf(AmaltheaProcess process, AmaltheaAllocation allocation, AmaltheaBody body)
    {
        var isAllocated = allocation.Cores.Count > 0;
        var candidates = isAllocated ? allocation.Cores : _hardware.Cores;
        var able = candidates.FindAll(core =>
            body.Events.TrueForAll(next => next.Work is null || next.Work.SamplerOn(core.Kind) is not null)
        );
        if (able.Count == 0)
        {
            throw process.Element.Error(
                $"none of the processing units of '{process.Name}' has ticks for all its runnables. Give the ticks defaults."
            );
        }

        if (isAllocated)
            return able;

        if (_hardware.Cores.Count > 1)
        {
            _remarks.Assumed(
                "the model gives {0} no processing unit. Each such task may use any core of its host, "
                    + "and 'compdse search' finds a mapping.",
                process.Element
            );
        }

        return able.Exists(core => !core.IsAccelerator) ? able.FindAll(core => !core.IsAccelerator) : able;
    }
}
