namespace CompDse;

/// <summary>
/// A record of which process ran when. An explanation needs only this and the arrivals that the run leaves behind.
/// </summary>
/// <param name="processCount">The number of processes, with every worker of a pool.</param>
/// <param name="from">The picoseconds before which slices are left out.</param>
/// <param name="to">The picoseconds after which slices are left out.</param>
internal sealed class SliceLog(int processCount, long from = 0, long to = Picoseconds.Never)
{
    /// <summary>The slices of each process, in order of time.</summary>
    public List<Slice>[] ByProcess { get; } = [.. Enumerable.Range(0, processCount).Select(_ => new List<Slice>())];

    /// <summary>Notes the slice that a process has just been given.</summary>
    public void Add(int index, in ProcessEntity process)
    {
        if (Overlaps(process.SliceStart, process.SliceEnd))
            ByProcess[index].Add(new(process.Burst, process.Core, process.SliceStart, process.SliceEnd));
    }

    public bool Overlaps(long start, long end) => start <= to && end >= from;

    /// <summary>Ends the last slice of a process early, and drops the slice if it had not begun.</summary>
    public void CutShort(int index, in ProcessEntity process, long end)
    {
        if (!Overlaps(process.SliceStart, process.SliceEnd))
            return;

        var slices = ByProcess[index];
        if (slices[^1].Start == end || end < from)
            slices.RemoveAt(slices.Count - 1);
        else
            slices[^1] = slices[^1] with { End = end };
    }
}
