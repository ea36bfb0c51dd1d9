namespace CompDse.Traces;

/// <summary>Follows the scheduler's events, and gives each thread its running and ready intervals.</summary>
/// <param name="tasks">By id; they get the intervals.</param>
/// <param name="isPerTask">
/// Whether only some threads were traced, so that a core's silence does not show who had it.
/// </param>
/// <param name="source">The trace, for findings.</param>
/// <param name="findings">Gets what is missing from the events.</param>
internal sealed class SchedulerReplay(
    Dictionary<int, StatusTask> tasks,
    bool isPerTask,
    Location source,
    Findings findings
)
{
    private readonly Dictionary<int, (int Thread, long Since)> _running = [];
    private readonly Dictionary<int, int> _coreOf = [];
    private readonly Dictionary<int, (long Since, bool IsEarly)> _ready = [];
    private readonly Dictionary<int, long> _hertz = [];
    private readonly Dictionary<int, long> _lastSwitch = [];

    public void Run(List<SchedulerEvent> events)
    {
        if (events.Count == 0)
            return;

        foreach (var e in events)
            Follow(e, traceStart: events[0].Time);

        // Of single threads, the trace does not show the exit.
        foreach (var core in _running.Keys.ToList())
        {
            if (isPerTask)
                LoseTrack(core, Period.Latest, isLoss: false);
            else
                Stop(core, events[^1].Time);
        }

        if (!events.Exists(e => e.Kind is SchedulerEventKind.Waking or SchedulerEventKind.Woken))
        {
            findings.Add(
                ErrorCode.StatusCoverage,
                source,
                "the trace has no wake-ups",
                "Time in the run queue after one will count as network delay. Record sched:sched_wakeup too."
            );
        }

        if (events.Exists(e => e is { Kind: SchedulerEventKind.Dispatched, Core: < 0 }))
        {
            findings.Add(
                ErrorCode.StatusCoverage,
                source,
                "the trace does not name the cores",
                "The host gets as many as ran at once. Record with --sample-cpu, or set \"cores\" in host.json."
            );
        }
    }

    private void Follow(SchedulerEvent e, long traceStart)
    {
        switch (e.Kind)
        {
            case SchedulerEventKind.Dispatched:
                Dispatch(e);
                break;
            case SchedulerEventKind.Preempted or SchedulerEventKind.Blocked:
                Leave(e, traceStart);
                break;
            case SchedulerEventKind.Frequency:
                if (_running.TryGetValue(e.Core, out var occupant))
                {
                    Stop(e.Core, e.Time);
                    Start(e.Core, occupant.Thread, e.Time);
                }

                _hertz[e.Core] = e.Subject * 1000L;
                break;
            default:
                // A thread is in the run queue from sched_wakeup. Where that is recorded, it overrides the earlier
                // sched_waking.
                var isEarly = e.Kind == SchedulerEventKind.Waking;
                if (
                    !_coreOf.ContainsKey(e.Subject)
                    && (!_ready.TryGetValue(e.Subject, out var queued) || (queued.IsEarly && !isEarly))
                )
                {
                    _ready[e.Subject] = (e.Time, isEarly);
                }
                break;
        }
    }

    private void Dispatch(SchedulerEvent e)
    {
        if (_coreOf.TryGetValue(e.Subject, out var elsewhere))
            LoseTrack(elsewhere, e.Time, isLoss: true);

        var core = e.Core >= 0 ? e.Core : Enumerable.Range(0, int.MaxValue).First(free => !_running.ContainsKey(free));
        Vacate(core, e);
        _lastSwitch[core] = e.Time;
        if (e.Subject <= 0)
            return;

        LeaveRunQueue(e.Subject, e.Time);
        Start(core, e.Subject, e.Time);
    }

    private void Leave(SchedulerEvent e, long traceStart)
    {
        if (_coreOf.TryGetValue(e.Subject, out var core))
            Stop(core, e.Time);
        else if (e.Subject > 0)
            StopUnseen(e, traceStart);

        if (e.Core >= 0)
        {
            Vacate(e.Core, e);
            _lastSwitch[e.Core] = e.Time;
        }

        _ready.Remove(e.Subject);
        if (e.Kind == SchedulerEventKind.Preempted)
            _ready[e.Subject] = (e.Time, IsEarly: false);
    }

    // The thread had the core when the trace began, or the switch to it is missing.
    private void StopUnseen(SchedulerEvent e, long traceStart)
    {
        var task = tasks[e.Subject];
        var core = Math.Max(e.Core, 0);
        var isFirst = isPerTask ? task.Intervals.Count == 0 : !_lastSwitch.ContainsKey(core);
        var earliest = Math.Max(
            isFirst ? -Period.Latest : _lastSwitch.GetValueOrDefault(core),
            _ready.TryGetValue(e.Subject, out var queued) ? queued.Since : -Period.Latest
        );
        LeaveRunQueue(e.Subject, earliest);
        if (isPerTask || !isFirst)
            task.Halves.Add(new(task.Intervals.Count, new(earliest, e.Time), IsLoss: !isFirst));
        task.Intervals.Add(
            new(
                isFirst && !isPerTask ? Math.Max(earliest, traceStart) : e.Time,
                e.Time,
                _hertz.GetValueOrDefault(core),
                core
            )
        );
    }

    // Whoever is still noted on the core has left it unseen. But in perf's own records, a thread that exits just has no
    // id any more.
    private void Vacate(int core, SchedulerEvent e)
    {
        if (_running.ContainsKey(core) && e.Subject < 0)
            Stop(core, e.Time);
        else if (_running.ContainsKey(core))
            LoseTrack(core, e.Time, isLoss: !isPerTask);
    }

    private void LoseTrack(int core, long latest, bool isLoss)
    {
        var (thread, since) = _running[core];
        tasks[thread].Halves.Add(new(tasks[thread].Intervals.Count, new(since, latest), isLoss));
        Stop(core, since);
    }

    private void LeaveRunQueue(int thread, long time)
    {
        if (_ready.Remove(thread, out var queued) && queued.Since < time)
            tasks[thread].Intervals.Add(new(queued.Since, time, Hertz: 0, StatusInterval.InRunQueue));
    }

    private void Start(int core, int thread, long time)
    {
        _running[core] = (thread, time);
        _coreOf[thread] = core;
    }

    private void Stop(int core, long time)
    {
        _running.Remove(core, out var occupant);
        _coreOf.Remove(occupant.Thread);
        tasks[occupant.Thread].Intervals.Add(new(occupant.Since, time, _hertz.GetValueOrDefault(core), core));
    }
}
