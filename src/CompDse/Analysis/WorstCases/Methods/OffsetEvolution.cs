using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace CompDse;

/// <summary>
/// The methods that choose the nodes' start offsets with NSGA-II, and the order of frames too if the plan says so. The
/// latency of each reception in a minimal run is an objective.
/// </summary>
internal sealed class OffsetEvolution : IWorstCaseMethod, INsga2Problem<StartingConditions>
{
    private const int PopulationSize = 100;

    /// <summary>
    /// A checkpoint stores the whole population after each round, so a round has several generations.
    /// </summary>
    private const int GenerationsInRound = 10;

    private readonly WorstCaseSearch _search;
    private readonly FlowTable _table;
    private readonly Nsga2<StartingConditions> _nsga2;
    private readonly Variation _startVariation;
    private readonly Variation _orderVariation;

    /// <summary>
    /// An individual may have thousands of objectives, so the arrays of discarded ones are used again.
    /// </summary>
    private readonly ConcurrentBag<double[]> _spareObjectives = [];

    public OffsetEvolution(WorstCaseSearch search)
    {
        _search = search;
        _table = search.Plan.Table;
        _nsga2 = new(this);
        _startVariation = NumericVariation(_table.Graph.Nodes.Length, search.Sampling.LargestOffset);
        _orderVariation = NumericVariation(_table.Streams.Count, _table.OrderSpan - 1);
    }

    public bool IsOver => _search.IsOver;

    public bool RunRound()
    {
        var generations = GenerationsInRound;
        if (_search.Population.Count == 0)
        {
            _nsga2.Start(EvaluateBatch(NewFounder));
            generations--;
        }
        else if (_nsga2.Population.Count == 0)
        {
            _nsga2.Resume(EvaluateRestoredPopulation());
        }

        _nsga2.Evolve(generations);
        _search.Population = _nsga2.Population.ConvertAll(survivor => survivor.Genome);
        return true;
    }

    public StartingConditions Breed(StartingConditions mother, StartingConditions father, bool isCrossed, Random random)
    {
        var starts = _startVariation.Breed(mother.Starts, father.Starts, isCrossed, random);
        var shifts =
            _search.Plan.Method == WorstCaseMethod.Nsga2WithOrder
                ? _orderVariation.Breed(mother.Shifts, father.Shifts, isCrossed, random)
                : StartingConditions.RandomOrder(_table, random);
        return new(_table, starts, shifts);
    }

    public IReadOnlyList<Individual<StartingConditions>> EvaluateChildren(Func<Random, StartingConditions> newChild) =>
        EvaluateBatch((_, random) => newChild(random));

    public List<Individual<StartingConditions>> SelectSurvivors(
        IReadOnlyList<Individual<StartingConditions>> parents,
        IReadOnlyList<Individual<StartingConditions>> children
    )
    {
        var competitors = children.Concat(parents);
        var survivors = SurvivorSelection.ByObjectivesWon(competitors, PopulationSize);
        foreach (var discarded in competitors.Except(survivors))
            _spareObjectives.Add(ImmutableCollectionsMarshal.AsArray(discarded.Fitness.Objectives)!);
        return survivors;
    }

    private static Variation NumericVariation(int genes, long largest) =>
        new([.. Enumerable.Repeat(new GeneRange(largest, IsNumeric: true), genes)], skipsEqualGenes: true);

    private StartingConditions NewFounder(int number, Random random) =>
        number == 0
            ? StartingConditions.Synchronised(_table, random)
            : _search.Sampling.DrawForMinimalRun(number, random);

    /// <summary>Makes and simulates one generation on all threads.</summary>
    /// <param name="newConditions">Makes an individual's conditions from its number and its random numbers.</param>
    private Individual<StartingConditions>[] EvaluateBatch(Func<int, Random, StartingConditions> newConditions)
    {
        var individuals = new Individual<StartingConditions>[Math.Min(PopulationSize, _search.RunsLeft)];
        _search.RunBatch(individuals.Length, (worker, task, random) =>
        {
            var conditions = newConditions(task, random);
            worker.Simulate(conditions);
            individuals[task] = new(conditions, FitnessOf(worker.Run));
        });
        return individuals;
    }

    /// <summary>
    /// A checkpoint has only the conditions of the population, so they are run again for their fitness. These runs find
    /// nothing new, and do not count against the budget.
    /// </summary>
    private List<Individual<StartingConditions>> EvaluateRestoredPopulation()
    {
        var run = new FlowRun(_table);
        var population = new List<Individual<StartingConditions>>();
        foreach (var conditions in _search.Population)
        {
            run.Reset(conditions);
            run.RunUntilAllSeen();
            population.Add(new(conditions, FitnessOf(run)));
        }

        return population;
    }

    /// <summary>NSGA-II minimises, so the objectives are the negated latencies.</summary>
    private Fitness FitnessOf(FlowRun run)
    {
        var latencies = run.LongestLatencies;
        var objectives = _spareObjectives.TryTake(out var spare) ? spare : new double[latencies.Length];
        for (var reception = 0; reception < objectives.Length; reception++)
            objectives[reception] = -latencies[reception];
        return new(ImmutableCollectionsMarshal.AsImmutableArray(objectives), Violation: 0);
    }
}
