namespace CompDse;

/// <summary>
/// A record of which process ran when. An explanation needs only this and the arrivals that the run leaves behind.
/// </summary>
internal sealed class SliceLog(int processCount)
{
    /// <summary>The slices of each process, in order of time.</summary>
    public List<Slice>[] ByProcess { get; } = [.. Enumerable.Range(0, processCount).Select(_ => new List<Slice>())];

    /// <summary>Notes the slice that a process has just been given.</summary>
    public void Add(int index, in ProcessEntity process) =>
        ByProcess[index].Add(new(process.Burst, process.Core, process.SliceStart, process.SliceEnd));

    /// <summary>Ends the last slice of a process early, and drops the slice if it had not begun.</summary>
    public void CutShort(int index, long end)
    {
        var slices = ByProcess[index];
        if (slices[^1].Start == end)
            slices.RemoveAt(slices.Count - 1);
        else
            slices[^1] = slices[^1] with { End = end };
    }
}
