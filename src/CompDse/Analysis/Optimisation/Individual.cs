namespace CompDse;

/// <summary>A member of a genetic algorithm's population: a solution and how good it is.</summary>
internal sealed record Individual<TGenome>(TGenome Genome, Fitness Fitness);
