namespace CompDse;

/// <summary>
/// Gives the timing of a design the medians and ranges of its model's runs. A miss in any run is a miss, and a bound or
/// a proof must hold for every run. The schedule and the worst job stay those of the typical run.
/// </summary>
internal sealed class TimingOverRuns
{
    private readonly DesignTiming _timing;
    private readonly List<ReplicatedMeasure> _measures;

    private TimingOverRuns(DesignTiming timing)
    {
        _timing = timing;
        _measures = [.. timing.Measures];
    }

    /// <returns>The warnings about runs that were left out.</returns>
    public static List<Problem> AddTo(DesignTiming timing)
    {
        var others = OtherRun.Of(timing.Design, furtherModes: []);
        return others.Count == 0 ? [] : new TimingOverRuns(timing).Add(others);
    }

    /// <summary>A chain is known by its name alone, since its members may differ between runs.</summary>
    private static Probe KeyOf(ReplicatedMeasure measure) => measure.Probe with { Chain = null };

    private List<Problem> Add(IReadOnlyList<OtherRun> others)
    {
        var sampler = new RunSampler(_measures.Count, EvaluateTypical, EvaluateIn);
        var samples = sampler.Sample(_timing.Design, others);
        foreach (var (column, measure) in _measures.Index())
            measure.SetOverRuns(samples.CentralValue(column, measure.Probe), samples.RangeOf(column, measure.Probe));

        _timing.Runs = samples.Runs.Count;
        return
        [
            .. RangeWarnings.AboutGaps(
                [new("", samples)],
                [.. _measures.Select(measure => new NamedMeasure(measure.Probe.Name, measure.Probe))]
            ),
        ];
    }

    private object[] EvaluateTypical(Design design) =>
        RowOf(design == _timing.Design ? _timing : DesignTiming.Of(design));

    private object[] EvaluateIn(OtherRun run, Design design)
    {
        var carried = design.CarriedTo(RunEvaluator.StartOf(run, design));
        var chains = design
            .Chains.Select(run.CounterpartOf)
            .Where(chain => carried.TaskGraph.PathOf(chain).Problem is null)
            .ToList();
        var tracking = chains.Aggregate(carried, (soFar, chain) => soFar.Tracking(new Chain(chain).Latency.Mean.Probe));

        var timing = DesignTiming.Of(tracking);
        _timing.AddWorstOf(timing, run.Number);
        return RowOf(timing);
    }

    private object[] RowOf(DesignTiming timing)
    {
        var values = timing.Measures.ToLookup(KeyOf, measure => measure.Value);
        return [.. _measures.Select(measure => values[KeyOf(measure)].FirstOrDefault(NoValue.None))];
    }
}
