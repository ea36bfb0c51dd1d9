namespace CompDse;

/// <summary>One dimension of a search. Its values are numbered from 0.</summary>
public sealed class SearchVariable
{
    internal SearchVariable(string name, int count, bool isOrdered)
    {
        Name = name;
        Count = count;
        IsOrdered = isOrdered;
    }

    /// <summary>The name of its axis. Processes that are kept together share the variable of the first.</summary>
    public string Name { get; }

    /// <summary>The number of its values, which is two or more.</summary>
    public int Count { get; }

    /// <summary>Whether the values ascend, as numbers of cores do and hosts do not.</summary>
    public bool IsOrdered { get; }
}

/// <summary>What is searched, as strategies need to know it.</summary>
internal interface ISearchProblem
{
    IReadOnlyList<SearchVariable> Variables { get; }

    int ObjectiveCount { get; }

    int[] Start { get; }

    /// <summary>Whether the time is up, even for points that need no evaluation.</summary>
    bool IsOverdue => false;

    /// <summary>Points that promise well, for what is known without evaluating any.</summary>
    IEnumerable<int[]> Guesses(Random random) => [];

    /// <summary>Changes a point by that same knowledge.</summary>
    /// <returns>False if it has no advice this time.</returns>
    bool TryMove(int[] point, Random random) => false;

    /// <summary>Above zero for a point that is ruled out without an evaluation.</summary>
    double RuleViolation(int[] point) => 0;

    /// <returns>Null if the time is up.</returns>
    IEnumerable<Candidate>? Evaluate(List<int[]> points);
}
