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
/// <param name="Line">Where the record is in its file.</param>
/// <param name="Class">What kind of call it is.</param>
/// <param name="IsEnd">Whether this is the call's end.</param>
internal readonly record struct ExecutionRecord(long Time, long Amount, int Id, int Source, int Target, int Line, CallClass Class, bool IsEnd);

/// <summary>One host's execution records in one mode, whatever format they came in.</summary>
internal sealed class ExecutionTrace(string path)
{
    public string Path => path;

    /// <summary>Only the records of the four classes. The others just make a process known and widen the span.</summary>
    public Dictionary<string, List<ExecutionRecord>> ByProcess { get; } = [];

    public Period Span { get; private set; } = Period.Empty;

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<char> process, in ExecutionRecord record)
    {
        var lookup = ByProcess.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(process, out var records))
            lookup[process] = records = [];
        if (record.Class != CallClass.Other)
            records.Add(record);
        Span = Span.Including(new(record.Time, record.Time));
        Count++;
    }
}
