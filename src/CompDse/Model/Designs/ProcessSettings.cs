namespace CompDse;

/// <summary>What a design says of one process beside its host.</summary>
/// <param name="Work">The factor by which the process's cycles are scaled.</param>
/// <param name="Priority">The process's urgency under the priority scheduler.</param>
/// <param name="Nice">The process's nice value under the fair scheduler.</param>
/// <param name="Affinity">The cores on which the process may run.</param>
internal readonly record struct ProcessSettings(double Work, int Priority, int Nice = 0, CoreSet Affinity = default)
{
    public static ProcessSettings Default => new(Work: 1, Limits.DefaultPriority);

    /// <summary>The settings of a process before a design changes them. Its tasks may give it a priority.</summary>
    public static ProcessSettings Of(Process process, Workload workload) =>
        new(Work: 1, workload.TaskSet.PriorityOf(process.Name) ?? Limits.DefaultPriority);
}
