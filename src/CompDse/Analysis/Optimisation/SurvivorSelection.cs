namespace CompDse;

/// <summary>
/// The ways in which NSGA-II chooses its next population. Each takes the Pareto fronts in turn, and returns the
/// survivors best first. They differ in the order within a front.
/// </summary>
internal static class SurvivorSelection
{
    /// <summary>
    /// The selection of the paper, which prefers individuals with distant neighbours. Individuals of equal fitness
    /// would crowd out all others, so only the newest of them competes, and the rest fill any places that remain.
    /// </summary>
    /// <param name="oldestFirst">The parents and then the children. An individual may occur more than once.</param>
    /// <param name="count">The size of the population.</param>
    public static List<Individual<TGenome>> ByCrowdingDistance<TGenome>(
        IEnumerable<Individual<TGenome>> oldestFirst,
        int count
    )
    {
        var newestFirst = oldestFirst.Distinct().Reverse();
        var sorted = newestFirst.OrderBy(individual => individual.Fitness, Fitness.BestFirst).ToList();

        var competitors = new List<Individual<TGenome>>();
        var duplicates = new List<Individual<TGenome>>();
        for (var index = 0; index < sorted.Count; index++)
        {
            var isDuplicate = index > 0 && Fitness.Compare(sorted[index - 1].Fitness, sorted[index].Fitness) == 0;
            if (isDuplicate)
                duplicates.Add(sorted[index]);
            else
                competitors.Add(sorted[index]);
        }

        var ranked = Pareto.SortIntoFronts(competitors).SelectMany(OrderByCrowdingDistance);
        return [.. ranked.Concat(duplicates).Take(count)];
    }

    /// <summary>
    /// A selection for very many objectives. With at least as many objectives as places, nearly every individual is the
    /// best in some, and so has an infinite crowding distance. Individuals are then ordered by the number of objectives
    /// in which they are the best, which also takes no sorting by each objective.
    /// </summary>
    /// <param name="individuals">
    /// The parents and the children. Of two with equal fitness, the earlier is preferred.
    /// </param>
    /// <param name="count">The size of the population.</param>
    public static List<Individual<TGenome>> ByObjectivesWon<TGenome>(
        IEnumerable<Individual<TGenome>> individuals,
        int count
    )
    {
        var survivors = new List<Individual<TGenome>>();
        foreach (var front in Pareto.SortIntoFronts(individuals))
        {
            if (survivors.Count >= count)
                break;

            var hasManyObjectives = front[0].Fitness.Objectives.Length >= count;
            var ranked = hasManyObjectives ? OrderByObjectivesWon(front) : OrderByCrowdingDistance(front);
            survivors.AddRange(ranked.Take(count - survivors.Count));
        }

        return survivors;
    }

    /// <summary>
    /// An individual's crowding distance is the gap between its two neighbours as a share of the front's range, summed
    /// over the objectives. It is infinite at either end of a range.
    /// </summary>
    private static IEnumerable<Individual<TGenome>> OrderByCrowdingDistance<TGenome>(List<Individual<TGenome>> front)
    {
        var distances = new double[front.Count];
        var sorted = new (double Value, int Member)[front.Count];
        for (var objective = 0; objective < front[0].Fitness.Objectives.Length; objective++)
        {
            for (var member = 0; member < front.Count; member++)
                sorted[member] = (front[member].Fitness.Objectives[objective], member);
            Array.Sort(sorted);

            // The range is not a number if all values are infinite.
            var range = sorted[^1].Value - sorted[0].Value;
            if (range == 0 || double.IsNaN(range))
                continue;

            distances[sorted[0].Member] += double.PositiveInfinity;
            distances[sorted[^1].Member] += double.PositiveInfinity;
            for (var place = 1; place < sorted.Length - 1; place++)
                distances[sorted[place].Member] += (sorted[place + 1].Value - sorted[place - 1].Value) / range;
        }

        return front.Index().OrderByDescending(member => distances[member.Index]).Select(member => member.Item);
    }

    private static IEnumerable<Individual<TGenome>> OrderByObjectivesWon<TGenome>(List<Individual<TGenome>> front)
    {
        var bestValues = front[0].Fitness.Objectives.ToArray();
        var winners = new int[bestValues.Length];
        for (var member = 1; member < front.Count; member++)
            UpdateWinners(member, front[member].Fitness.Objectives.AsSpan(), bestValues, winners);

        var wins = new int[front.Count];
        foreach (var winner in winners)
            wins[winner]++;

        return front.Index().OrderByDescending(member => wins[member.Index]).Select(member => member.Item);
    }

    private static void UpdateWinners(
        int member,
        ReadOnlySpan<double> values,
        Span<double> bestValues,
        Span<int> winners
    )
    {
        for (var objective = 0; objective < values.Length; objective++)
        {
            if (values[objective] < bestValues[objective])
            {
                bestValues[objective] = values[objective];
                winners[objective] = member;
            }
        }
    }
}
