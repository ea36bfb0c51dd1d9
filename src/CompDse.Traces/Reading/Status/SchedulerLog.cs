namespace CompDse.Traces;

/// <summary>Collects the scheduler's events of one host, from any of the kernel's tracers and in any order.</summary>
internal sealed class SchedulerLog(string path)
{
    /// <summary>The priority that the kernel shows for a thread of the deadline scheduler.</summary>
    private const int DeadlinePriority = -1;

    private readonly List<SchedulerEvent> _events = [];
    private readonly List<SchedulerEvent> _switchRecords = [];
    private readonly Dictionary<int, StatusTask> _tasks = [];
    private readonly Dictionary<int, PriorityHistory> _prioritiesByThread = [];
    private readonly NameTable<string> _names = new(name => name);
    private bool _hasSwitchEvents;
    private bool _hasPerTaskRecords;
    private long _count;

    public TimeBase Time { get; } = new();

    /// <summary>Whether the log shows any thread take or leave a core.</summary>
    public bool HasSwitches => _hasSwitchEvents || _switchRecords.Count > 0;

    /// <summary>Adds a <c>sched_switch</c>.</summary>
    public void AddSwitch(long time, int core, SwitchEvent change)
    {
        var previous = AddThread(change.Previous);
        if (change.Priority is >= DeadlinePriority and <= StatusTask.LastKernelPriority)
        {
            if (!_prioritiesByThread.TryGetValue(previous, out var priorities))
                _prioritiesByThread[previous] = priorities = new();
            priorities.Add(time, (int)change.Priority);
            _tasks[previous].KernelPriority = priorities.Usual;
        }

        var staysRunnable = ThreadStates.IsRunnable(change.State);
        var departure = staysRunnable ? SchedulerEventKind.Preempted : SchedulerEventKind.Blocked;
        _events.Add(new(time, departure, core, previous));
        _events.Add(new(time, SchedulerEventKind.Dispatched, core, AddThread(change.Next)));
        _hasSwitchEvents = true;
        _count++;
    }

    /// <summary>Adds one of perf's <c>--switch-events</c> records, which show one side of a switch.</summary>
    public void AddSwitchRecord(long time, int core, NamedThread thread, SchedulerEventKind kind, bool isCpuWide)
    {
        _switchRecords.Add(new(time, kind, core, AddThread(thread)));
        _hasPerTaskRecords |= !isCpuWide;
        _count++;
    }

    /// <summary>Adds a <c>sched_wakeup</c>, or the earlier <c>sched_waking</c>.</summary>
    public void AddWakeUp(long time, NamedThread thread, bool isEarly)
    {
        var kind = isEarly ? SchedulerEventKind.Waking : SchedulerEventKind.Woken;
        _events.Add(new(time, kind, SchedulerEvent.UnknownCore, AddThread(thread)));
        _count++;
    }

    public void AddFrequencyChange(long time, int core, long kilohertz)
    {
        var possibleKilohertz = (int)Math.Clamp(kilohertz, 0, FieldText.HighestFrequency / 1000);
        _events.Add(new(time, SchedulerEventKind.Frequency, core, possibleKilohertz));
        _count++;
    }

    /// <summary>Turns the events into the running and ready intervals of each thread.</summary>
    public StatusTrace ToStatus(Findings findings)
    {
        // A recording with both switch events and switch records has every switch twice.
        var events = _hasSwitchEvents ? _events : [.. _events, .. _switchRecords];
        var isPerTask = !_hasSwitchEvents && _hasPerTaskRecords;
        var replay = new SchedulerReplay(_tasks, isPerTask, new(path), findings);
        replay.Run(events.InOrderOf(schedulerEvent => schedulerEvent.Time));

        var tasks = _tasks.Values.Where(task => task.Id > 0 && task.Intervals.Count > 0);
        return new(path, [.. tasks.OrderBy(task => task.Id)], _count, Time);
    }

    /// <summary>Notes a thread and its current name, and gives its id.</summary>
    private int AddThread(NamedThread thread)
    {
        if (!_tasks.TryGetValue(thread.Id, out var task))
        {
            task = new StatusTask(thread.Id);
            _tasks[thread.Id] = task;
        }

        if (thread.Name == "" || thread.Id == NamedThread.IdleId)
            return thread.Id;

        var latestName = _names.GetOrAdd(thread.Name);
        if (task.Names.Count == 0 || task.Names[^1] != latestName)
        {
            task.Names.Remove(latestName);
            task.Names.Add(latestName);
        }

        return thread.Id;
    }
}
