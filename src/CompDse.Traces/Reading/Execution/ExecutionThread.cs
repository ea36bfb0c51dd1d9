namespace CompDse.Traces;

/// <summary>The records of one thread, or of one name if the trace has no thread ids.</summary>
internal sealed class ExecutionThread(string name, int id)
{
    /// <summary>The thread's name at its last record.</summary>
    public string Name { get; set; } = name;

    /// <summary>The thread's id, or 0 if the trace does not give it.</summary>
    public int Id => id;

    /// <summary>The name of the first thread of its process, if the trace gives it.</summary>
    public string? ThreadOf { get; set; }

    /// <summary>The records of sends, receives, triggers and handlers. Other records only widen the span.</summary>
    public List<ExecutionRecord> Records { get; } = [];

    /// <summary>The time from the thread's first record to its last.</summary>
    public Period Span { get; set; } = Period.Empty;

    /// <summary>The number of the thread's records of any class.</summary>
    public long Count { get; set; }
}
