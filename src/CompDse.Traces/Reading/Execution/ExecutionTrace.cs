namespace CompDse.Traces;

/// <summary>One host's execution records in one mode, whatever format they came in.</summary>
internal sealed class ExecutionTrace(string path)
{
    private readonly NameTable<ExecutionThread> _threadsByName = new(name => new(name, id: 0));
    private readonly Dictionary<int, ExecutionThread> _threadsById = [];
    private readonly NameTable<string> _names = new(name => name);

    public string Path => path;

    public TimeBase Time { get; } = new();

    /// <summary>
    /// Whether the records were made from the same kernel trace as the status trace, and so have its ids.
    /// </summary>
    public bool IsFromKernelTrace { get; init; }

    public IEnumerable<ExecutionThread> Threads => _threadsByName.Values.Concat(_threadsById.Values);

    /// <summary>The time from the first record to the last.</summary>
    public Period Span
    {
        get
        {
            var span = Period.Empty;
            foreach (var thread in Threads)
                span = span.Including(thread.Span);
            return span;
        }
    }

    /// <summary>The number of records of any class.</summary>
    public long Count => Threads.Sum(thread => thread.Count);

    /// <summary>Counts a record, and gives the thread that it belongs to. The id 0 stands for an unknown id.</summary>
    public ExecutionThread CountRecord(ReadOnlySpan<char> name, int threadId, long time)
    {
        var thread = threadId == 0 ? _threadsByName.GetOrAdd(name) : GetOrAddThread(threadId);

        // A thread may rename itself, and records may come in any order.
        if (threadId != 0 && time >= thread.Span.End)
            thread.Name = _names.GetOrAdd(name);

        thread.Span = thread.Span.Including(new(time, time));
        thread.Count++;
        return thread;
    }

    private ExecutionThread GetOrAddThread(int id)
    {
        if (!_threadsById.TryGetValue(id, out var thread))
        {
            thread = new ExecutionThread(name: "", id);
            _threadsById[id] = thread;
        }

        return thread;
    }
}
