namespace CompDse;

/// <summary>
/// Adds the cores to a search for a mapping. Under a real-time scheduler a task usually stays on one core, and most
/// bounds need it to. So there the core is as much a part of a mapping as the host.
/// </summary>
internal static class CoreChoices
{
    /// <summary>Adds an axis of hosts for each process, and an axis of cores for each that runs tasks.</summary>
    public static Experiment VaryHostsAndCores(Experiment experiment)
    {
        var design = experiment.Base;
        var axes = AffinitiesByProcess(experiment);
        var hasOnlyCores =
            axes.Count > 0
            && design.Platform.Hosts.Count == 1
            && design.Workload.Processes.All(process => design.HostOf(process) is not null);
        if (!hasOnlyCores)
            experiment = experiment.VaryMapping();
        foreach (var (process, affinities) in axes)
            experiment = experiment.Vary(process.Affinity, affinities);
        return experiment;
    }

    private static List<(Process Process, List<CoreSet> Affinities)> AffinitiesByProcess(Experiment experiment)
    {
        var design = experiment.Base;
        var hosts = design
            .Platform.HostSpecs.Where(host =>
                host.Scheduler.Kind is SchedulerKind.Priority or SchedulerKind.EarliestDeadline && host.Cores.Length > 1
            )
            .ToList();
        List<(Process, List<CoreSet>)> axes = [];
        foreach (
            var tasks in design
                .Workload.TaskSet.Tasks.Where(task => task.Release != ReleaseKind.Timer)
                .GroupBy(task => task.Process)
        )
        {
            var process = Process.Named(tasks.Key);
            var index = design.Workload.IndexOf(process);
            var isPinned = experiment.Axes.Any(axis => axis.Name == process.Affinity.Name);
            if (isPinned || design.WorkersOf(index) > 1)
                continue;

            var cores = hosts.SelectMany(host => CoresFor(tasks, host)).Distinct().Order();
            var affinities = cores.Select(core => CoreSet.Of(core)).Union([design.SettingsOf(index).Affinity]).ToList();
            if (affinities.Count > 1)
                axes.Add((process, affinities));
        }

        return axes;
    }

    /// <summary>The cores of a host that can do all computations of some tasks.</summary>
    private static IEnumerable<int> CoresFor(IEnumerable<TaskSpec> tasks, HostSpec host)
    {
        var computations = tasks
            .SelectMany(task => task.Body)
            .Where(next => next.Kind == BodyEventKind.Compute)
            .ToList();
        return Enumerable
            .Range(0, Math.Min(host.Cores.Length, Limits.ProcessorsWithKinds))
            .Where(core => computations.TrueForAll(next => next.Work!.SamplerOn(host.KindOf(core)) is not null));
    }
}
