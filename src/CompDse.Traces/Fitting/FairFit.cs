namespace CompDse.Traces;

/// <summary>
/// Fits the settings of <c>fair</c> that a trace does not show directly. It simulates the traced design with a few
/// values of each setting, and keeps the values that best reproduce the makespan and every process's time in the run
/// queue.
/// </summary>
/// <param name="model">The model with default settings.</param>
/// <param name="hosts">The names of the hosts to fit.</param>
internal sealed class FairFit(Model model, IReadOnlySet<string> hosts)
{
    /// <summary>
    /// A default stays unless another value brings the error below this share, which chance alone would not do.
    /// </summary>
    private const double RequiredErrorShare = 0.85;

    /// <summary>The picoseconds of Linux's <c>sched_migration_cost</c>.</summary>
    private const long UsualHotTime = 500_000_000;

    /// <summary>
    /// The slices to try, in picoseconds. Linux has 0.7 ms, times one more than the logarithm of its number of cores up
    /// to eight.
    /// </summary>
    private static readonly long[] Slices = [700_000_000, 1_400_000_000, 2_100_000_000, 2_800_000_000];

    /// <summary>The values of <see cref="SchedulerSpec.Packing"/> to try, as multiples of the slice.</summary>
    private static readonly double[] PackingsInSlices = [0, 0.25, 0.5, 1, 2];

    /// <summary>
    /// The slightest change can change every later decision, so each trial is the mean of a few runs, whose ticks are
    /// scaled by these factors.
    /// </summary>
    private static readonly double[] TickFactors = [0.97, 1, 1.03];

    private readonly Simulator _simulator = new();

    /// <summary>The best settings so far, by the name of the host.</summary>
    private readonly Dictionary<string, SchedulerSpec> _fitted = model
        .Outline.Hosts.Where(host => hosts.Contains(host.Name))
        .ToDictionary(host => host.Name, host => host.Scheduler);

    /// <summary>Gives the settings that one trial has in place of the best settings so far.</summary>
    private delegate SchedulerSpec Change(SchedulerSpec settings);

    public Model Fit()
    {
        if (_fitted.Count == 0)
            return model;

        var fittedHosts = model.Outline.Hosts.Where(host => _fitted.ContainsKey(host.Name));
        var multiCore = fittedHosts.Where(host => host.CoreHertz.Length > 1).Select(host => host.Name).ToList();
        var singleCore = _fitted.Keys.Except(multiCore).ToList();

        // A host with little contention says nothing of its kernel, which is most likely that of the others. So all
        // hosts get one slice and one rule for the lag, which are judged on the hosts with one core if there are any.
        KeepBest(
            [KeepLag],
            changedHosts: [.. _fitted.Keys],
            judgedHosts: singleCore.Count > 0 ? singleCore : multiCore
        );
        if (singleCore.Count > 0)
            KeepBest(SliceChanges(), changedHosts: [.. _fitted.Keys], judgedHosts: singleCore);
        foreach (var host in multiCore)
            KeepBest(BalancingChanges(), changedHosts: [host], judgedHosts: [host]);
        if (singleCore.Count == 0)
            KeepBest(SliceChanges(), changedHosts: multiCore, judgedHosts: multiCore);

        return model.Amended(SetFittedSchedulers);
    }

    private static IEnumerable<Change> SliceChanges()
    {
        foreach (var slice in Slices)
            yield return settings => settings with { Slice = slice };
    }

    private static SchedulerSpec KeepLag(SchedulerSpec settings) => settings with { KeepsLag = true };

    private static IEnumerable<Change> BalancingChanges()
    {
        (bool Pulls, long HotTime)[] pullChoices = [(false, 0), (true, 0), (true, UsualHotTime)];
        foreach (var (pulls, hotTime) in pullChoices)
        {
            foreach (var slices in PackingsInSlices)
            {
                yield return settings =>
                    settings with
                    {
                        Packing = (long)(slices * settings.Slice),
                        PullsWhenIdle = pulls,
                        HotTime = hotTime,
                    };
            }
        }
    }

    private void SetFittedSchedulers(ModelOutline outline)
    {
        for (var index = 0; index < outline.Hosts.Count; index++)
        {
            if (_fitted.TryGetValue(outline.Hosts[index].Name, out var scheduler))
                outline.Hosts[index] = outline.Hosts[index] with { Scheduler = scheduler };
        }
    }

    /// <summary>Tries each change on some hosts, and keeps the best change if it is clearly better than none.</summary>
    private void KeepBest(IEnumerable<Change> changes, List<string> changedHosts, List<string> judgedHosts)
    {
        var presentError = ErrorWith(settings => settings);
        var trials = changes.Select(change => (Change: change, Error: ErrorWith(change)));
        var best = trials.MinBy(trial => trial.Error);
        if (best.Error < RequiredErrorShare * presentError)
        {
            foreach (var host in changedHosts)
                _fitted[host] = best.Change(_fitted[host]);
        }

        double ErrorWith(Change change)
        {
            var schedulers = new Dictionary<string, SchedulerSpec>(_fitted);
            foreach (var host in changedHosts)
                schedulers[host] = change(schedulers[host]);
            return model.Outline.Modes.Sum(mode => MeanError(mode, schedulers, judgedHosts));
        }
    }

    private double MeanError(ModeEntry mode, Dictionary<string, SchedulerSpec> schedulers, List<string> judgedHosts) =>
        TickFactors.Average(factor => SimulateError(mode, DesignOf(mode, schedulers, factor), judgedHosts));

    private Design DesignOf(ModeEntry mode, Dictionary<string, SchedulerSpec> schedulers, double tickFactor)
    {
        var design = model.AsTraced.In(Mode.Named(mode.Name));
        foreach (var (host, settings) in schedulers)
        {
            var scaled = settings with { Tick = (long)(settings.Tick * tickFactor) };
            design = design.With(Host.Named(host).Scheduler, new(scaled));
        }

        return design;
    }

    /// <returns>
    /// The error of the makespan plus that of the run-queue times on a judged host, as a share of the traced time.
    /// </returns>
    private double SimulateError(ModeEntry mode, Design design, List<string> judgedHosts)
    {
        var makespan = _simulator.Run(design).TotalPicoseconds;
        var makespanError = Math.Abs((double)makespan - mode.Duration);

        var queueError = 0.0;
        foreach (var mapping in model.Outline.Mappings)
        {
            if (mapping.Mode != mode.Name || !judgedHosts.Contains(mapping.Host))
                continue;

            var process = design.Workload.IndexOf(Process.Named(mapping.Process));
            queueError += Math.Abs((double)_simulator.Entities[process].Waited - mapping.Ready);
        }

        return (makespanError + (queueError / judgedHosts.Count)) / Math.Max(1, mode.Duration);
    }
}
