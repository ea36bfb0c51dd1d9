namespace CompDse.Traces.Following;

/// <summary>What the threads of a process share.</summary>
internal sealed class ThreadGroup
{
    public List<RecordedThread> Threads { get; } = [];

    /// <summary>
    /// The child processes, the eldest first. Their keys are the ids that this process knows them by, which differ
    /// inside a container.
    /// </summary>
    public OrderedDictionary<long, ThreadGroup> Children { get; } = [];

    /// <summary>The kernel's id of the process, which is that of its first thread.</summary>
    public int Id { get; init; }

    /// <summary>
    /// Whether a thread has called <c>exit_group</c>. The parent may learn of that before the last thread has left its
    /// core.
    /// </summary>
    public bool IsExiting { get; set; }

    public bool HasEnded => IsExiting || Threads.TrueForAll(thread => thread.HasEnded);

    /// <summary>Whether its parent has learnt of its end.</summary>
    public bool IsEndKnownToParent { get; set; }

    /// <summary>
    /// The process that has waited for this one's end. The kernel adds this process's running time to that process's
    /// count.
    /// </summary>
    public ThreadGroup? ReapedBy { get; set; }
}
