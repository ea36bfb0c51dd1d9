namespace CompDse;

/// <summary>
/// A way to choose the points that a search evaluates. The result is the best of all that it has evaluated.
/// </summary>
public interface ISearchStrategy
{
    /// <summary>The name in results.</summary>
    string Name { get; }

    /// <summary>
    /// Evaluates points until <see cref="SearchContext.IsOver"/>. To give the same result for a seed, and to resume, it
    /// must decide by nothing but what <paramref name="search"/> gives it.
    /// </summary>
    void Search(SearchContext search);
}

/// <summary>The built-in strategies.</summary>
public static class SearchStrategy
{
    /// <summary>
    /// Exhaustive if the budget allows it. Otherwise annealing for one objective, and NSGA-II for several.
    /// </summary>
    public static ISearchStrategy Default { get; } = new BuiltIn("default", search => (
                search.IsAffordable ? Exhaustive
                : search.Start.Objectives.Length == 1 ? Annealing
                : Nsga2
            )!.Search(search));

    /// <summary>Every point in turn.</summary>
    public static ISearchStrategy Exhaustive { get; } = new BuiltIn("exhaustive", Enumeration.Search);

    /// <summary>Points drawn with equal chances.</summary>
    public static ISearchStrategy Random { get; } = new BuiltIn("random", search =>
        {
            while (!search.IsOver)
                search.Evaluate(Enumerable.Range(0, 64).Select(_ => search.RandomPoint()));
        });

    /// <summary>Simulated annealing, with moves that follow the processes' load and traffic.</summary>
    public static ISearchStrategy Annealing { get; } = new BuiltIn("annealing", search => new Annealing(search).Run());

    /// <summary>The genetic algorithm of Deb et al. for several objectives.</summary>
    public static ISearchStrategy Nsga2 { get; } = new BuiltIn("nsga2", search => new Nsga2(search).Run());

    internal static ISearchStrategy[] All => [Default, Exhaustive, Random, Annealing, Nsga2];

    private sealed class BuiltIn(string name, Action<SearchContext> run) : ISearchStrategy
    {
        public string Name => name;

        public void Search(SearchContext search) => run(search);
    }
}
