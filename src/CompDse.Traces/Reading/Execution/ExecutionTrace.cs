namespace CompDse.Traces;

internal enum CallClass : byte
{
    Other,
    Send,
    Receive,
    Trigger,
    Handler,
}

/// <summary>The start or the end of a call.</summary>
/// <param name="Time">In nanoseconds.</param>
/// <param name="Amount">A message's bytes or a timer's nanoseconds; -1 if the record has none.</param>
/// <param name="Id">See <see cref="Vocabulary"/>, as for the addresses.</param>
/// <param name="Source">The sender's address.</param>
/// <param name="Target">The receiver's address.</param>
/// <param name="Capacity">The bytes that the stream holds, or 0 if this is a whole message.</param>
/// <param name="Line">Where the record is in its file, if that has lines.</param>
/// <param name="Class">What kind of call it is.</param>
/// <param name="IsEnd">Whether this is the call's end.</param>
internal readonly record struct ExecutionRecord(
    long Time,
    long Amount,
    int Id,
    int Source,
    int Target,
    int Capacity,
    int Line,
    CallClass Class,
    bool IsEnd
);

/// <summary>The records of one thread, or of one name if the trace has no thread ids.</summary>
internal sealed class ExecutionThread(string name, int id)
{
    /// <summary>The name at its last record.</summary>
    public string Name { get; set; } = name;

    /// <summary>0 if unknown.</summary>
    public int Id => id;

    /// <summary>Only those of the four classes. The others just widen the span.</summary>
    public List<ExecutionRecord> Records { get; } = [];

    public Period Span { get; set; } = Period.Empty;

    public long Count { get; set; }
}

/// <summary>One host's execution records in one mode, whatever format they came in.</summary>
internal sealed class ExecutionTrace(string path)
{
    private readonly NameTable<ExecutionThread> _byName = new(name => new(name, 0));
    private readonly NameTable<string> _names = new(name => name);
    private readonly Dictionary<int, ExecutionThread> _byId = [];

    public string Path => path;

    public TimeBase Time { get; } = new();

    public IEnumerable<ExecutionThread> Threads => _byName.Values.Concat(_byId.Values);

    public Period Span => Threads.Aggregate(Period.Empty, (span, thread) => span.Including(thread.Span));

    public long Count => Threads.Sum(thread => thread.Count);

    /// <summary>Counts a record, and gives the thread that it belongs to.</summary>
    public ExecutionThread Thread(ReadOnlySpan<char> name, int id, long time)
    {
        var thread =
            id == 0 ? _byName[name]
            : _byId.TryGetValue(id, out var known) ? known
            : _byId[id] = new("", id);
        if (id != 0 && time >= thread.Span.End)
            thread.Name = _names[name];
        thread.Span = thread.Span.Including(new(time, time));
        thread.Count++;
        return thread;
    }
}
