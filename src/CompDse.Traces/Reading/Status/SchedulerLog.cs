namespace CompDse.Traces;

internal enum SchedulerEventKind : byte
{
    /// <summary>The thread leaves its core and stays in the run queue.</summary>
    Preempted,

    Blocked,
    Dispatched,

    /// <summary>The waker has begun to wake it (<c>sched_waking</c>).</summary>
    Waking,

    Woken,
    Frequency,
}

/// <param name="Time">In nanoseconds.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Core">Negative if unknown.</param>
/// <param name="Subject">The thread's id, which is 0 for an idle core; or the frequency in kHz.</param>
internal readonly record struct SchedulerEvent(long Time, SchedulerEventKind Kind, int Core, int Subject);

/// <summary>The scheduler's events of one host, from any of the kernel's tracers and in any order.</summary>
internal sealed class SchedulerLog(string path)
{
    private readonly List<SchedulerEvent> _events = [];
    private readonly List<SchedulerEvent> _switchRecords = [];
    private readonly Dictionary<int, StatusTask> _tasks = [];
    private readonly Dictionary<int, long> _priorityTimes = [];
    private readonly NameTable<string> _names = new(name => name);
    private bool _hasSwitches;
    private bool _isPerTask;

    public TimeBase Time { get; } = new();

    public long Count { get; private set; }

    /// <summary>Whether the log shows any thread take or leave a core.</summary>
    public bool HasSwitches => _hasSwitches || _switchRecords.Count > 0;

    /// <summary>
    /// The bit that marks a preemption differs between kernels, but always lies above those of the sleeping states.
    /// </summary>
    public static bool IsRunnable(long state) => (state & 0xff) == 0;

    /// <returns>The id.</returns>
    public int Named(int thread, ReadOnlySpan<char> name)
    {
        var task = _tasks.TryGetValue(thread, out var known) ? known : _tasks[thread] = new(thread);
        if (
            !name.IsEmpty
            && thread != 0
            && _names[name] is var text
            && task.Names is var names
            && (names.Count == 0 || names[^1] != text)
        )
        {
            names.Remove(text);
            names.Add(text);
        }

        return thread;
    }

    public void Switch(long time, int core, int previous, long? priority, bool staysRunnable, int next)
    {
        _hasSwitches = true;
        if (priority is >= -1 and < 140 && time >= _priorityTimes.GetValueOrDefault(previous, long.MinValue))
        {
            _tasks[previous].KernelPriority = (int)priority;
            _priorityTimes[previous] = time;
        }
        _events.Add(
            new(time, staysRunnable ? SchedulerEventKind.Preempted : SchedulerEventKind.Blocked, core, previous)
        );
        Add(_events, new(time, SchedulerEventKind.Dispatched, core, next));
    }

    /// <summary>One of perf's <c>--switch-events</c> records, which show one side of a switch.</summary>
    public void SwitchRecord(long time, int core, int thread, SchedulerEventKind kind, bool isCpuWide)
    {
        _isPerTask |= !isCpuWide;
        Add(_switchRecords, new(time, kind, core, thread));
    }

    public void Wake(long time, int thread, bool isEarly) =>
        Add(_events, new(time, isEarly ? SchedulerEventKind.Waking : SchedulerEventKind.Woken, -1, thread));

    public void SetFrequency(long time, int core, long kilohertz) =>
        Add(
            _events,
            new(
                time,
                SchedulerEventKind.Frequency,
                core,
                (int)Math.Clamp(kilohertz, 0, FieldText.HighestFrequency / 1000)
            )
        );

    public StatusTrace ToStatus(Findings findings)
    {
        // A recording with both kinds has every switch twice.
        var events = _hasSwitches ? _events : [.. _events, .. _switchRecords];
        new SchedulerReplay(_tasks, isPerTask: !_hasSwitches && _isPerTask, new(path), findings).Run(
            events.InOrderOf(e => e.Time)
        );
        return new(
            path,
            [.. _tasks.Values.Where(task => task.Id > 0 && task.Intervals.Count > 0).OrderBy(task => task.Id)],
            Count,
            Time
        );
    }

    private void Add(List<SchedulerEvent> events, SchedulerEvent e)
    {
        events.Add(e);
        Count++;
    }
}
