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

    /// <summary>Orders by violation, and then by each objective in turn.</summary>
    public static IComparer<Candidate> BestFirst { get; } =
        Comparer<Candidate>.Create((a, b) => Fitness.Compare(a.Fitness, b.Fitness));

    /// <summary>The value of each variable.</summary>
    public ImmutableArray<int> Point { get; }

    /// <summary>
    /// The value of each objective. Less is better, so an objective that is maximised has its sign changed. All values
    /// are infinite if the design is unstable or could not be simulated.
    /// </summary>
    public ImmutableArray<double> Objectives { get; }

    /// <summary>How far the design is from meeting the constraints, or zero if it meets them all.</summary>
    public double Violation { get; }

    internal Fitness Fitness => new(Objectives, Violation);
}
