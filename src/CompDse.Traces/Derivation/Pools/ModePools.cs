namespace CompDse.Traces;

/// <summary>
/// What the pools of one mode have replaced, and the threads that may share more than the trace shows.
/// </summary>
internal sealed class ModePools
{
    /// <summary>For each worker, all the threads of its pool. The first stands for them all in the model.</summary>
    public Dictionary<TracedProcess, List<TracedProcess>> ByWorker { get; } = [];

    /// <summary>What each call that is paired with a topic stands for, by its process and its index there.</summary>
    public Dictionary<(TracedProcess Process, int Call), TopicUse> TopicUses { get; } = [];

    public HashSet<TracedProcess> Doubted { get; } = [];

    /// <summary>
    /// The threads that a thread's process in the model stands for, which are none for a further worker.
    /// </summary>
    public List<TracedProcess> ThreadsOf(TracedProcess thread)
    {
        var threads = ByWorker.GetValueOrDefault(thread) ?? [thread];
        return threads[0] == thread ? threads : [];
    }
}
