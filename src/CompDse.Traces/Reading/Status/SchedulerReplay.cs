namespace CompDse.Traces;

/// <summary>Follows the scheduler's events, and gives each thread its running and ready intervals.</summary>
/// <param name="tasks">The tasks that get the intervals, by the ids of their threads.</param>
/// <param name="isPerTask">
/// Whether only some threads were traced, so that a core without events may have run any other thread.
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
    private readonly Dictionary<int, RunningThread> _runningByCore = [];
    private readonly Dictionary<int, long> _hertzByCore = [];
    private readonly Dictionary<int, long> _lastSwitchByCore = [];
    private readonly Dictionary<int, int> _coreByThread = [];
    private readonly Dictionary<int, RunQueueEntry> _runQueueByThread = [];

    /// <summary>Follows events that are in order of time.</summary>
    public void Run(List<SchedulerEvent> events)
    {
        if (events.Count == 0)
            return;

        var traceStart = events[0].Time;
        foreach (var schedulerEvent in events)
            Follow(schedulerEvent, traceStart);

        StopAllCores(traceEnd: events[^1].Time);
        ReportMissingDetail(events);
    }

    private void Follow(SchedulerEvent schedulerEvent, long traceStart)
    {
        switch (schedulerEvent.Kind)
        {
            case SchedulerEventKind.Dispatched:
                Dispatch(schedulerEvent);
                break;
            case SchedulerEventKind.Preempted or SchedulerEventKind.Blocked:
                LeaveCore(schedulerEvent, traceStart);
                break;
            case SchedulerEventKind.Frequency:
                ChangeFrequency(schedulerEvent.Core, kilohertz: schedulerEvent.Subject, schedulerEvent.Time);
                break;
            default:
                WakeUp(schedulerEvent);
                break;
        }
    }

    private void StopAllCores(long traceEnd)
    {
        foreach (var core in _runningByCore.Keys.ToList())
        {
            // A trace of single threads does not show their exit.
            if (isPerTask)
                StopWithUnknownEnd(core, latestEnd: Period.Latest, isLoss: false);
            else
                Stop(core, traceEnd);
        }
    }

    private void ReportMissingDetail(List<SchedulerEvent> events)
    {
        if (!events.Exists(wakeUp => wakeUp.Kind is SchedulerEventKind.Waking or SchedulerEventKind.Woken))
        {
            findings.Add(
                ErrorCode.StatusCoverage,
                source,
                "the trace has no wake-ups",
                "Time in the run queue after one will count as network delay. Record sched:sched_wakeup too."
            );
        }

        if (events.Exists(dispatch => dispatch is { Kind: SchedulerEventKind.Dispatched, Core: < 0 }))
        {
            findings.Add(
                ErrorCode.StatusCoverage,
                source,
                "the trace does not name the cores",
                "The host gets as many as ran at once. Record with --sample-cpu, or set \"cores\" in host.json."
            );
        }
    }

    // An interval has one frequency, so a change splits the interval of the running thread.
    private void ChangeFrequency(int core, int kilohertz, long time)
    {
        if (_runningByCore.TryGetValue(core, out var running))
        {
            Stop(core, time);
            Start(core, running.Thread, time);
        }

        _hertzByCore[core] = kilohertz * 1000L;
    }

    private void WakeUp(SchedulerEvent wakeUp)
    {
        var thread = wakeUp.Subject;
        if (_coreByThread.ContainsKey(thread))
            return;

        // A thread is in the run queue from sched_wakeup. Where that is recorded, it overrides the earlier
        // sched_waking.
        var isEarly = wakeUp.Kind == SchedulerEventKind.Waking;
        var isQueued = _runQueueByThread.TryGetValue(thread, out var entry);
        if (!isQueued || (entry.IsEarly && !isEarly))
            _runQueueByThread[thread] = new(wakeUp.Time, isEarly);
    }

    private void Dispatch(SchedulerEvent dispatch)
    {
        var thread = dispatch.Subject;
        if (_coreByThread.TryGetValue(thread, out var previousCore))
            StopWithUnknownEnd(previousCore, latestEnd: dispatch.Time, isLoss: true);

        var core = dispatch.Core >= 0 ? dispatch.Core : FirstIdleCore();
        NoteSwitch(core, dispatch);
        if (thread <= 0)
            return;

        LeaveRunQueue(thread, dispatch.Time);
        Start(core, thread, dispatch.Time);
    }

    private int FirstIdleCore()
    {
        var core = 0;
        while (_runningByCore.ContainsKey(core))
            core++;
        return core;
    }

    private void LeaveCore(SchedulerEvent departure, long traceStart)
    {
        var thread = departure.Subject;
        if (_coreByThread.TryGetValue(thread, out var core))
            Stop(core, departure.Time);
        else if (thread > 0)
            StopWithUnknownStart(departure, traceStart);

        if (departure.Core >= 0)
            NoteSwitch(departure.Core, departure);

        _runQueueByThread.Remove(thread);
        if (departure.Kind == SchedulerEventKind.Preempted)
            _runQueueByThread[thread] = new(departure.Time, IsEarly: false);
    }

    /// <summary>Notes a switch on a core. A thread that still counts as running there has left it unseen.</summary>
    private void NoteSwitch(int core, SchedulerEvent change)
    {
        _lastSwitchByCore[core] = change.Time;
        if (!_runningByCore.ContainsKey(core))
            return;

        // In perf's own records, a thread that exits has no id any more. Its switch is then not missing.
        var isExit = change.Subject < 0;
        if (isExit)
            Stop(core, change.Time);
        else
            StopWithUnknownEnd(core, latestEnd: change.Time, isLoss: !isPerTask);
    }

    /// <summary>
    /// Ends the interval of a thread that was not seen to get its core. Either the thread had the core when the trace
    /// began, or the switch to it is missing.
    /// </summary>
    private void StopWithUnknownStart(SchedulerEvent departure, long traceStart)
    {
        var thread = departure.Subject;
        var task = tasks[thread];
        var core = Math.Max(departure.Core, 0);
        var isFirst = isPerTask ? task.Intervals.Count == 0 : !_lastSwitchByCore.ContainsKey(core);

        var lastSwitch = isFirst ? -Period.Latest : _lastSwitchByCore.GetValueOrDefault(core);
        var readySince = _runQueueByThread.TryGetValue(thread, out var entry) ? entry.Since : -Period.Latest;
        var earliestStart = Math.Max(lastSwitch, readySince);
        LeaveRunQueue(thread, earliestStart);

        // A trace of all threads shows that the thread has had the core ever since the trace began.
        var start = departure.Time;
        if (isFirst && !isPerTask)
            start = Math.Max(earliestStart, traceStart);
        else
            task.Halves.Add(new(task.Intervals.Count, new(earliestStart, departure.Time), IsLoss: !isFirst));

        task.Intervals.Add(new(start, departure.Time, _hertzByCore.GetValueOrDefault(core), core));
    }

    /// <summary>
    /// Ends the interval of a thread that was not seen to leave its core. The interval gets no length.
    /// </summary>
    private void StopWithUnknownEnd(int core, long latestEnd, bool isLoss)
    {
        var running = _runningByCore[core];
        var task = tasks[running.Thread];
        task.Halves.Add(new(task.Intervals.Count, new(running.Since, latestEnd), isLoss));
        Stop(core, running.Since);
    }

    private void LeaveRunQueue(int thread, long time)
    {
        var wasQueued = _runQueueByThread.Remove(thread, out var entry);
        if (wasQueued && entry.Since < time)
            tasks[thread].Intervals.Add(new(entry.Since, time, Hertz: 0, StatusInterval.InRunQueue));
    }

    private void Start(int core, int thread, long time)
    {
        _runningByCore[core] = new(thread, time);
        _coreByThread[thread] = core;
    }

    private void Stop(int core, long time)
    {
        _runningByCore.Remove(core, out var running);
        _coreByThread.Remove(running.Thread);
        tasks[running.Thread].Intervals.Add(new(running.Since, time, _hertzByCore.GetValueOrDefault(core), core));
    }

    /// <summary>The thread that has a core, and the time since which it has had it.</summary>
    private readonly record struct RunningThread(int Thread, long Since);

    /// <summary>Since when a thread has been ready, and whether only <c>sched_waking</c> has said so.</summary>
    private readonly record struct RunQueueEntry(long Since, bool IsEarly);
}
