namespace CompDse.Traces.Following;

/// <summary>A thread outside the recording. Its name is not kept.</summary>
internal sealed class OtherThread
{
    public List<Turn> Turns { get; } = [];

    public int? Priority { get; set; }

    /// <summary>When it entered the run queue, if it has not blocked since and that was seen.</summary>
    public long? ReadySince { get; set; }
}

/// <summary>Notes when the threads of programs outside the recording had the cores, and waited for them.</summary>
internal sealed class OtherPrograms
{
    private const int IdleTask = 0;

    /// <summary>
    /// For each core, its last switch, and the other program's thread that the switch was to, if any.
    /// </summary>
    private readonly Dictionary<int, (long Time, int Thread)> _lastSwitch = [];
    private readonly OrderedDictionary<int, OtherThread> _threadsById = [];

    /// <summary>When the command began, or null until then.</summary>
    public long? Start { get; set; }

    public IEnumerable<OtherThread> Threads => _threadsById.Values;

    /// <summary>
    /// Follows another program's thread that leaves its core. The priority and the state are its own.
    /// </summary>
    public void OnLeaving(EventContext context, int priority, long state)
    {
        if (context.Thread == IdleTask || AddTurn(context.Thread, context.Core, until: context.Time) is not { } thread)
            return;

        thread.Priority = Math.Max(priority, 0);
        thread.ReadySince = ThreadStates.IsRunnable(state) ? context.Time : null;
    }

    public void OnSwitch(EventContext context, int next, bool isNextRecorded) =>
        _lastSwitch[context.Core] = (context.Time, isNextRecorded ? IdleTask : next);

    public void OnWakeUp(long time, int id)
    {
        if (Start is not null)
            ThreadOf(id).ReadySince ??= time;
    }

    public void End(long time)
    {
        foreach (var (core, last) in _lastSwitch.Where(core => core.Value.Thread != IdleTask))
            AddTurn(last.Thread, core, until: time)?.ReadySince = null;

        foreach (var thread in Threads)
        {
            if (thread.ReadySince is { } since && since < time)
                thread.Turns.Add(new(since, time, StatusInterval.InRunQueue));
        }
    }

    private OtherThread ThreadOf(int id)
    {
        if (!_threadsById.TryGetValue(id, out var thread))
        {
            thread = new();
            _threadsById[id] = thread;
        }

        return thread;
    }

    /// <summary>Adds a thread's turn on a core, and its wait for that turn.</summary>
    /// <returns>The thread, or null before the start.</returns>
    private OtherThread? AddTurn(int id, int core, long until)
    {
        if (Start is not { } start)
            return null;

        var thread = ThreadOf(id);
        var last = _lastSwitch.GetValueOrDefault(core);
        var since = Math.Max(start, last.Time);

        // Some kernels report no switch from an idle core. The turn has then begun with the wake-up.
        if (last.Thread != id && thread.ReadySince > since && last.Time != 0)
            since = thread.ReadySince.Value;

        if (thread.ReadySince is { } readySince && readySince < since)
            thread.Turns.Add(new(readySince, since, StatusInterval.InRunQueue));
        if (since < until)
            thread.Turns.Add(new(since, until, core));
        return thread;
    }
}
