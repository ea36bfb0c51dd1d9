namespace CompDse.Traces;

/// <summary>Joins a process's start and end records into calls, in order of their starts.</summary>
internal sealed class CallAssembly(string process, string path, Vocabulary vocabulary, Findings findings)
{
    /// <summary>
    /// An end record is compared with at most this many open calls. Calls nest only a few deep, and the limit keeps the
    /// work linear for a trace that has lost its end records.
    /// </summary>
    private const int DeepestNesting = 256;

    private readonly List<Call> _calls = [];

    /// <summary>The indices of the calls whose end record has not come yet, the innermost last.</summary>
    private readonly List<int> _open = [];

    public Call[] Assemble(List<ExecutionRecord> records)
    {
        _calls.Capacity = (records.Count / 2) + 1;
        var sorted = records.InOrderOf(record => record.Time);
        var wereInOrder = ReferenceEquals(sorted, records);
        if (wereInOrder)
            records.ForEach(Add);
        else if (AreNewestFirst(records))
            AddReordered([.. Enumerable.Reverse(records)]);
        else
            AddReordered(sorted);

        foreach (var index in _open)
            ReportMissingRecord(_calls[index], "end");

        var calls = WithoutUnidentifiedOpenCalls();
        calls.ForEach(CheckFields);
        if (wereInOrder)
            return [.. calls];

        // Among calls that start together, those that take no time come first.
        return [.. calls.OrderBy(call => call.Start).ThenBy(call => call.End > call.Start)];
    }

    private static bool AreNewestFirst(List<ExecutionRecord> records) =>
        records.Zip(records.Skip(1)).All(pair => pair.First.Time >= pair.Second.Time);

    private static Call InstantCallOf(in ExecutionRecord record) =>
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

    // A call with neither an end record nor an id, such as a receive that still blocked when tracing stopped, says
    // nothing.
    private List<Call> WithoutUnidentifiedOpenCalls()
    {
        var dropped = _open.Where(index => _calls[index].Id == Vocabulary.Absent).ToHashSet();
        return dropped.Count == 0 ? _calls : [.. _calls.Where((_, index) => !dropped.Contains(index))];
    }

    // The rows were not in order of time, so their order within one instant says nothing. The calls that are open end
    // first. Then the next calls begin, and last come the ends of those among them that take no time.
    private void AddReordered(List<ExecutionRecord> records)
    {
        foreach (var simultaneous in records.GroupBy(record => record.Time))
        {
            var remaining = new List<ExecutionRecord>();
            foreach (var record in simultaneous)
            {
                var hasClosedACall = record.IsEnd && TryClose(record);
                if (!hasClosedACall)
                    remaining.Add(record);
            }

            foreach (var record in remaining.OrderBy(record => record.IsEnd))
                Add(record);
        }
    }

    private void Add(ExecutionRecord record)
    {
        if (!record.IsEnd)
        {
            _open.Add(_calls.Count);
            _calls.Add(InstantCallOf(record));
            return;
        }

        if (TryClose(record))
            return;

        var call = InstantCallOf(record);
        ReportMissingRecord(call, "start");
        if (call.Id != Vocabulary.Absent)
            _calls.Add(call);
    }

    /// <summary>Ends the innermost open call that fits an end record, if there is one.</summary>
    private bool TryClose(in ExecutionRecord end)
    {
        var outermost = Math.Max(0, _open.Count - DeepestNesting);
        for (var depth = _open.Count - 1; depth >= outermost; depth--)
        {
            var call = _calls[_open[depth]];
            var idsAgree = call.Id == end.Id || call.Id == Vocabulary.Absent || end.Id == Vocabulary.Absent;
            if (call.Class == end.Class && idsAgree)
            {
                _calls[_open[depth]] = Completed(call, end);
                _open.RemoveAt(depth);
                return true;
            }
        }

        return false;
    }

    // A receive that blocks learns its message only at its end, so either record may leave the fields empty.
    private static Call Completed(in Call call, in ExecutionRecord end)
    {
        return call with
        {
            End = call.IsMessage ? end.Time : call.Start,
            Amount = end.Amount >= 0 ? end.Amount : call.Amount,
            Id = FirstPresent(call.Id, end.Id),
            Source = FirstPresent(call.Source, end.Source),
            Target = FirstPresent(call.Target, end.Target),
            Capacity = Math.Max(call.Capacity, end.Capacity),
        };

        static int FirstPresent(int first, int second) => first == Vocabulary.Absent ? second : first;
    }

    private void CheckFields(Call call)
    {
        var missing = call switch
        {
            { Id: Vocabulary.Absent } => "id",
            { IsTrigger: true, Amount: < 0 } => "duration",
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

    private void ReportMissingRecord(in Call call, string missing)
    {
        // A timer's call is an instant anyway, so either of its records will do.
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
