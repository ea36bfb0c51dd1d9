namespace CompDse;

/// <summary>What an experiment gave.</summary>
public sealed partial class Results
{
    private const int MostAnswersWarnedAbout = 100;

    private Results(Experiment experiment, List<PointResult> tried, int shares)
    {
        Experiment = experiment;
        Shares = shares;
        Evaluated = tried.FindAll(point => !point.IsRuledOut).AsReadOnly();
        UnstablePoints = tried.FindAll(point => !point.IsStable);
        Points = experiment.Plan?.Front(Evaluated).AsReadOnly() ?? Evaluated;
    }

    /// <summary>
    /// For a sweep, every point in the experiment's order, stable or not. For a search, the best point or the Pareto
    /// front, best first by the first objective; none if no stable design met the constraints.
    /// </summary>
    public IReadOnlyList<PointResult> Points { get; }

    /// <summary>
    /// Every point that was simulated. The points of a search are in the order in which it chose them.
    /// </summary>
    public IReadOnlyList<PointResult> Evaluated { get; }

    /// <summary>
    /// Where the designs lean on what the trace cannot tell, or set something that has no effect. Each is one line.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. Problems.Select(warning => warning.AsWarning())];

    internal List<Problem> Problems => field ??= [.. WarningsAboutDesigns(), .. ExperimentWarnings.Of(this)];

    internal Experiment Experiment { get; }

    /// <summary>Every unstable point, including those that a search ruled out without simulating them.</summary>
    internal List<PointResult> UnstablePoints { get; }

    /// <summary>The points, or the nearest point if a search has found none.</summary>
    internal IReadOnlyList<PointResult> Answer => Points.Count > 0 ? Points : [Nearest];

    /// <summary>The choices at which a search began.</summary>
    internal int[] Origin => field ??= new SearchSpace(Experiment, new(Experiment.Base, Experiment.Plan!)).StartChoices;

    /// <summary>The point at which a search began, or null if that point broke a rule.</summary>
    internal PointResult? Start => Choices.Comparer.Equals(Evaluated[0].Choices, Origin) ? Evaluated[0] : null;

    /// <summary>The point of a search that comes closest to its constraints.</summary>
    internal PointResult Nearest => Evaluated.MinBy(Experiment.Plan!.Violation)!;

    /// <summary>The number of shards or islands that were merged.</summary>
    internal int Shares { get; }

    /// <summary>
    /// The index of the best point, or -1 if no point is stable. In a sweep it has the least value of the primary
    /// measure, and in a search it is the first.
    /// </summary>
    internal int Best
    {
        get
        {
            var stable = Enumerable.Range(0, Points.Count).Where(index => Points[index].IsStable).ToList();
            if (stable.Count == 0)
                return -1;

            var column = Experiment.UsualColumn;
            return Experiment.Plan is null ? stable.MinBy(index => Points[index].Values[column]) : 0;
        }
    }

    /// <summary>Checks the experiment's requirements, and compares with a baseline if one is given.</summary>
    /// <param name="baseline">
    /// A file with what <see cref="ToJson"/> gave earlier, or that a study wrote with <c>--output</c>.
    /// </param>
    /// <param name="tolerance">How far a value may be from the baseline's, either way.</param>
    /// <exception cref="CompDseException">The baseline is missing, damaged or of a newer version.</exception>
    public Verdict Check(string? baseline = null, Ratio tolerance = default)
    {
        var stored = baseline is null ? null : Baseline.Read(baseline);
        return Verdict.Of([new ExperimentOutcome(Name: null, this)], stored, tolerance, isWhole: false);
    }

    /// <summary>Joins what all shards or islands gave.</summary>
    internal static Results Of(Experiment experiment, List<List<PointResult>> shares)
    {
        if (shares.TrueForAll(share => share.TrueForAll(point => point.IsRuledOut)))
        {
            throw new CompDseException(
                ErrorCode.NoDesign,
                "no island found a valid design. Run the search on one machine to see why."
            );
        }

        if (shares is [var whole])
            return new(experiment, whole, shares: 1);

        // The shares take turns, which restores the order of a sweep.
        var inTurn = shares
            .SelectMany(share => share.Index())
            .OrderBy(entry => entry.Index)
            .Select(entry => entry.Item);
        return new(experiment, [.. inTurn.DistinctBy(point => point.Choices, Choices.Comparer)], shares.Count);
    }

    private IEnumerable<Problem> WarningsAboutDesigns()
    {
        if (Experiment.Plan is null)
            return Experiment.Warnings;
        return Experiment.WarningsAt(Answer.Take(MostAnswersWarnedAbout).Select(point => point.Choices));
    }
}
