namespace CompDse;

/// <summary>A stretch for which a process held a core, within one step. Cores are numbered over all hosts.</summary>
internal readonly record struct Slice(int Step, int Core, long Start, long End);

/// <summary>Who ran when. With the arrivals that a run leaves behind, that is all that an explanation needs.</summary>
internal sealed class SliceLog(int processes)
{
    /// <summary>For each process, in order of time.</summary>
    public List<Slice>[] ByProcess { get; } = [.. Enumerable.Range(0, processes).Select(_ => new List<Slice>())];

    public void Add(int index, in ProcessEntity process) =>
        ByProcess[index].Add(new(process.Step, process.Core, process.SliceStart, process.SliceEnd));

    public void CutShort(int index, long end)
    {
        var slices = ByProcess[index];
        if (slices[^1].Start == end)
            slices.RemoveAt(slices.Count - 1);
        else
            slices[^1] = slices[^1] with { End = end };
    }
}

/// <summary>A finished run of the general kernel, with its log.</summary>
internal sealed record RecordedRun(Design Design, Duration Makespan, RunState State, ProcessEntity[] Processes)
{
    public List<Slice>[] Slices => State.Log!.ByProcess;
}
