namespace CompDse.Traces.Following;

/// <summary>The command's threads that have not ended, by the kernel's ids.</summary>
internal sealed class LivingThreads
{
    private readonly Dictionary<int, RecordedThread> _byId = [];

    /// <summary>Threads that are in an exec and are not the first of their process.</summary>
    private readonly List<RecordedThread> _awaitingNewId = [];

    public IEnumerable<RecordedThread> All => _byId.Values;

    public RecordedThread? this[int id] => _byId.GetValueOrDefault(id);

    public void Add(RecordedThread thread) => _byId[thread.Id] = thread;

    public void Remove(RecordedThread thread)
    {
        _byId.Remove(thread.Id);
        _awaitingNewId.Remove(thread);
    }

    /// <summary>
    /// An exec ends all other threads of the process. Midway, the caller and the first thread exchange their ids.
    /// </summary>
    public void BeginExec(RecordedThread thread)
    {
        if (thread.Id != thread.Group.Id)
            _awaitingNewId.Add(thread);
    }

    public void EndExec(RecordedThread thread) => _awaitingNewId.Remove(thread);

    /// <summary>
    /// The thread that met a trace point. No event marks an exchange of ids, but each of the two threads stays on its
    /// core.
    /// </summary>
    public RecordedThread? ThreadOf(EventContext context)
    {
        for (var index = 0; index < _awaitingNewId.Count; index++)
        {
            if (HasExchangedIds(_awaitingNewId[index], context))
            {
                ExchangeIds(_awaitingNewId[index]);
                break;
            }
        }

        return this[context.Thread];
    }

    /// <summary>
    /// The thread that a system call of <paramref name="caller"/> names, or null if that thread is not recorded.
    /// </summary>
    public RecordedThread? NamedBy(RecordedThread caller, int id)
    {
        // In a system call, id 0 means the caller.
        if (id == 0)
            return caller;
        if (caller.Group.Threads.FindLast(thread => thread.OwnId == id) is { } sibling)
            return sibling;
        if (caller.Group.Children.TryGetValue(id, out var child))
            return child.Threads[0];

        // A new thread may name itself before the call that made it has returned its id.
        var unnamedCaller = caller.OwnId is null ? caller : null;
        return All.FirstOrDefault(thread => thread.OwnId == id) ?? unnamedCaller;
    }

    private bool HasExchangedIds(RecordedThread caller, EventContext context)
    {
        var first = this[caller.Group.Id];
        if (context.Thread == caller.Group.Id)
            return first is null || caller.Core == context.Core;
        return context.Thread == caller.Id && first?.Core == context.Core;
    }

    private void ExchangeIds(RecordedThread caller)
    {
        var first = this[caller.Group.Id];
        Remove(caller);
        if (first is not null)
        {
            first.Id = caller.Id;
            Add(first);
        }

        caller.Id = caller.Group.Id;
        Add(caller);
    }
}
