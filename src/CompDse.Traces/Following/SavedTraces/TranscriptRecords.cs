namespace CompDse.Traces.Following;

/// <summary>Adds the calls of a transcript's threads to an execution trace in memory.</summary>
internal sealed class TranscriptRecords(ExecutionTrace execution, string host, Vocabulary vocabulary)
{
    private readonly TraceLabels _labels = new(host);

    /// <param name="threads">The threads that have run, each with what the kernel trace shows of it.</param>
    public void Add(OrderedDictionary<RecordedThread, TracedThread> threads)
    {
        // The first thread of a process need not be the first to show in the trace.
        var firstThreadsFirst = threads.Keys.OrderBy(thread => threads[thread].Id != threads[thread].ProcessId);
        var labels = ThreadLabels.Of(firstThreadsFirst, thread => threads[thread].Name, _labels);
        foreach (var (thread, traced) in threads)
            Add(thread, labels[thread], traced.Key);
    }

    private void Add(RecordedThread thread, ThreadLabel label, int id)
    {
        var processName = label.Name;
        execution.CountRecord(processName, id, thread.Turns[0].Start).ThreadOf = label.ThreadOf;
        foreach (var edge in thread.CallEdges())
            execution.CountRecord(processName, id, edge.Time).Records.Add(ToRecord(edge));
        execution.CountRecord(processName, id, thread.Turns[^1].End);
    }

    private ExecutionRecord ToRecord(CallEdge edge)
    {
        var call = edge.Call;
        var label = call.Link is { } link ? _labels.Of(link) : new(call.TimerId, Source: "", Target: "", Endpoint: "");
        var id = vocabulary.NumberId(label.Id, likely: Vocabulary.Absent);
        var source = NumberAddress(label.Source, call.Class == CallClass.Receive ? label.Endpoint : "");
        var target = NumberAddress(label.Target, call.Class == CallClass.Send ? label.Endpoint : "");
        vocabulary.HasStreams |= call.StreamCapacity > 0;
        return new(edge.Time, call.Amount, id, source, target, call.StreamCapacity, Line: 0, call.Class, edge.IsEnd);
    }

    private int NumberAddress(string address, string peerName) =>
        address != "" && vocabulary.TryNumberAddress(address, out var number)
            ? number
            : vocabulary.NumberPeerName(peerName);
}
