namespace CompDse.Traces.Following;

/// <summary>Tells apart the threads of one host, of which several may have one id in turn.</summary>
internal sealed class ThreadTable(KernelLog log)
{
    /// <summary>The keys of threads whose ids have been used before begin here, above the ids of Linux.</summary>
    private const int FirstSpareKey = 1 << 22;

    private readonly Dictionary<int, TracedThread> _latestById = [];
    private readonly Dictionary<int, TracedThread> _byKey = [];
    private int _spareKey = FirstSpareKey;

    /// <summary>The threads in the order in which they appear.</summary>
    public List<TracedThread> All { get; } = [];

    public TracedThread? this[int key] => _byKey.GetValueOrDefault(key);

    /// <summary>
    /// Adds the threads that LTTng lists at its start, so that one that never runs can be an ancestor.
    /// </summary>
    public void AddExistingThreads()
    {
        foreach (var (id, existing) in log.ExistingThreads)
            Resolve(new(id, existing.Name));
    }

    /// <summary>The thread that has an id now, or null for an idle core.</summary>
    public TracedThread? Resolve(NamedThread named)
    {
        if (named.Id <= NamedThread.IdleId)
            return null;

        var thread = _latestById.GetValueOrDefault(named.Id);
        if (thread is null or { HasEnded: true })
            thread = Add(named.Id, wasForked: false);
        thread.Rename(named.Name);
        return thread;
    }

    /// <summary>
    /// Whether a thread has been made and has not yet run. Up to three events tell of one new thread.
    /// </summary>
    public bool IsNew(int id) =>
        _latestById.GetValueOrDefault(id) is { WasForked: true, RunningTime: 0, Core: null, HasEnded: false };

    public TracedThread Fork(TracedThread? parent, ForkEvent fork)
    {
        var child = Add(fork.Child.Id, wasForked: true);
        child.Parent = parent;
        child.IsStatedAsKernelThread = parent?.Name == "kthreadd";
        child.Rename(fork.Child.Name);
        if (fork.Flags is { } flags && parent is not null)
            child.ProcessId = (flags & CloneFlags.IsThread) != 0 ? parent.ProcessId : child.Id;
        return child;
    }

    /// <summary>Gives their parents to the threads that were there when tracing began.</summary>
    public void FindEarlierParents()
    {
        foreach (var thread in All.Where(thread => !thread.WasForked && thread.Key == thread.Id))
        {
            thread.IsStatedAsKernelThread = log.ExistingThreads.GetValueOrDefault(thread.Id)?.IsKernelThread ?? false;
            thread.Parent = this[EarlierParentOf(thread.Id)] is { WasForked: false } parent ? parent : null;
        }
    }

    private int EarlierParentOf(int id)
    {
        var process = log.ProcessByThread.GetValueOrDefault(id, id);
        return process != id ? process : log.ExistingThreads.GetValueOrDefault(id)?.ParentProcess ?? NamedThread.IdleId;
    }

    private TracedThread Add(int id, bool wasForked)
    {
        var key = id;
        while (_byKey.ContainsKey(key))
            key = _spareKey++;

        var thread = new TracedThread(id, key)
        {
            WasForked = wasForked,
            ProcessId = log.ProcessByThread.GetValueOrDefault(id, id),
        };
        _latestById[id] = thread;
        _byKey[key] = thread;
        All.Add(thread);
        return thread;
    }
}
