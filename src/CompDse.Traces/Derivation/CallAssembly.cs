namespace CompDse.Traces;

/// <summary>Joins a process's start and end records into calls, in order of their starts.</summary>
internal sealed class CallAssembly(string process, string path, Vocabulary vocabulary, Findings findings)
{
    // Calls nest only a few deep. Looking no further back keeps a trace that lost its end records linear.
    private const int DeepestNesting = 256;

    private readonly List<Call> _calls = [];
    private readonly List<int> _open = [];

    public Call[] Assemble(List<ExecutionRecord> records)
    {
        _calls.Capacity = (records.Count / 2) + 1;
        var ordered = records.InOrderOf(record => record.Time);
        if (ordered == records)
            records.ForEach(Add);
        else
        {
            AddUnsorted(
                records.Zip(records.Skip(1)).All(pair => pair.First.Time >= pair.Second.Time)
                    ? [.. Enumerable.Reverse(records)]
                    : ordered
            );
        }

        foreach (var index in _open)
            ReportHalf(_calls[index], "end");

        // A call with neither its other record nor an id, such as a receive that still blocked when tracing stopped,
        // says nothing.
        var unfinished = _open.Where(index => _calls[index].Id == Vocabulary.Absent).ToHashSet();
        var calls = unfinished.Count == 0 ? _calls : [.. _calls.Where((_, index) => !unfinished.Contains(index))];
        calls.ForEach(RequireFields);
        return ordered == records
            ? [.. calls]
            : [.. calls.OrderBy(call => call.Start).ThenBy(call => call.End > call.Start)];
    }

    private static Call From(in ExecutionRecord record) =>
        new()
        {
            Start = record.Time,
            End = record.Time,
            Amount = record.Amount,
            Id = record.Id,
            Source = record.Source,
            Target = record.Target,
            Line = record.Line,
            Capacity = record.Capacity,
            Class = record.Class,
        };

    // The order of the rows says nothing here. Within one instant, the calls that are open end first, and then the next
    // begin.
    private void AddUnsorted(List<ExecutionRecord> records)
    {
        foreach (var instant in records.GroupBy(record => record.Time))
        {
            var rest = instant.Where(record => !record.IsEnd || !TryClose(record)).ToList();
            foreach (var record in rest.OrderBy(record => record.IsEnd))
                Add(record);
        }
    }

    private void Add(ExecutionRecord record)
    {
        if (record.IsEnd && TryClose(record))
            return;

        var call = From(record);
        if (record.IsEnd)
            ReportHalf(call, "start");
        else
            _open.Add(_calls.Count);
        if (!record.IsEnd || call.Id != Vocabulary.Absent)
            _calls.Add(call);
    }

    // A receive that blocks learns its message only at its end, so either record may leave the fields empty.
    private bool TryClose(in ExecutionRecord end)
    {
        for (var at = _open.Count - 1; at >= Math.Max(0, _open.Count - DeepestNesting); at--)
        {
            var call = _calls[_open[at]];
            if (
                call.Class == end.Class
                && (call.Id == end.Id || call.Id == Vocabulary.Absent || end.Id == Vocabulary.Absent)
            )
            {
                _calls[_open[at]] = call with
                {
                    End = call.IsMessage ? end.Time : call.Start,
                    Amount = end.Amount >= 0 ? end.Amount : call.Amount,
                    Id = Either(call.Id, end.Id),
                    Source = Either(call.Source, end.Source),
                    Target = Either(call.Target, end.Target),
                    Capacity = Math.Max(call.Capacity, end.Capacity),
                };
                _open.RemoveAt(at);
                return true;
            }
        }

        return false;

        static int Either(int first, int second) => first == Vocabulary.Absent ? second : first;
    }

    private void RequireFields(Call call)
    {
        var missing = call switch
        {
            { Id: Vocabulary.Absent } => "id",
            { Class: CallClass.Trigger, Amount: < 0 } => "duration",
            { IsOfAStream: true, Amount: < 0 or > int.MaxValue } => $"size between 0 and {int.MaxValue}",
            _ => null,
        };
        if (missing is not null)
        {
            throw new CompDseException(
                ErrorCode.TraceValue,
                $"this {call.Verb} by '{process}' has no {missing}. Record one with it.",
                new(path, call.Line)
            );
        }
        if (call is { Class: CallClass.Send, Amount: < 0 })
        {
            findings.Add(
                ErrorCode.TraceValue,
                new(path, call.Line),
                $"this send by '{process}' has no size",
                "It counts as 0 bytes, so no bandwidth slows it."
            );
        }
    }

    // A timer's call is an instant anyway, so either of its records will do.
    private void ReportHalf(in Call call, string missing)
    {
        if (!call.IsMessage && call.Id != Vocabulary.Absent)
            return;
        findings.Add(
            ErrorCode.UnpairedRecord,
            new(path, call.Line),
            $"the {call.Verb} of '{vocabulary.IdText(call.Id)}' by '{process}' has no {missing} record",
            "It counts as an instant. If this is not the edge of the trace, the tracer dropped events: enlarge its buffers."
        );
    }
}
