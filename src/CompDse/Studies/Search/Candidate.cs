using System.Collections.Immutable;

namespace CompDse;

/// <summary>A point that a search has tried.</summary>
public sealed class Candidate
{
    internal Candidate(int[] point, IEnumerable<double> objectives, double violation)
    {
        Point = [.. point];
        Objectives = [.. objectives];
        Violation = violation;
    }

    /// <summary>For a search that keeps its points itself.</summary>
    internal Candidate(ImmutableArray<double> objectives)
    {
        Point = [];
        Objectives = objectives;
    }

    /// <summary>Orders by violation, and then by each objective in turn.</summary>
    public static IComparer<Candidate> BestFirst { get; } =
        Comparer<Candidate>.Create(
            (a, b) =>
                a.Violation != b.Violation
                    ? a.Violation.CompareTo(b.Violation)
                    : a.Objectives.AsSpan().SequenceCompareTo(b.Objectives.AsSpan())
        );

    /// <summary>The value of each variable.</summary>
    public ImmutableArray<int> Point { get; }

    /// <summary>
    /// Less is better: one that is maximised has its sign changed. All are infinite if the design is unstable or could
    /// not be simulated.
    /// </summary>
    public ImmutableArray<double> Objectives { get; }

    /// <summary>Zero if the design meets all constraints, and otherwise larger the further it is from that.</summary>
    public double Violation { get; }
}
