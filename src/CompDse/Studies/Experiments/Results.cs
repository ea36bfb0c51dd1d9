namespace CompDse;

/// <summary>What an experiment gave.</summary>
public sealed class Results
{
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

    /// <summary>Every point that was simulated. Those of a search are in the order in which it chose them.</summary>
    public IReadOnlyList<PointResult> Evaluated { get; }

    /// <summary>
    /// Where the designs lean on what the trace cannot tell, or set something that has no effect. Each is one line.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. Problems.Select(warning => warning.AsWarning())];

    internal List<Problem> Problems =>
        field ??= [
            .. Experiment.Plan is null
                ? Experiment.Warnings
                : Experiment.WarningsAt(Answer.Take(100).Select(point => point.Choices)),
            .. ExperimentWarnings.Of(this),
        ];

    internal Experiment Experiment { get; }

    /// <summary>Every unstable point, including those that a search ruled out without simulating them.</summary>
    internal List<PointResult> UnstablePoints { get; }

    /// <summary>The points, or the nearest one if a search has found none.</summary>
    internal IReadOnlyList<PointResult> Answer => Points.Count > 0 ? Points : [Nearest];

    /// <summary>The choices at which a search began.</summary>
    internal int[] Origin => field ??= new SearchSpace(Experiment, new(Experiment.Base, Experiment.Plan!)).Origin;

    /// <summary>The point there, unless it broke a rule.</summary>
    internal PointResult? Start => Choices.Comparer.Equals(Evaluated[0].Choices, Origin) ? Evaluated[0] : null;

    /// <summary>Of a search's points, the one that comes closest to its constraints.</summary>
    internal PointResult Nearest => Evaluated.MinBy(Experiment.Plan!.Violation)!;

    /// <summary>The number of shards or islands that were merged.</summary>
    internal int Shares { get; }

    /// <summary>
    /// The index of the stable point with the least makespan, or of the search's first; -1 if there is none.
    /// </summary>
    internal int Best
    {
        get
        {
            var stable = Enumerable.Range(0, Points.Count).Where(at => Points[at].IsStable).ToList();
            if (stable.Count == 0)
                return -1;
            return Experiment.Plan is null ? stable.MinBy(at => Points[at].Makespan) : 0;
        }
    }

    /// <summary>Checks the experiment's requirements, and compares with a baseline if one is given.</summary>
    /// <param name="baseline">
    /// A file with what <see cref="ToJson"/> gave earlier, or that a study wrote with <c>--output</c>.
    /// </param>
    /// <param name="tolerance">How far a value may be from the baseline's, either way.</param>
    /// <exception cref="CompDseException">The baseline is missing, damaged or of a newer version.</exception>
    public Verdict Check(string? baseline = null, Ratio tolerance = default) =>
        Verdict.Of([new(null, this)], baseline is null ? null : Baseline.Read(baseline), tolerance, isWhole: false);

    /// <summary>
    /// The exact results as versioned JSON, with the hash of their model. Equal results give equal text.
    /// </summary>
    public string ToJson() => ResultJson.Format(new NamedResults(null, this));

    /// <summary>The exact results as CSV, with one row for each point.</summary>
    public string ToCsv() => ResultCsv.Format(this);

    /// <summary>One HTML page with charts of the results, which needs no network.</summary>
    public string ToHtml() => HtmlReport.Format([new(null, this)], Check());

    /// <summary>The results as a text table, rounded for reading.</summary>
    public override string ToString() => ResultTable.Format(this);

    /// <summary>Joins what all shards or islands gave. They take turns, which restores a sweep's order.</summary>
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
            return new(experiment, whole, 1);

        var inTurn = shares
            .SelectMany(share => share.Index())
            .OrderBy(point => point.Index)
            .Select(point => point.Item);
        return new(experiment, [.. inTurn.DistinctBy(point => point.Choices, Choices.Comparer)], shares.Count);
    }
}

/// <summary>Results under their experiment's name. Those of the command line have none.</summary>
internal sealed record NamedResults(string? Name, Results Results);
