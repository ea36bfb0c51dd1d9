namespace CompDse.Traces;

/// <summary>
/// Finds the running intervals of a process by their times. Each is given by its index among all intervals.
/// </summary>
internal sealed class ProcessTurns(TracedProcess process)
{
    private readonly List<long> _starts = process.Intervals.ConvertAll(interval => interval.Start);
    private int _searchHint;

    /// <summary>The last turn that had begun by a time, if there is one.</summary>
    public int? LastBy(long time)
    {
        var index = _starts.Seek(time, ref _searchHint);
        while (index >= 0 && !process.Intervals[index].IsRunning)
            index--;
        return index >= 0 ? index : null;
    }

    /// <summary>The first turn that begins at a time or later, if there is one.</summary>
    public int? FirstFrom(long time)
    {
        var index = _starts.Seek(time - 1, ref _searchHint) + 1;
        while (index < _starts.Count && !process.Intervals[index].IsRunning)
            index++;
        return index < _starts.Count ? index : null;
    }
}
