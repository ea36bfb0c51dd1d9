namespace CompDse;

/// <summary>The steps of <see cref="Nsga2{TGenome}"/> that depend on what is optimised.</summary>
/// <typeparam name="TGenome">The form of a solution.</typeparam>
internal interface INsga2Problem<TGenome>
{
    /// <summary>Whether the budget allows no further generation.</summary>
    bool IsOver { get; }

    /// <summary>Makes a child from a copy of the mother's genes. It must not change either parent.</summary>
    /// <param name="mother">The first parent.</param>
    /// <param name="father">The second parent.</param>
    /// <param name="isCrossed">Whether the father contributes genes. If not, the child only mutates.</param>
    /// <param name="random">The source of all random decisions.</param>
    TGenome Breed(TGenome mother, TGenome father, bool isCrossed, Random random);

    /// <summary>Makes and evaluates the children of one generation.</summary>
    /// <param name="newChild">
    /// Makes one child. The problem chooses each child's random numbers, so it may make children on several threads.
    /// </param>
    IReadOnlyList<Individual<TGenome>> EvaluateChildren(Func<Random, TGenome> newChild);

    /// <summary>Chooses the next population, best first, usually with a <see cref="SurvivorSelection"/>.</summary>
    List<Individual<TGenome>> SelectSurvivors(
        IReadOnlyList<Individual<TGenome>> parents,
        IReadOnlyList<Individual<TGenome>> children
    );
}
