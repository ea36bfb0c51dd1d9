namespace CompDse.Traces;

/// <summary>Joins a process's start and end records into calls.</summary>
internal sealed class CallAssembly(string process, string path, Vocabulary vocabulary, Findings findings)
{
    // Calls nest only a few deep. Looking no further back keeps a trace that lost its end records linear.
    private const int DeepestNesting = 256;

    private readonly List<Call> _calls = [];
    private readonly List<int> _open = [];

    public Call[] Assemble(List<ExecutionRecord> records)
    {
        _calls.Capacity = (records.Count / 2) + 1;
        foreach (var record in records.InOrderOf(record => record.Time))
        {
            if (!record.IsEnd)
                Open(record);
            else if (record.Class is CallClass.Send or CallClass.Receive)
                Close(record);
        }

        if (_open.Count > 0)
            throw Unpaired(_calls[_open[0]], "end");
        foreach (var call in _calls)
            RequireFields(call);
        return [.. _calls];
    }

    private static Call From(in ExecutionRecord record) => new()
    {
        Start = record.Time,
        End = record.Time,
        Amount = record.Amount,
        Id = record.Id,
        Source = record.Source,
        Target = record.Target,
        Line = record.Line,
        Class = record.Class,
    };

    private void Open(in ExecutionRecord record)
    {
        _calls.Add(From(record));
        if (_calls[^1].IsMessage)
            _open.Add(_calls.Count - 1);
    }

    // A receive that blocks learns its message only at its end, so either record may leave the fields empty.
    private void Close(in ExecutionRecord end)
    {
        for (var at = _open.Count - 1; at >= Math.Max(0, _open.Count - DeepestNesting); at--)
        {
            var call = _calls[_open[at]];
            if (call.Class == end.Class && (call.Id == end.Id || call.Id == Vocabulary.Absent || end.Id == Vocabulary.Absent))
            {
                _calls[_open[at]] = call with
                {
                    End = end.Time,
                    Amount = end.Amount >= 0 ? end.Amount : call.Amount,
                    Id = Either(call.Id, end.Id),
                    Source = Either(call.Source, end.Source),
                    Target = Either(call.Target, end.Target),
                };
                _open.RemoveAt(at);
                return;
            }
        }

        throw Unpaired(From(end), "start");

        static int Either(int first, int second) => first == Vocabulary.Absent ? second : first;
    }

    private void RequireFields(in Call call)
    {
        var missing = call.Id == Vocabulary.Absent ? "id" : call is { Class: CallClass.Trigger, Amount: < 0 } ? "duration" : null;
        if (missing is not null)
            throw new CompDseException(ErrorCode.TraceValue, $"this {call.Verb} by '{process}' has no {missing}. Record one with it.", new(path, call.Line));
        if (call is { Class: CallClass.Send, Amount: < 0 })
            findings.Add(ErrorCode.TraceValue, new(path, call.Line), $"this send by '{process}' has no size", "It counts as 0 bytes, so no bandwidth slows it.");
    }

    private CompDseException Unpaired(in Call call, string missing) => new(
        ErrorCode.UnpairedRecord,
        $"the {call.Verb} of '{vocabulary.IdText(call.Id)}' by '{process}' has no {missing} record. If the tracer dropped events, enlarge its buffers.",
        new(path, call.Line));
}
