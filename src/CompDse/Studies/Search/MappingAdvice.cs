namespace CompDse;

/// <summary>Suggests mappings to a search, from the processes' work and traffic and without a simulation.</summary>
internal sealed class MappingAdvice
{
    private readonly MappingGuesses _guesses;
    private readonly MappingMoves _moves;

    /// <param name="space">The search's variables.</param>
    /// <param name="basis">The experiment's base design.</param>
    /// <param name="namedModes">The modes that the experiment's measures name, if any.</param>
    public MappingAdvice(SearchSpace space, Design basis, Mode[] namedModes)
    {
        var model = new MappingModel(space, basis, namedModes);
        _guesses = new(space, model);
        _moves = new(model);
    }

    /// <inheritdoc cref="ISearchProblem.Guesses"/>
    public IEnumerable<int[]> Guesses(Random random) => _guesses.Make(random);

    /// <inheritdoc cref="ISearchProblem.TryMove"/>
    public bool TryMove(int[] point, Random random) => _moves.TryMove(point, random);
}
