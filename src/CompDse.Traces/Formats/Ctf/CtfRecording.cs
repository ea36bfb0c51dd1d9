namespace CompDse.Traces.Ctf;

/// <summary>Reads a host's CTF traces, for execution records, for the scheduler's events, or for both.</summary>
internal sealed class CtfRecording(string folder, TracePoints tracePoints, ReadContext context)
{
    private readonly Dictionary<EventClass, Action<CtfStream>> _handlers = new(ReferenceEqualityComparer.Instance);
    private readonly RuleMatching _rules = new(tracePoints);
    private readonly Dictionary<long, int> _numbersOfLongIds = [];

    public ExecutionTrace Execution { get; } = new(folder);

    public SchedulerLog Scheduler { get; } = new(folder);

    public void Read(IEnumerable<CtfTrace> traces)
    {
        foreach (var stream in CtfTrace.Events(traces, context.Progress, context.Findings))
        {
            if (!_handlers.TryGetValue(stream.Class, out var handle))
            {
                handle = ChooseHandler(stream.Class);
                _handlers[stream.Class] = handle;
            }

            handle(stream);
        }
    }

    /// <summary>Reports, after reading, the events that no rule took and the rules that took no event.</summary>
    public void ReportUnmatched(List<CtfTrace> traces)
    {
        _rules.ReportUnmatchedEvents(folder, context.Findings);
        _rules.ReportUnusedRules(traces, context.Findings);
    }

    // An event that has no rule and is not the scheduler's goes to the rules too, which count it as skipped.
    private Action<CtfStream> ChooseHandler(EventClass eventClass)
    {
        if (tracePoints.HasRulesFor(eventClass.Name))
            return AddRecord;

        return new CtfSchedulerEvents(Scheduler).HandlerOf(eventClass) ?? AddRecord;
    }

    private void AddRecord(CtfStream stream)
    {
        var rule = _rules.Match(stream);
        if (rule is null)
            return;

        var time = stream.TimeOn(Execution.Time);
        var fields = rule.FieldsOf(stream);
        var threadId = NumberThread(fields.ReadThreadId());
        var thread = Execution.CountRecord(fields.ReadProcessName(), threadId, time);
        RecordReader.Add(fields, time, thread, context.Vocabulary);
    }

    // An id of 64 bits, such as a pthread_t, is in no status trace. It gets a negative number, which only keeps the
    // threads apart.
    private int NumberThread(long id)
    {
        if (id is >= 0 and <= int.MaxValue)
            return (int)id;

        _numbersOfLongIds.TryAdd(id, -1 - _numbersOfLongIds.Count);
        return _numbersOfLongIds[id];
    }
}
