using System.Collections.Immutable;

namespace CompDse;

/// <summary>A column whose value a search makes as small or as large as it can.</summary>
internal sealed record Objective(int Column, bool IsMaximised)
{
    /// <summary>The column's value at a point, signed so that less is better.</summary>
    public double Score(PointResult point)
    {
        if (point.Values[Column] is NoValue)
            return double.PositiveInfinity;

        var value = Figure.Number(point.Values[Column]);
        return IsMaximised ? -value : value;
    }
}

/// <summary>What an experiment searches for, and how. Processes and endpoints are indices into the workload.</summary>
internal sealed record SearchPlan
{
    private const int UsualEvaluations = 1000;

    private static readonly Comparer<double[]> ByScores = Comparer<double[]>.Create(
        (a, b) => a.AsSpan().SequenceCompareTo(b)
    );

    /// <summary>The objectives that the user has named.</summary>
    public ImmutableArray<Objective> Declared { get; init; } = [];

    /// <summary>The declared objectives, or else the least value of the primary measure.</summary>
    public ImmutableArray<Objective> Objectives => Declared.IsEmpty ? [new(UsualColumn, IsMaximised: false)] : Declared;

    /// <summary>The column that a search minimises if it has no objective.</summary>
    public int UsualColumn { get; init; }

    public ImmutableArray<Bound> Constraints { get; init; } = [];

    /// <summary>The groups of processes that share a host.</summary>
    public ImmutableArray<int[]> Together { get; init; } = [];

    /// <summary>The groups of processes that each need another host.</summary>
    public ImmutableArray<int[]> Apart { get; init; } = [];

    /// <summary>The hosts that reach a device, for each device for which the user has named them.</summary>
    public ImmutableSortedDictionary<int, string[]> Reach { get; init; } =
        ImmutableSortedDictionary<int, string[]>.Empty;

    public ISearchStrategy Strategy { get; init; } = SearchStrategy.Default;

    public int? Evaluations { get; init; }

    public Duration? Time { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>The evaluations of all islands together, or null if only time or the space limits them.</summary>
    public int? Budget
    {
        get
        {
            var hasOtherLimit = Time is not null || Strategy == SearchStrategy.Exhaustive;
            return Evaluations ?? (hasOtherLimit ? null : UsualEvaluations);
        }
    }

    /// <summary>How far a point is from meeting the constraints, or 0 if it meets them.</summary>
    public double Violation(PointResult point)
    {
        if (FirstMissingColumn(point) is not null)
            return SearchContext.RuledOutViolation;
        return Constraints.Sum(bound => bound.Excess(point.Values[bound.Column]));
    }

    /// <summary>
    /// The first column of an objective or a constraint for which a point has no value, if there is one.
    /// </summary>
    public int? FirstMissingColumn(PointResult point)
    {
        foreach (var objective in Objectives)
        {
            if (point.Values[objective.Column] is NoValue)
                return objective.Column;
        }

        return Constraints.FirstOrDefault(bound => point.Values[bound.Column] is NoValue)?.Column;
    }

    public double[] Scores(PointResult point) => [.. Objectives.Select(objective => objective.Score(point))];

    /// <summary>
    /// The points within the constraints that no other point beats. Among points with equal objectives, the first
    /// stands for all.
    /// </summary>
    public List<PointResult> Front(IEnumerable<PointResult> points)
    {
        var allowed = points.Where(point => Violation(point) == 0);
        var scored = allowed.Select(point => (Point: point, Scores: Scores(point)));
        var front = new List<(PointResult Point, double[] Scores)>();

        // In this order, no point is beaten by a point that comes after it.
        foreach (var next in scored.OrderBy(entry => entry.Scores, ByScores))
        {
            var isBeaten = front.FindLastIndex(known => Pareto.Covers(known.Scores, next.Scores)) >= 0;
            if (!isBeaten)
                front.Add(next);
        }

        return front.ConvertAll(entry => entry.Point);
    }

    /// <summary>
    /// The plan's part of the experiment's fingerprint. Checkpoints depend on this text, so it cannot change.
    /// </summary>
    public IEnumerable<string> Describe() =>
        [
            FormattableString.Invariant($"{Strategy.Name} {Evaluations} {Time?.TotalPicoseconds} {Seed}"),
            .. Objectives.Select(objective => $"{(objective.IsMaximised ? "max" : "min")} {objective.Column}"),
            .. Constraints.Select(bound => $"{bound.Column} {Describe(bound.AtLeast)} {Describe(bound.AtMost)}"),
            .. Together.Select(group => $"together {string.Join(' ', group)}"),
            .. Apart.Select(group => $"apart {string.Join(' ', group)}"),
            .. Reach.Select(device => $"reach {device.Key} {string.Join(' ', device.Value)}"),
        ];

    private static string Describe(object? limit) => limit is null ? "" : Figure.Exact(limit);
}
