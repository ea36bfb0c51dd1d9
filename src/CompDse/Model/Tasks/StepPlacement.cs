namespace CompDse;

/// <summary>
/// Where the steps of a task can run on a host. A host's processors are its cores and then its accelerators, and a set
/// of them is a mask with one bit for each, or 0 for all.
/// </summary>
internal static class StepPlacement
{
    /// <summary>The processors on which a replayed process may run: the cores that its affinity allows.</summary>
    public static ulong OfProcess(HostSpec host, CoreSet affinity)
    {
        if (affinity.Mask != 0 || host.Accelerators.IsEmpty)
            return affinity.Mask;

        return (1UL << host.Cores.Length) - 1;
    }

    /// <summary>The processors that can run a step of a task, given the affinity of the task's process.</summary>
    /// <exception cref="CompDseException">No processor of the host can run the step.</exception>
    public static ulong OfStep(TaskNode task, JobStep step, HostSpec host, CoreSet affinity)
    {
        var runsOnAnyCore = step.Accelerator is null && (step.Work is null || step.Work.OnAnyCore is not null);
        if (runsOnAnyCore)
            return OfProcess(host, affinity);

        var mask = 0UL;
        var processors = host.HasKinds ? host.ProcessorCount : 0;
        for (var processor = 0; processor < processors; processor++)
        {
            if (CanRun(step, host, processor, affinity))
                mask |= 1UL << processor;
        }

        return mask != 0 ? mask : throw NoProcessor(task, step, host, affinity);
    }

    private static bool CanRun(JobStep step, HostSpec host, int processor, CoreSet affinity)
    {
        var kind = host.KindOf(processor);
        if (step.Work!.SamplerOn(kind) is null)
            return false;
        if (processor >= host.Cores.Length)
            return step.Accelerator == kind;

        var isAllowed = affinity.Mask == 0 || ((affinity.Mask >> processor) & 1) != 0;
        return step.Accelerator is null && isAllowed;
    }

    private static CompDseException NoProcessor(TaskNode task, JobStep step, HostSpec host, CoreSet affinity)
    {
        if (step.Accelerator is { } accelerator)
        {
            return new(
                ErrorCode.NoCoreForTask,
                $"'{task.Name}' hands work to an accelerator '{accelerator}', but its host '{host.Name}' has none that can do it. "
                    + "Give the host one with WithAccelerator, or map the task to another host."
            );
        }

        var kinds = string.Join(" or ", step.Work!.ByKind.Keys.Select(kind => $"'{kind}'"));
        var within = affinity.Mask == 0 ? "" : $" within its affinity {affinity}";
        return new(
            ErrorCode.NoCoreForTask,
            $"'{task.Name}' runs only on cores of the kind {kinds}, but its host '{host.Name}' has none{within}. "
                + "Give the host such a core, give the task work for another kind, or map it to another host."
        );
    }
}
