namespace CompDse;

/// <summary>Flows on an Ethernet network, whose worst latencies are searched for and bounded from above.</summary>
internal sealed class FlowModelKind : IModelKind
{
    public static FlowModelKind Instance { get; } = new();

    public NamedMeasure PrimaryMeasure { get; } =
        new(Design.LongestObservedLatency.Probe.Name, Design.LongestObservedLatency.Probe);

    public bool HasCode => true;

    public bool HasTimeline => true;

    /// <summary>
    /// Searches for the worst cases of a design. The result does not depend on the number of threads.
    /// </summary>
    public static WorstCases FindWorstCases(Design design, int? threads = null)
    {
        var plan = PlanOf(design);
        return new(plan, [new WorstCaseSearch(plan, Shard.Whole, new(threads)).Run()]);
    }

    public static WorstCasePlan PlanOf(Design design)
    {
        var declaration = FlowDesign.Of(design);
        return new(declaration.Flows.Table, declaration.Method, declaration.Runs, time: null, design.RandomSeed);
    }

    public string ModelFingerprint(Experiment experiment)
    {
        using var digest = new Digest();
        digest.AddLine([FlowIdentity.Of(FlowDesign.Of(experiment.Base).Original)]);
        return digest.Finish();
    }

    public string IdentityOf(Design design) => FlowIdentity.Of(design);

    public string CodeOf(Design design) => FlowCode.Of(design, setCode: "flows");

    public string? ReplacedOrigin(Design basis, Design design) =>
        FlowDesign.Of(design).Original != FlowDesign.Of(basis).Original ? "flow set" : null;

    public Overload? OverloadOf(Design design)
    {
        try
        {
            _ = design.FlowSet.Table;
            return null;
        }
        catch (CompDseException error) when (error.Problem.Code == ErrorCode.Overload)
        {
            return new(error.Problem);
        }
    }

    // An error at a line of the network's file may still be caused by a point's routes or rates.
    public bool IsAboutOnePoint(CompDseException error) => true;

    public IEnumerable<Problem> WarningsAbout(Experiment experiment, IEnumerable<Design> designs) =>
        FlowWarnings.AboutIdleAxes(experiment);

    public IEnumerable<Problem> WarningsAbout(Results results) => FlowWarnings.AboutMissingBounds(results);

    public IEvaluator CreateEvaluator(Experiment experiment, int threads) => new Evaluator(experiment, threads);

    public object Explain(Design design) => FindWorstCases(design);

    private sealed class Evaluator(Experiment experiment, int threads) : IEvaluator
    {
        private readonly Probe[] _probes = [.. experiment.Columns.Select(column => column.Probe)];

        public void CheckDesign(Design design) => _ = design.FlowSet.Table;

        public void CheckMeasures(Design design)
        {
            foreach (var probe in _probes)
                FlowMeasures.Check(probe, design.FlowSet);
            CheckDesign(design);
        }

        public object[] Evaluate(Design design)
        {
            CheckMeasures(design);
            var cases = FindWorstCases(design, threads);
            return Array.ConvertAll(_probes, probe => FlowMeasures.Read(probe, design, cases));
        }
    }
}
