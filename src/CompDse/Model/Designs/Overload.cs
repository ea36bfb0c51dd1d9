namespace CompDse;

/// <summary>A part of a design that is asked for more than it can do.</summary>
/// <param name="Problem">The cause and the remedy.</param>
/// <param name="Excess">
/// By what share the demand exceeds the capacity, which shows a search the way out. It is 0 if that is not known.
/// </param>
internal sealed record Overload(Problem Problem, double Excess = 0);
