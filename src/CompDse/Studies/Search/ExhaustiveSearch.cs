namespace CompDse;

/// <summary>The strategy that tries every point. Of n islands, each tries every n-th point.</summary>
internal static class ExhaustiveSearch
{
    /// <summary>The points that are evaluated in parallel before the budget is checked again.</summary>
    private const int BatchSize = 256;

    public static void Search(SearchContext search)
    {
        if (search.Size > Limits.PointsInAnExperiment)
        {
            throw new CompDseException(
                ErrorCode.TooManyPoints,
                $"the space has more than {Limits.PointsInAnExperiment} designs, too many to try them all. Choose another strategy."
            );
        }

        var indices = Enumerable.Range(0, (int)search.Size).Where(index => search.Island.Has(index));
        foreach (var batch in indices.Chunk(BatchSize))
        {
            if (search.IsSpent)
                return;

            search.Evaluate(batch.Select(index => PointAt(index, search.Variables)));
        }
    }

    /// <summary>The variables are the digits of the index, and the last variable changes fastest.</summary>
    private static int[] PointAt(int index, IReadOnlyList<SearchVariable> variables)
    {
        var point = new int[variables.Count];
        for (var variable = point.Length - 1; variable >= 0; variable--)
        {
            point[variable] = index % variables[variable].Count;
            index /= variables[variable].Count;
        }

        return point;
    }
}
