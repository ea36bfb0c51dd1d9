namespace CompDse.Traces;

/// <summary>
/// Finds the paths of data from each task that nothing feeds to each task that feeds nothing.
/// </summary>
internal sealed class ChainSearch<TTask>
    where TTask : class
{
    /// <summary>
    /// The number of paths can grow exponentially, so the search from one task ends after this many.
    /// </summary>
    private const int MostPathsFromATask = 2000;

    private readonly ILookup<TTask, TTask> _readers;
    private readonly HashSet<TTask> _reached = [];
    private readonly List<TTask[]> _paths = [];

    /// <param name="tasks">All tasks.</param>
    /// <param name="links">Each pair of tasks of which the second got data from the first.</param>
    /// <param name="firstStartOf">Gives the time at which a task first ran.</param>
    public ChainSearch(List<TTask> tasks, List<(TTask Writer, TTask Reader)> links, Func<TTask, long> firstStartOf)
    {
        _readers = links.Distinct().ToLookup(link => link.Writer, link => link.Reader);

        var fed = links.Where(link => link.Writer != link.Reader).Select(link => link.Reader).ToHashSet();
        foreach (var source in tasks.Where(task => !fed.Contains(task)))
            SearchFrom(source);

        // Only cycles are left. Each is entered at the task that ran first.
        foreach (var task in tasks.OrderBy(firstStartOf))
        {
            if (!_reached.Contains(task))
                SearchFrom(task);
        }
    }

    /// <summary>The paths, with one path between each two ends before any second path between the same ends.</summary>
    public IEnumerable<TTask[]> Paths =>
        _paths
            .GroupBy(path => (path[0], path[^1]))
            .SelectMany(withSameEnds => withSameEnds.OrderBy(path => path.Length).Index())
            .OrderBy(ranked => ranked.Index)
            .ThenByDescending(ranked => ranked.Item.Length)
            .Select(ranked => ranked.Item);

    private void SearchFrom(TTask source) => Extend([source], lastPath: _paths.Count + MostPathsFromATask);

    private void Extend(List<TTask> path, int lastPath)
    {
        _reached.Add(path[^1]);
        var readers = _readers[path[^1]].Except(path).ToList();
        var endsHere = readers.Count == 0 || path.Count == Limits.CallbacksInAChain;
        if (endsHere)
        {
            if (path.Count > 1)
                _paths.Add([.. path]);
            return;
        }

        foreach (var reader in readers.TakeWhile(_ => _paths.Count < lastPath))
            Extend([.. path, reader], lastPath);
    }
}
