namespace CompDse;

/// <summary>The built-in strategies.</summary>
public static class SearchStrategy
{
    /// <summary>The number of random points that are evaluated in parallel.</summary>
    private const int RandomBatchSize = 64;

    /// <summary>
    /// Searches exhaustively if the budget allows it. Otherwise it uses annealing for one objective, and NSGA-II for
    /// several.
    /// </summary>
    public static ISearchStrategy Default { get; } = new BuiltIn("default", SearchByDefault);

    /// <summary>Tries every point in turn.</summary>
    public static ISearchStrategy Exhaustive { get; } = new BuiltIn("exhaustive", ExhaustiveSearch.Search);

    /// <summary>Tries points that are drawn uniformly at random.</summary>
    public static ISearchStrategy Random { get; } = new BuiltIn("random", SearchAtRandom);

    /// <summary>Simulated annealing, with moves that follow the processes' load and traffic.</summary>
    public static ISearchStrategy Annealing { get; } = new BuiltIn("annealing", search => new Annealing(search).Run());

    /// <summary>The genetic algorithm of Deb et al. for several objectives.</summary>
    public static ISearchStrategy Nsga2 { get; } = new BuiltIn("nsga2", DesignEvolution.Search);

    internal static ISearchStrategy[] All => [Default, Exhaustive, Random, Annealing, Nsga2];

    private static void SearchByDefault(SearchContext search)
    {
        if (search.BudgetCoversSpace)
            Exhaustive.Search(search);
        else if (search.Start.Objectives.Length == 1)
            Annealing.Search(search);
        else
            Nsga2.Search(search);
    }

    private static void SearchAtRandom(SearchContext search)
    {
        while (!search.IsOver)
            search.Evaluate(Enumerable.Range(0, RandomBatchSize).Select(_ => search.RandomPoint()));
    }

    /// <summary>A strategy that is a name and a function.</summary>
    private sealed class BuiltIn(string name, Action<SearchContext> run) : ISearchStrategy
    {
        public string Name => name;

        public void Search(SearchContext search) => run(search);
    }
}
