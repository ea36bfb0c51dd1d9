namespace CompDse.Traces;

/// <summary>
/// The tasks that stand in for some threads of one mode. Such a thread has no events in the model. The names of tasks,
/// topics and chains are final, but a process gets its name only when all modes are known.
/// </summary>
internal sealed class ModeTasks(IEnumerable<string> processNames)
{
    private readonly HashSet<string> _usedNames = [.. processNames];

    /// <summary>The tasks, each with the process that runs it in place of its <see cref="TaskSpec.Process"/>.</summary>
    public List<(TracedPeer Process, TaskSpec Spec)> All { get; } = [];

    /// <summary>The topics. The subject of a replayed process's event of a topic is an index into this list.</summary>
    public List<TopicSpec> Topics { get; } = [];

    public List<ChainSpec> Chains { get; } = [];

    public List<ObservedTask> ObservedTasks { get; } = [];

    public List<ObservedChain> ObservedChains { get; } = [];

    /// <summary>What the tasks lack, in sentences that follow "not modelled:".</summary>
    public List<string> Unmodelled { get; } = [];

    public bool AreRunBy(TracedPeer process) => All.Exists(task => task.Process == process);

    /// <summary>Gives a name that no process, task, topic or chain of the mode has, by a number if need be.</summary>
    public string TakeName(string wanted) => UniqueName.Take(_usedNames, wanted);
}
