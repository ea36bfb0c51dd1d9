using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// The strategy that searches designs with NSGA-II. Ordered variables with many values are blended and mutated as
/// numbers. The other variables are inherited whole, and mutate by <see cref="SearchContext.Neighbour"/>.
/// </summary>
internal sealed class DesignEvolution : INsga2Problem<int[]>
{
    // The population's size is the square root of the budget, which gives as many generations as members.
    private const int SmallestPopulation = 16;
    private const int LargestPopulation = 100;
    private const int PopulationWithoutBudget = 50;

    /// <summary>With fewer values, the small steps of blending and mutation would round to nothing.</summary>
    private const int FewestNumericValues = 16;

    /// <summary>The most moves that a child makes in search of a point that has not been tried.</summary>
    private const int MostMovesToNewPoint = 20;

    private readonly SearchContext _search;
    private readonly int _populationSize;
    private readonly Variation _variation;
    private readonly bool _isAllNumeric;

    private DesignEvolution(SearchContext search)
    {
        _search = search;
        _populationSize = search.Budget is { } budget
            ? Math.Clamp((int)Math.Sqrt(budget), SmallestPopulation, LargestPopulation)
            : PopulationWithoutBudget;

        var ranges = search.Variables.Select(RangeOf).ToArray();
        _variation = new(ranges, skipsEqualGenes: false);
        _isAllNumeric = ranges.All(range => range.IsNumeric);
    }

    public bool IsOver => _search.IsOver;

    public static void Search(SearchContext search)
    {
        var problem = new DesignEvolution(search);
        var nsga2 = new Nsga2<int[]>(problem);
        nsga2.Start(problem.EvaluateFounders());
        nsga2.Evolve();
    }

    public int[] Breed(int[] mother, int[] father, bool isCrossed, Random random)
    {
        var child = _variation.Breed(mother, father, isCrossed, random);
        if (!_isAllNumeric && random.Next(2) == 0)
            child = _search.Neighbour(child);

        for (var moves = 0; moves < MostMovesToNewPoint && !_search.IsNew(child); moves++)
            child = _search.Neighbour(child);
        return child;
    }

    public IReadOnlyList<Individual<int[]>> EvaluateChildren(Func<Random, int[]> newChild)
    {
        var children = Enumerable.Range(0, _populationSize).Select(_ => newChild(_search.Random));
        return [.. _search.Evaluate(children).Select(AsIndividual)];
    }

    public List<Individual<int[]>> SelectSurvivors(
        IReadOnlyList<Individual<int[]>> parents,
        IReadOnlyList<Individual<int[]>> children
    ) => SurvivorSelection.ByCrowdingDistance(parents.Concat(children), _populationSize);

    private static GeneRange RangeOf(SearchVariable variable) =>
        new(variable.Count - 1, IsNumeric: variable.IsOrdered && variable.Count >= FewestNumericValues);

    // The individual shares the candidate's array, so a point that is proposed twice gives two equal individuals.
    private static Individual<int[]> AsIndividual(Candidate candidate) =>
        new(ImmutableCollectionsMarshal.AsArray(candidate.Point)!, candidate.Fitness);

    /// <summary>The first population is the start, guesses for up to half of the places, and random points.</summary>
    private List<Individual<int[]>> EvaluateFounders()
    {
        var points = _search.Guesses().Take(_populationSize / 2).ToList();
        while (points.Count < _populationSize - 1)
            points.Add(_search.RandomPoint());

        var founders = _search.Evaluate(points).Prepend(_search.Start);
        return [.. founders.Select(AsIndividual)];
    }
}
