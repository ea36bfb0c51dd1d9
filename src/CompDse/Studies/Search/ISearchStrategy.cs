namespace CompDse;

/// <summary>
/// A way to choose the points that a search evaluates. The search's result is the best of the evaluated points.
/// </summary>
public interface ISearchStrategy
{
    /// <summary>The strategy's name in results.</summary>
    string Name { get; }

    /// <summary>
    /// Evaluates points until <see cref="SearchContext.IsOver"/>. The strategy must base its decisions only on
    /// <paramref name="search"/>, so that a seed always gives the same result and a search can be resumed.
    /// </summary>
    void Search(SearchContext search);
}
