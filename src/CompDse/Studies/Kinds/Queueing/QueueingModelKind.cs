namespace CompDse;

/// <summary>Queueing networks, whose results are the means of replications.</summary>
internal sealed class QueueingModelKind : IModelKind
{
    private const int MostPointsRunAgain = 200;

    public static QueueingModelKind Instance { get; } = new();

    public NamedMeasure PrimaryMeasure { get; } = new(Experiment.MakespanName, Design.Makespan.Probe);

    public bool HasCode => false;

    public bool HasTimeline => false;

    // The network may differ at every point, so the first point stands for all.
    public string ModelFingerprint(Experiment experiment) => ExperimentFingerprint.OfFirstPoint(experiment);

    public string IdentityOf(Design design)
    {
        try
        {
            var settings = RunSettings.Of(design);
            var listing = QueueingDesign.GraphOf(design).Listing();
            return FormattableString.Invariant($"{design.ReplicationCount} {settings.Jobs} {settings.Seed}\n{listing}");
        }
        catch (CompDseException error)
        {
            // The error is reported when the design is run.
            return $"{error.Code} {error.Message}";
        }
    }

    public string CodeOf(Design design) =>
        throw new CompDseException(
            ErrorCode.InvalidValue,
            "a queueing network is not printed as code. Its point's settings are the values of its variables."
        );

    public string? ReplacedOrigin(Design basis, Design design) => null;

    public Overload? OverloadOf(Design design)
    {
        try
        {
            QueueingDesign.GraphOf(design);
            return null;
        }
        catch (CompDseException error) when (error.Problem.Code == ErrorCode.Overload)
        {
            return new(error.Problem);
        }
    }

    // Even an error in an imported file may depend on the values of the variables.
    public bool IsAboutOnePoint(CompDseException error) => true;

    public IEnumerable<Problem> WarningsAbout(Experiment experiment, IEnumerable<Design> designs) =>
        QueueingDesign.Of(experiment.Base, "a prediction").Source?.Problems ?? [];

    public IEnumerable<Problem> WarningsAbout(Results results)
    {
        if (results.Experiment.Plan is null)
            yield break;

        // A search's checkpoint of release 0.1.0 has numbers for a point whose queue kept growing.
        foreach (var point in results.Points.Take(MostPointsRunAgain))
        {
            if (Prediction.Run(point.Design).Instability is { } problem)
            {
                yield return problem with
                {
                    Message = $"at {Wording.Settings(point.Settings)}: {problem.Message}",
                };
            }
        }
    }

    public IEvaluator CreateEvaluator(Experiment experiment, int threads) => new Evaluator(experiment);

    public object Explain(Design design) => Prediction.Run(design);

    private sealed class Evaluator(Experiment experiment) : IEvaluator
    {
        private readonly Probe[] _probes = [.. experiment.Columns.Select(column => column.Probe)];

        // Finding an overload has declared and checked the network already.
        public void CheckDesign(Design design) { }

        public void CheckMeasures(Design design)
        {
            var graph = QueueingDesign.GraphOf(design);
            foreach (var probe in _probes.Where(probe => probe.Function is null))
            {
                probe.RefuseIfOfAnotherKind(design.Declaration);
                graph.FigureOf(probe);
            }
        }

        public object[] Evaluate(Design design) => Array.ConvertAll(_probes, Prediction.Of(design).Read);
    }
}
