namespace CompDse.Traces.Following;

/// <summary>Adds the calls of a transcript's threads to an execution trace in memory.</summary>
internal sealed class TranscriptRecords(ExecutionTrace execution, string host, Vocabulary vocabulary)
{
    private readonly TraceLabels _labels = new(host);

    /// <param name="thread">A thread that has run.</param>
    /// <param name="name">Its last name.</param>
    /// <param name="id">Its id in the status trace.</param>
    public void Add(RecordedThread thread, string name, int id)
    {
        var processName = _labels.TakeName(name);
        execution.CountRecord(processName, id, thread.Turns[0].Start);
        foreach (var edge in thread.CallEdges())
            execution.CountRecord(processName, id, edge.Time).Records.Add(ToRecord(edge));
        execution.CountRecord(processName, id, thread.Turns[^1].End);
    }

    private ExecutionRecord ToRecord(CallEdge edge)
    {
        var call = edge.Call;
        var label = call.Link is { } link
            ? _labels.Of(link)
            : new(TraceLabels.TimerId, Source: "", Target: "", Endpoint: "");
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
