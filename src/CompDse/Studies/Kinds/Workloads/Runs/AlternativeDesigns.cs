namespace CompDse;

/// <summary>A design with something else in place of what its model assumes.</summary>
/// <param name="Description">What differs, as a noun for a warning.</param>
/// <param name="Design">The changed design.</param>
internal sealed record Alternative(string Description, Design Design);

/// <summary>The designs that may be as true as a given one, for all that its recordings can tell.</summary>
internal static class AlternativeDesigns
{
    /// <summary>
    /// The share by which all runs' cycles may be off together, which their spread cannot show. Recordings are meant to
    /// slow a program by less than this, and what they add stays in the cycles. docs/ranges.md has the reasons.
    /// </summary>
    private const double WorkAllowance = 0.05;

    /// <summary>The most packing, in slices, that a derivation ever fits.</summary>
    private const int MostPackedSlices = 2;

    public static IEnumerable<Alternative> ToTracedWork(Design design) =>
        [
            new("a little less work", WithWork(design, 1 - WorkAllowance)),
            new("a little more work", WithWork(design, 1 + WorkAllowance)),
        ];

    public static IEnumerable<Alternative> ToAssumptions(Design design) =>
        [.. OfBalancing(design), .. OfOrder(design), .. OfStartUp(design)];

    private static Design WithWork(Design design, double factor) =>
        design.Workload.Processes.Aggregate(design, (changed, process) =>
            changed.Change(process, settings => settings with { Work = settings.Work * factor })
        );

    /// <summary>
    /// The two extremes of balancing, on the hosts for whose number of cores no recording has fitted it.
    /// </summary>
    private static IEnumerable<Alternative> OfBalancing(Design design)
    {
        var traced = design.Workload.AsTraced!.Platform;
        var hosts = design.HostsInUse().Where(host => HasAssumedBalancing(host, traced)).ToList();
        if (hosts.Count == 0)
            return [];

        return
        [
            new("eager balancing", Balanced(slices: 0, pulls: true)),
            new("lazy balancing", Balanced(MostPackedSlices, pulls: false)),
        ];

        Design Balanced(int slices, bool pulls) => hosts.Aggregate(design, (changed, spec) =>
            {
                var host = new Host(spec);
                var packing = new Duration(slices * spec.Scheduler.Spec.Slice);
                return changed
                    .With(host.Packing, packing)
                    .With(host.PullsWhenIdle, pulls)
                    .With(host.HotTime, Duration.Zero);
            });
    }

    /// <summary>
    /// Inferred tasks keep their traced start under every design. Under another design the start-up may take twice as
    /// long, and the run then ends that much later.
    /// </summary>
    private static IEnumerable<Alternative> OfStartUp(Design design)
    {
        var tasks = design.Workload.Origin.TaskSet.Tasks.Where(task => task.IsIn(design.Mode));
        var starts = tasks
            .Where(task => task.Release == ReleaseKind.Periodic)
            .Select(task => task.Settings.Offset)
            .ToList();
        if (starts.Count == 0 || design.Timing.RunDuration is not null || !TraceAssumptions.DiffersFromTrace(design))
            yield break;

        var longer = new Duration((design.GivenOrTracedDuration ?? 0) + starts.Max());
        yield return new("a longer start-up", design.With(Design.RunDuration, longer));
    }

    /// <summary>Balancing that the design itself has set is no assumption.</summary>
    private static bool HasAssumedBalancing(HostSpec host, Platform traced)
    {
        if (host.Scheduler.Kind != SchedulerKind.Fair || host.Cores.Length == 1)
            return false;

        var asTraced = traced.HostSpecs.FirstOrDefault(spec =>
            spec.Name == host.Name && spec.Scheduler.Kind == SchedulerKind.Fair
        );
        var given = asTraced?.Scheduler.Spec ?? SchedulerSpec.Fair;
        var scheduler = host.Scheduler.Spec;
        var isSet = scheduler.Packing != given.Packing || scheduler.PullsWhenIdle != given.PullsWhenIdle;
        return !isSet && asTraced?.Cores.Length != host.Cores.Length;
    }

    /// <summary>
    /// The other order for the processes that took messages as they came, unless the design has chosen their order.
    /// </summary>
    private static IEnumerable<Alternative> OfOrder(Design design)
    {
        if (!TraceAssumptions.DiffersFromTrace(design))
            yield break;

        var open = design.Workload.Origin.Trace!.Outline.Processes.Where(entry =>
            entry.TakesAsTheyCome && entry.IsRelaxed == IsRelaxed(entry)
        );
        foreach (var processes in open.GroupBy(entry => entry.IsRelaxed, entry => Process.Named(entry.Name)))
        {
            var order = processes.Key ? ReadOrder.Traced : ReadOrder.Relaxed;
            var changed = processes.Aggregate(design, (soFar, process) => soFar.Order(process, order));
            yield return new($"the {(processes.Key ? "traced" : "relaxed")} order of reads", changed);
        }

        bool IsRelaxed(ProcessEntry entry) =>
            design.Relaxed.Indices.Contains(design.Workload.IndexOf(Process.Named(entry.Name)));
    }
}
