namespace CompDse.Traces.Ctf;

/// <summary>Reads a host's CTF traces, for execution records, for the scheduler's events, or for both.</summary>
internal sealed class CtfRecording(string folder, TracePoints tracePoints, ReadContext context)
{
    private const int LttngPriorityOffset = 100;

    private readonly Dictionary<EventClass, Action<CtfStream>> _handlers = new(ReferenceEqualityComparer.Instance);
    private readonly RuleMatching _rules = new(tracePoints);
    private readonly Dictionary<long, int> _wideThreadIds = [];

    public ExecutionTrace Execution { get; } = new(folder);

    public SchedulerLog Scheduler { get; } = new(folder);

    public static bool HasSwitches(TraceClass trace) => trace.Events.Any(kind => KernelName(kind) == "sched_switch");

    public void Read(IEnumerable<CtfTrace> traces)
    {
        foreach (var e in CtfTrace.Events(traces, context.Progress, context.Findings))
        {
            if (!_handlers.TryGetValue(e.Class, out var handle))
                _handlers[e.Class] = handle = HandlerOf(e.Class);
            handle(e);
        }
    }

    /// <summary>Reports, after reading, the events that no rule took and the rules that took no event.</summary>
    public void ReportUnmatched(List<CtfTrace> traces)
    {
        _rules.ReportEvents(folder, context.Findings);
        _rules.ReportRules(traces, context.Findings);
    }

    // LTTng's sched_switch is perf's sched:sched_switch.
    private static string KernelName(EventClass kind) =>
        kind.Name[(kind.Name.IndexOf(':', StringComparison.Ordinal) + 1)..];

    private static long Required(CtfStream e, string name, string? other = null) =>
        e.Number(name)
        ?? (other is null ? null : e.Number(other))
        ?? throw new CompDseException(
            ErrorCode.TraceValue,
            $"the event '{e.Class.Name}' has no number '{name}'. Record it with LTTng or perf.",
            new(e.Path)
        );

    // The kernel's ids have 32 bits, and a tracer may declare a -1 among them as unsigned.
    private static int Id(CtfStream e, string name, string? other = null) =>
        Required(e, name, other) is >= int.MinValue and <= uint.MaxValue and var id
            ? unchecked((int)id)
            : throw new CompDseException(
                ErrorCode.TraceValue,
                $"the '{name}' of the event '{e.Class.Name}' has more than 32 bits. Record it with LTTng or perf.",
                new(e.Path)
            );

    // A trace's times are counted from the origin of its first clock. Traces of one clock state slightly different
    // origins for it.
    private static long TimeOn(TimeBase time, CtfStream e)
    {
        if (time.Origin is not { } origin)
            (time.Origin, time.ClockId) = (origin = e.Clock.Origin, e.Clock.Id);
        return e.Clock.Id is not null && e.Clock.Id == time.ClockId
            ? e.Time
            : Period.Shifted(e.Time, e.Clock.Origin - origin, new(e.Path));
    }

    private Action<CtfStream> HandlerOf(EventClass kind) =>
        tracePoints.RulesFor(kind.Name).Count > 0
            ? Record
            : KernelName(kind) switch
            {
                "sched_switch" => Switch,
                "sched_wakeup" or "sched_wakeup_new" => e =>
                    Scheduler.Wake(TimeOn(Scheduler.Time, e), Thread(e, "tid", "pid", "comm"), isEarly: false),
                "sched_waking" => e =>
                    Scheduler.Wake(TimeOn(Scheduler.Time, e), Thread(e, "tid", "pid", "comm"), isEarly: true),
                "cpu_frequency" or "power_cpu_frequency" => e =>
                    Scheduler.SetFrequency(TimeOn(Scheduler.Time, e), Id(e, "cpu_id"), Required(e, "state")),
                _ => Record,
            };

    private void Record(CtfStream e)
    {
        if (_rules.RuleFor(e) is { } rule)
            rule.Record(e, TimeOn(Execution.Time, e), ThreadNumber(rule.ThreadOf(e)), Execution, context.Vocabulary);
    }

    // An id of 64 bits, such as a pthread_t, is in no status trace. It gets a negative number, which only keeps the
    // threads apart.
    private int ThreadNumber(long id)
    {
        if (id is >= 0 and <= int.MaxValue)
            return (int)id;
        _wideThreadIds.TryAdd(id, -1 - _wideThreadIds.Count);
        return _wideThreadIds[id];
    }

    private void Switch(CtfStream e) =>
        Scheduler.Switch(
            TimeOn(Scheduler.Time, e),
            Id(e, "cpu_id", "perf_cpu"),
            Thread(e, "prev_tid", "prev_pid", "prev_comm"),
            e.Number("prev_prio") + (e.Number("prev_tid") is null ? 0 : LttngPriorityOffset),
            SchedulerLog.IsRunnable(Required(e, "prev_state")),
            Thread(e, "next_tid", "next_pid", "next_comm")
        );

    private int Thread(CtfStream e, string id, string perfId, string name) =>
        Scheduler.Named(
            Id(e, id, perfId),
            e.Fields.Find(name) is not DecodedFields.None and var at ? e.Text(e.Fields[at]) : []
        );
}
