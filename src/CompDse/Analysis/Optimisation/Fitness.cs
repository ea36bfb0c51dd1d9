using System.Collections.Immutable;

namespace CompDse;

/// <summary>How good a solution of an optimisation problem is.</summary>
/// <param name="Objectives">The value of each objective. Less is better.</param>
/// <param name="Violation">How far the solution is from meeting the constraints, or zero if it meets them.</param>
internal readonly record struct Fitness(ImmutableArray<double> Objectives, double Violation)
{
    /// <summary>Orders by violation, and then by each objective in turn.</summary>
    public static IComparer<Fitness> BestFirst { get; } = Comparer<Fitness>.Create(Compare);

    /// <summary>
    /// Constrained domination: the smaller violation wins. At equal violations, a solution dominates if it is worse in
    /// no objective and better in at least one.
    /// </summary>
    public bool Dominates(Fitness other)
    {
        if (Violation != other.Violation)
            return Violation < other.Violation;

        var objectives = Objectives.AsSpan();
        var otherObjectives = other.Objectives.AsSpan();
        return Pareto.Covers(objectives, otherObjectives) && !Pareto.Covers(otherObjectives, objectives);
    }

    /// <summary>The comparison behind <see cref="BestFirst"/>.</summary>
    public static int Compare(Fitness a, Fitness b)
    {
        if (a.Violation != b.Violation)
            return a.Violation.CompareTo(b.Violation);

        return a.Objectives.AsSpan().SequenceCompareTo(b.Objectives.AsSpan());
    }
}
