namespace CompDse.Traces;

/// <summary>The intervals of one thread, or of one name if the trace has no thread ids.</summary>
internal sealed class StatusTask(int id)
{
    /// <summary>The largest number among the kernel's priorities, which is that of the nice value 19.</summary>
    public const int LastKernelPriority = 139;

    /// <summary>The thread's id, or 0 if the trace does not give it.</summary>
    public int Id => id;

    /// <summary>Every name that the thread had, with the latest name last.</summary>
    public List<string> Names { get; } = [];

    public List<StatusInterval> Intervals { get; } = [];

    /// <summary>
    /// The thread's usual priority, in the kernel's own numbering: 0 to 99 for real time, and 120 plus the nice value
    /// otherwise.
    /// </summary>
    public int? KernelPriority { get; set; }

    /// <summary>
    /// Running intervals of which the trace lacks one edge. They have no length until the thread's own records give
    /// them one.
    /// </summary>
    public List<HalfInterval> Halves { get; } = [];

    public void ReportLostSwitches(string path, Findings findings)
    {
        foreach (var half in Halves.Where(half => half.IsLoss))
        {
            findings.Add(
                ErrorCode.LostEvents,
                new(path),
                $"a switch of thread {Id} ('{Names.LastOrDefault()}') is missing from {half.Bounds}",
                "It is taken to have run only as far as its own records show. "
                    + "Record all cores (perf record -a), with larger buffers."
            );
        }
    }
}

/// <summary>A running interval of which the trace shows only the start or only the end.</summary>
/// <param name="Index">Its place among the task's intervals.</param>
/// <param name="Bounds">How far it could reach.</param>
/// <param name="IsLoss">Whether the tracer should have recorded the missing edge.</param>
internal readonly record struct HalfInterval(int Index, Period Bounds, bool IsLoss);
