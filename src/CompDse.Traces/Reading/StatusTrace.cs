namespace CompDse.Traces;

/// <summary>A time in which a task ran, or waited in the run queue.</summary>
/// <param name="Start">In nanoseconds.</param>
/// <param name="End">In nanoseconds.</param>
/// <param name="Hertz">The core's frequency, or 0 if the source does not give it.</param>
/// <param name="Core">The core's number, or <see cref="InRunQueue"/>.</param>
internal readonly record struct StatusInterval(long Start, long End, long Hertz, int Core)
{
    public const int InRunQueue = -1;

    public bool IsRunning => Core != InRunQueue;
}

/// <summary>When each task of one host ran or was ready in one mode, whatever format that came in.</summary>
internal sealed class StatusTrace(string path)
{
    public string Path => path;

    public Dictionary<string, List<StatusInterval>> ByTask { get; } = [];

    public Period Span { get; private set; } = Period.Empty;

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<char> task, in StatusInterval interval)
    {
        var lookup = ByTask.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(task, out var intervals))
            lookup[task] = intervals = [];
        intervals.Add(interval);
        Span = Span.Including(new(interval.Start, interval.End));
        Count++;
    }
}
