namespace CompDse.Traces;

/// <summary>
/// Fits the settings of <c>fair</c> that a trace does not show directly. It simulates the traced design with a few
/// values of each, and keeps those that best reproduce the makespan and every process's time in the run queue.
/// </summary>
/// <param name="model">The model with default settings.</param>
/// <param name="hosts">The names of the hosts to fit.</param>
internal sealed class FairFit(Model model, IReadOnlySet<string> hosts)
{
    /// <summary>A default stays unless another value is better by more than chance would make it.</summary>
    private const double Margin = 0.85;

    /// <summary>Linux has 0.7 ms, times one more than the logarithm of its number of cores up to eight.</summary>
    private static readonly long[] Slices = [700_000_000, 1_400_000_000, 2_100_000_000, 2_800_000_000];

    /// <summary>
    /// The slightest change can change every later decision, so each trial is the mean over a few, with ticks this much
    /// apart.
    /// </summary>
    private static readonly double[] Jitters = [0.97, 1, 1.03];

    private readonly Simulator _simulator = new();
    private readonly Dictionary<string, SchedulerSpec> _fitted = model
        .Outline.Hosts.Where(host => hosts.Contains(host.Name))
        .ToDictionary(host => host.Name, host => host.Scheduler);

    public Model Fit()
    {
        if (_fitted.Count == 0)
            return model;

        // A host with little contention says nothing of its slice, and most likely has the kernel of the others.
        var balanced = model
            .Outline.Hosts.Where(host => _fitted.ContainsKey(host.Name) && host.CoreHertz.Length > 1)
            .Select(host => host.Name)
            .ToList();
        var single = _fitted.Keys.Except(balanced).ToList();
        if (single.Count > 0)
            Improve([.. _fitted.Keys], single, Slicings());
        foreach (var host in balanced)
            Improve([host], [host], Balancings());
        if (single.Count == 0)
            Improve(balanced, balanced, Slicings());

        return model.Amended(outline =>
        {
            for (var at = 0; at < outline.Hosts.Count; at++)
            {
                outline.Hosts[at] = outline.Hosts[at] with
                {
                    Scheduler = _fitted.GetValueOrDefault(outline.Hosts[at].Name, outline.Hosts[at].Scheduler),
                };
            }
        });
    }

    private static IEnumerable<Func<SchedulerSpec, SchedulerSpec>> Slicings() =>
        from slice in Slices
        select (Func<SchedulerSpec, SchedulerSpec>)(spec => spec with { Slice = slice });

    private static IEnumerable<Func<SchedulerSpec, SchedulerSpec>> Balancings() =>
        from pulls in (bool[])[false, true]
        from slices in (double[])[0, 0.25, 0.5, 1, 2]
        select (Func<SchedulerSpec, SchedulerSpec>)(
            spec => spec with { Packing = (long)(slices * spec.Slice), PullsWhenIdle = pulls }
        );

    private void Improve(
        List<string> changed,
        List<string> judged,
        IEnumerable<Func<SchedulerSpec, SchedulerSpec>> changes
    )
    {
        var present = Misfit(spec => spec);
        var (best, misfit) = changes.Select(change => (change, Misfit: Misfit(change))).MinBy(trial => trial.Misfit);
        if (misfit < Margin * present)
            changed.ForEach(host => _fitted[host] = best(_fitted[host]));

        double Misfit(Func<SchedulerSpec, SchedulerSpec> change)
        {
            var trial = _fitted.ToDictionary(
                host => host.Key,
                host => changed.Contains(host.Key) ? change(host.Value) : host.Value
            );
            return model.Outline.Modes.Sum(mode => Jitters.Average(jitter => MisfitOf(mode, trial, jitter, judged)));
        }
    }

    // Both parts are shares of the traced time.
    private double MisfitOf(
        ModeEntry mode,
        Dictionary<string, SchedulerSpec> schedulers,
        double jitter,
        List<string> judged
    )
    {
        var design = schedulers.Aggregate(model.AsTraced.In(Mode.Named(mode.Name)), (next, host) =>
            next.With(Host.Named(host.Key).Scheduler, new(host.Value with { Tick = (long)(host.Value.Tick * jitter) }))
        );
        var makespan = _simulator.Run(design).TotalPicoseconds;
        var queues = model
            .Outline.Mappings.Where(entry => entry.Mode == mode.Name && judged.Contains(entry.Host))
            .Sum(entry =>
                Math.Abs(
                    (double)_simulator.Entities[design.Workload.IndexOf(Process.Named(entry.Process))].Waited
                        - entry.Ready
                )
            );
        return (Math.Abs((double)makespan - mode.Duration) + (queues / judged.Count)) / Math.Max(1, mode.Duration);
    }
}
