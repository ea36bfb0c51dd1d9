namespace CompDse;

/// <summary>What a <see cref="SearchContext"/> searches. A point has one number for each variable.</summary>
internal interface ISearchProblem
{
    IReadOnlyList<SearchVariable> Variables { get; }

    int ObjectiveCount { get; }

    /// <summary>The point that is evaluated first.</summary>
    int[] Start { get; }

    /// <summary>Whether the time is up, even for points that need no evaluation.</summary>
    bool IsOverdue => false;

    /// <summary>Points that are likely to be good, judging by what is known without an evaluation.</summary>
    IEnumerable<int[]> Guesses(Random random) => [];

    /// <summary>Changes a point in place, in a way that is likely to improve it.</summary>
    /// <returns>False if the point is unchanged.</returns>
    bool TryMove(int[] point, Random random) => false;

    /// <summary>How badly a point breaks the rules that need no evaluation, or zero if it keeps them.</summary>
    double RuleViolation(int[] point) => 0;

    /// <summary>Evaluates a batch of points.</summary>
    /// <returns>A candidate for each point, or null if the time is up.</returns>
    IEnumerable<Candidate>? Evaluate(List<int[]> points);
}
