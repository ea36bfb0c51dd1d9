namespace CompDse.Traces;

/// <summary>A time in which a task ran, or waited in the run queue.</summary>
/// <param name="Start">In nanoseconds.</param>
/// <param name="End">In nanoseconds.</param>
/// <param name="Hertz">The core's frequency, or 0 if the source does not give it.</param>
/// <param name="Core">The core's number, or <see cref="InRunQueue"/>.</param>
/// <param name="TracerShare">The part of a running interval that the tracer took.</param>
internal readonly record struct StatusInterval(long Start, long End, long Hertz, int Core, float TracerShare = 0)
{
    public const int InRunQueue = -1;

    public bool IsRunning => Core != InRunQueue;

    /// <summary>The rate at which the task's own cycles passed.</summary>
    public long WithoutTracer(long hertz) => hertz - (long)(hertz * (double)TracerShare);

    public long TimeWithin(Period period) => Math.Max(0, Math.Min(End, period.End) - Math.Max(Start, period.Start));
}

/// <summary>The intervals of one thread, or of one name if the trace has no thread ids.</summary>
internal sealed class StatusTask(int id)
{
    /// <summary>0 if unknown.</summary>
    public int Id => id;

    /// <summary>Every name that it had, the latest last.</summary>
    public List<string> Names { get; } = [];

    public List<StatusInterval> Intervals { get; } = [];

    /// <summary>
    /// Its latest, in the kernel's own numbering: 0 to 99 for real time, and 120 plus the nice value otherwise.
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
                "It is taken to have run only as far as its own records show. Record all cores (perf record -a), with larger buffers."
            );
        }
    }
}

/// <param name="Index">Its place among the task's intervals.</param>
/// <param name="Bounds">How far it could reach.</param>
/// <param name="IsLoss">Whether the tracer should have recorded the edge.</param>
internal readonly record struct HalfInterval(int Index, Period Bounds, bool IsLoss);

/// <summary>When each task of one host ran or was ready in one mode, whatever format that came in.</summary>
/// <param name="Path">The file or folder.</param>
/// <param name="Tasks">All that it shows, traced or not.</param>
/// <param name="Count">Its rows or events.</param>
/// <param name="Time">What its times count from.</param>
internal sealed record StatusTrace(string Path, List<StatusTask> Tasks, long Count, TimeBase Time)
{
    public Period Span
    {
        get
        {
            var span = Period.Empty;
            foreach (var task in Tasks)
            {
                foreach (var interval in task.Intervals)
                    span = span.Including(new(interval.Start, interval.End));
            }

            return span;
        }
    }

    public string? NearestName(string name) =>
        Spelling.Nearest(name, Tasks.SelectMany(task => task.Names).Distinct().Take(10_000));
}
