using System.Collections.Immutable;

namespace CompDse;

internal sealed record Objective(int Column, bool IsMaximised)
{
    /// <summary>Less is better.</summary>
    public double Score(PointResult point)
    {
        if (!point.IsStable)
            return double.PositiveInfinity;

        var value = Figure.Number(point.Values[Column]);
        return IsMaximised ? -value : value;
    }
}

/// <summary>What an experiment searches for, and how. Processes and endpoints are indices into the workload.</summary>
internal sealed record SearchPlan
{
    private const int UsualEvaluations = 1000;

    public ImmutableArray<Objective> Declared { get; init; } = [];

    public ImmutableArray<Objective> Objectives => Declared.IsEmpty ? [new(0, IsMaximised: false)] : Declared;

    public ImmutableArray<Bound> Constraints { get; init; } = [];

    public ImmutableArray<int[]> Together { get; init; } = [];

    public ImmutableArray<int[]> Apart { get; init; } = [];

    /// <summary>The hosts of those devices for which the user has named them.</summary>
    public ImmutableSortedDictionary<int, string[]> Reach { get; init; } =
        ImmutableSortedDictionary<int, string[]>.Empty;

    public ISearchStrategy Strategy { get; init; } = SearchStrategy.Default;

    public int? Evaluations { get; init; }

    public Duration? Time { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>The evaluations of all islands together; null if only time or the space limits them.</summary>
    public int? Budget =>
        Evaluations ?? (Time is null && Strategy != SearchStrategy.Exhaustive ? UsualEvaluations : null);

    public double Violation(PointResult point) =>
        point.IsStable ? Constraints.Sum(bound => bound.Excess(point.Values[bound.Column])) : SearchContext.RuledOut;

    public double[] Scores(PointResult point) => [.. Objectives.Select(objective => objective.Score(point))];

    /// <summary>
    /// The points within the constraints that no other beats. Of those with equal objectives, the first stands for all.
    /// </summary>
    public List<PointResult> Front(IEnumerable<PointResult> points)
    {
        var scored = points
            .Where(point => Violation(point) == 0)
            .Select(point => (Point: point, Scores: Scores(point)));
        var front = new List<(PointResult Point, double[] Scores)>();

        // In this order, nothing is beaten by what comes after it.
        foreach (
            var next in scored.OrderBy(
                point => point.Scores,
                Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b))
            )
        )
        {
            if (front.FindLastIndex(known => Pareto.Covers(known.Scores, next.Scores)) < 0)
                front.Add(next);
        }

        return front.ConvertAll(point => point.Point);
    }

    /// <summary>For the experiment's fingerprint.</summary>
    public IEnumerable<string> Describe() =>
        [
            FormattableString.Invariant($"{Strategy.Name} {Evaluations} {Time?.TotalPicoseconds} {Seed}"),
            .. Objectives.Select(objective => $"{(objective.IsMaximised ? "max" : "min")} {objective.Column}"),
            .. Constraints.Select(bound =>
                $"{bound.Column} {string.Join(' ', new[] { bound.AtLeast, bound.AtMost }.Select(limit => limit is null ? "" : Figure.Exact(limit)))}"
            ),
            .. Together.Select(group => $"together {string.Join(' ', group)}"),
            .. Apart.Select(group => $"apart {string.Join(' ', group)}"),
            .. Reach.Select(device => $"reach {device.Key} {string.Join(' ', device.Value)}"),
        ];
}
