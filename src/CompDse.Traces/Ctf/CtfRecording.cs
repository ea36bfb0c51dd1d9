namespace CompDse.Traces.Ctf;

/// <summary>Reads a host's CTF traces, for execution records, for the scheduler's events, or for both.</summary>
internal sealed class CtfRecording(string folder, TracePoints tracePoints, ReadContext context)
{
    private const int LttngPriorityOffset = 100;

    private readonly Dictionary<EventClass, Action<CtfStream>?> _handlers = new(ReferenceEqualityComparer.Instance);

    public ExecutionTrace Execution { get; } = new(folder);

    public SchedulerLog Scheduler { get; } = new(folder);

    public static bool HasSwitches(CtfTrace trace) => trace.Class.Events.Any(kind => KernelName(kind) == "sched_switch");

    public void Read(IEnumerable<CtfTrace> traces)
    {
        foreach (var e in CtfTrace.Events(traces, context.Progress, context.Findings))
        {
            if (!_handlers.TryGetValue(e.Class, out var handle))
                _handlers[e.Class] = handle = HandlerOf(e.Class);
            handle?.Invoke(e);
        }
    }

    // LTTng's sched_switch is perf's sched:sched_switch.
    private static string KernelName(EventClass kind) => kind.Name[(kind.Name.IndexOf(':', StringComparison.Ordinal) + 1)..];

    private static long Required(CtfStream e, string name, string? other = null) => e.Number(name) ?? (other is null ? null : e.Number(other))
        ?? throw new CompDseException(ErrorCode.TraceValue, $"the event '{e.Class.Name}' has no number '{name}'. Record it with LTTng or perf.", new(e.Path));

    // A trace's times are counted from the origin of its first clock. Traces of one clock state slightly different origins for it.
    private static long TimeOn(TimeBase time, CtfStream e)
    {
        if (time.Origin is not { } origin)
            (time.Origin, time.ClockId) = (origin = e.Clock.Origin, e.Clock.Id);
        return e.Clock.Id is not null && e.Clock.Id == time.ClockId ? e.Time : Period.Shifted(e.Time, e.Clock.Origin - origin, new(e.Path));
    }

    private Action<CtfStream>? HandlerOf(EventClass kind) => tracePoints.RulesFor(kind.Name) is { Count: > 0 } rules
        ? e => rules.Find(rule => rule.AppliesTo(e))?.Record(e, TimeOn(Execution.Time, e), Execution, context.Vocabulary)
        : KernelName(kind) switch
        {
            "sched_switch" => Switch,
            "sched_wakeup" or "sched_wakeup_new" => e => Scheduler.Wake(TimeOn(Scheduler.Time, e), Thread(e, "tid", "pid", "comm"), isEarly: false),
            "sched_waking" => e => Scheduler.Wake(TimeOn(Scheduler.Time, e), Thread(e, "tid", "pid", "comm"), isEarly: true),
            "cpu_frequency" or "power_cpu_frequency" =>
                e => Scheduler.SetFrequency(TimeOn(Scheduler.Time, e), (int)Required(e, "cpu_id"), Required(e, "state")),
            _ => null,
        };

    private void Switch(CtfStream e) => Scheduler.Switch(
        TimeOn(Scheduler.Time, e),
        (int)Required(e, "cpu_id", "perf_cpu"),
        Thread(e, "prev_tid", "prev_pid", "prev_comm"),
        e.Number("prev_prio") + (e.Number("prev_tid") is null ? 0 : LttngPriorityOffset),
        SchedulerLog.IsRunnable(Required(e, "prev_state")),
        Thread(e, "next_tid", "next_pid", "next_comm"));

    private int Thread(CtfStream e, string id, string perfId, string name) =>
        Scheduler.Named((int)Required(e, id, perfId), e.Fields.Find(name) is not DecodedFields.None and var at ? e.Text(e.Fields[at]) : []);
}
