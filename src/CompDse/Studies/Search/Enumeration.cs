namespace CompDse;

/// <summary>The exhaustive strategy. Islands take turns.</summary>
internal static class Enumeration
{
    private const int Batch = 256;

    public static void Search(SearchContext search)
    {
        if (search.Size > Limits.PointsInAnExperiment)
        {
            throw new CompDseException(
                ErrorCode.TooManyPoints,
                $"the space has more than {Limits.PointsInAnExperiment} designs, too many to try them all. Choose another strategy."
            );
        }

        foreach (
            var batch in Enumerable
                .Range(0, (int)search.Size)
                .Where(index => search.Island.Has(index))
                .Chunk(Batch)
                .TakeWhile(_ => !search.IsSpent)
        )
        {
            search.Evaluate(batch.Select(index => PointAt(index, search.Variables)));
        }
    }

    private static int[] PointAt(int index, IReadOnlyList<SearchVariable> variables)
    {
        var point = new int[variables.Count];
        for (var at = point.Length - 1; at >= 0; at--)
            (index, point[at]) = Math.DivRem(index, variables[at].Count);
        return point;
    }
}
