namespace CompDse;

/// <summary>Compares solutions by several objectives. In every objective, less is better.</summary>
internal static class Pareto
{
    /// <summary>Whether <paramref name="a"/> is at least as good as <paramref name="b"/> in every objective.</summary>
    public static bool Covers(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (var objective = 0; objective < a.Length; objective++)
        {
            if (a[objective] > b[objective])
                return false;
        }

        return true;
    }

    /// <summary>
    /// Non-dominated sorting. Nothing dominates the first front, only the first front dominates the second, and so on.
    /// </summary>
    public static List<List<Individual<TGenome>>> SortIntoFronts<TGenome>(IEnumerable<Individual<TGenome>> individuals)
    {
        // In this order, an individual can be dominated only by individuals that have their front already.
        var bestFirst = individuals.OrderBy(individual => individual.Fitness, Fitness.BestFirst);

        var fronts = new List<List<Individual<TGenome>>>();
        foreach (var individual in bestFirst)
        {
            var rank = 0;
            while (rank < fronts.Count && IsDominated(individual.Fitness, fronts[rank]))
                rank++;

            if (rank == fronts.Count)
                fronts.Add([]);
            fronts[rank].Add(individual);
        }

        return fronts;
    }

    private static bool IsDominated<TGenome>(Fitness fitness, List<Individual<TGenome>> front)
    {
        // The latest members of a front are the nearest in the order, and so the most likely to dominate.
        for (var index = front.Count - 1; index >= 0; index--)
        {
            if (front[index].Fitness.Dominates(fitness))
                return true;
        }

        return false;
    }
}
