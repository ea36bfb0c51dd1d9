namespace CompDse;

/// <summary>
/// The genetic algorithm NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002). In each generation, parents that are
/// chosen by tournament have children, and the best of parents and children together survive.
/// </summary>
/// <typeparam name="TGenome">The form of a solution.</typeparam>
internal sealed class Nsga2<TGenome>(INsga2Problem<TGenome> problem)
{
    /// <summary>The share of children that inherit from both parents, as in the paper.</summary>
    private const double CrossoverProbability = 0.9;

    /// <summary>The present population, best first.</summary>
    public List<Individual<TGenome>> Population { get; private set; } = [];

    /// <summary>Selects the first population from individuals that have no parents.</summary>
    public void Start(IReadOnlyList<Individual<TGenome>> founders) =>
        Population = problem.SelectSurvivors(parents: [], founders);

    /// <summary>Continues from an earlier <see cref="Population"/>, which must still be in its order.</summary>
    public void Resume(List<Individual<TGenome>> population) => Population = population;

    /// <summary>Runs generations until the problem's budget or their number is used up.</summary>
    public void Evolve(int generations = int.MaxValue)
    {
        for (var generation = 0; generation < generations && !problem.IsOver; generation++)
        {
            var children = problem.EvaluateChildren(NewChild);
            Population = problem.SelectSurvivors(Population, children);
        }
    }

    private TGenome NewChild(Random random)
    {
        var mother = SelectParent(random);
        var father = SelectParent(random);
        var isCrossed = random.NextDouble() < CrossoverProbability;
        return problem.Breed(mother, father, isCrossed, random);
    }

    /// <summary>A binary tournament. The population is sorted best first, so the lower index wins.</summary>
    private TGenome SelectParent(Random random)
    {
        var first = random.Next(Population.Count);
        var second = random.Next(Population.Count);
        return Population[Math.Min(first, second)].Genome;
    }
}
