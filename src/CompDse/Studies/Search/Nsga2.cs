namespace CompDse;

/// <summary>
/// NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002). Long ordered variables get its simulated binary crossover and
/// polynomial mutation. The others are inherited whole, and change by the context's moves.
/// </summary>
internal sealed class Nsga2(SearchContext search)
{
    private const int Tries = 20;

    /// <summary>With fewer values, those operators' small steps would round to none.</summary>
    private const int FewestForSteps = 16;

    private readonly Random _random = search.Random;
    private readonly int _size = Math.Clamp((int)Math.Sqrt(search.Budget ?? 2500), 16, 100);
    private readonly bool[] _isFine =
    [
        .. search.Variables.Select(variable => variable.IsOrdered && variable.Count >= FewestForSteps),
    ];

    public void Run()
    {
        var guesses = search.Guesses().Take(_size / 2).ToList();
        var first = search.Evaluate(
            guesses.Concat(
                Enumerable.Range(guesses.Count + 1, _size - guesses.Count - 1).Select(_ => search.RandomPoint())
            )
        );
        for (var population = Survivors([search.Start, .. first]); !search.IsOver; )
        {
            var parents = population;
            population = Survivors([
                .. parents,
                .. search.Evaluate(Enumerable.Range(0, _size).Select(_ => NewChild(parents))),
            ]);
        }
    }

    // Designs with equal objectives are common, and would crowd out all others, so only the newest of each competes.
    private List<Candidate> Survivors(List<Candidate> all)
    {
        var sorted = all.Distinct().Reverse().Order(Candidate.BestFirst).ToList();
        var isTwin = sorted
            .Index()
            .ToLookup(
                each => each.Index > 0 && Candidate.BestFirst.Compare(sorted[each.Index - 1], each.Item) == 0,
                each => each.Item
            );
        return [.. Pareto.Fronts(isTwin[false]).SelectMany(Pareto.ByRoom).Concat(isTwin[true]).Take(_size)];
    }

    private int[] NewChild(List<Candidate> population)
    {
        var mother = Variation.Parent(population, _random);
        var father = Variation.Parent(population, _random);
        var isCrossed = Variation.IsCrossed(_random);
        int[] child = [.. mother.Point];
        for (var at = 0; at < child.Length; at++)
        {
            var last = search.Variables[at].Count - 1;
            if (isCrossed && _random.Next(2) == 0)
            {
                child[at] = _isFine[at]
                    ? (int)Variation.Blend(child[at], father.Point[at], last, _random)
                    : father.Point[at];
            }
            if (_isFine[at] && _random.Next(child.Length) == 0)
                child[at] = (int)Variation.Shift(child[at], last, _random);
        }

        if (_isFine.Contains(false) && _random.Next(2) == 0)
            child = search.Neighbour(child);
        for (var tries = 0; tries < Tries && !search.IsNew(child); tries++)
            child = search.Neighbour(child);
        return child;
    }
}
