using System.Runtime.CompilerServices;

namespace CompDse;

/// <summary>
/// A record of which process ran when. An explanation needs only this and the arrivals that the run leaves behind.
/// </summary>
/// <param name="processCount">The number of processes, with every worker of a pool.</param>
/// <param name="from">The picoseconds before which slices are left out.</param>
/// <param name="to">The picoseconds after which slices are left out.</param>
/// <param name="mostSlices">The number of slices at which the log ends early.</param>
internal sealed class SliceLog(
    int processCount,
    long from = 0,
    long to = Picoseconds.Never,
    int mostSlices = int.MaxValue
)
{
    private long _count;
    private long _latestStart;

    /// <summary>The log has every slice that begins up to this time.</summary>
    public long To { get; private set; } = to;

    /// <summary>The slices of each process, in order of time.</summary>
    public List<Slice>[] ByProcess { get; } = [.. Enumerable.Range(0, processCount).Select(_ => new List<Slice>())];

    /// <summary>Notes the slice that a process has just been given.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(int index, in ProcessEntity process)
    {
        if (!Overlaps(process.SliceStart, process.SliceEnd))
            return;

        ByProcess[index].Add(new(process.Burst, process.Core, process.SliceStart, process.SliceEnd, process.Owed));
        _count++;
        _latestStart = Math.Max(_latestStart, process.SliceStart);
        if (_count >= mostSlices && _latestStart > from)
            To = _latestStart;
    }

    public bool Overlaps(long start, long end) => start <= To && end >= from;

    /// <summary>Ends the last slice of a process early, and drops the slice if it had not begun.</summary>
    public void CutShort(int index, in ProcessEntity process, long end)
    {
        if (!Overlaps(process.SliceStart, process.SliceEnd))
            return;

        var slices = ByProcess[index];
        if (slices[^1].Start == end || end < from)
        {
            slices.RemoveAt(slices.Count - 1);
            _count--;
        }
        else
        {
            slices[^1] = slices[^1] with { End = end };
        }
    }
}
