using System.Collections.Concurrent;

namespace CompDse;

/// <summary>
/// The tasks of one mode and all that they and the replayed processes read and write, with numbers in place of names.
/// It depends on no platform and no parameter, so all design points share one. The engine, the bounds and the OMNeT++
/// project all work from it.
/// </summary>
/// <remarks>
/// A party is a task or a replayed process. The tasks are numbered first, and then every process in the workload's
/// order. The first topics, inboxes, outlets and links stand for the workload's channels, and have their indices.
/// </remarks>
internal sealed class TaskGraph
{
    /// <summary>The party or process that stands for the environment.</summary>
    public const int Environment = -1;

    private readonly ConcurrentDictionary<ChainSpec, ChainPath> _paths = [];

    public required Workload Workload { get; init; }

    public required Mode Mode { get; init; }

    /// <summary>The tasks of the mode, in ordinal order of names.</summary>
    public required TaskNode[] Tasks { get; init; }

    /// <summary>For each process, the tasks whose bodies it runs. A replayed process has none.</summary>
    public required int[][] TasksByProcess { get; init; }

    /// <summary>For each process, whether it replays events in the mode.</summary>
    public required bool[] IsReplayed { get; init; }

    public required TopicNode[] Topics { get; init; }

    public required Inbox[] Inboxes { get; init; }

    public required Outlet[] Outlets { get; init; }

    public required TopicLink[] Links { get; init; }

    /// <summary>
    /// What keeps a run going for ever, as the start of a sentence, such as "task 'control' is periodic". It is null if
    /// a run ends by itself.
    /// </summary>
    public required string? EndlessCause { get; init; }

    public int StepCount => Tasks.Length == 0 ? 0 : Tasks[^1].FirstStep + Tasks[^1].Steps.Length;

    public int PartyCount => Tasks.Length + IsReplayed.Length;

    public int PartyOfProcess(int process) => Tasks.Length + process;

    /// <summary>The party that does a task's work. The work of a timer is part of its process's events.</summary>
    public int PartyOf(TaskNode task) =>
        task.Spec.Release == ReleaseKind.Timer ? PartyOfProcess(task.Process) : task.Index;

    public bool IsTask(int party) => party < Tasks.Length;

    public int ProcessOf(int party) => IsTask(party) ? Tasks[party].Process : party - Tasks.Length;

    public string NameOf(int party) => IsTask(party) ? Tasks[party].Name : Workload.Processes[ProcessOf(party)].Name;

    /// <summary>The topic that has an index in the workload's <see cref="TaskSet"/>.</summary>
    public TopicNode TopicAt(int indexInTaskSet) => Topics[Workload.Channels.Count + indexInTaskSet];

    public TopicNode TopicNamed(string name) => TopicAt(Workload.TaskSet.IndexOfTopic(name));

    public TaskNode TaskNamed(string name)
    {
        if (FindTask(name) is { } task)
            return task;

        // The lookup throws if no mode has the task.
        Workload.TaskSet.VersionsOf(name);
        throw new CompDseException(
            ErrorCode.InvalidMeasure,
            $"task '{name}' is not in mode '{Mode}'. Take its measure in a mode that has it."
        );
    }

    public TaskNode? FindTask(string name)
    {
        foreach (var task in Tasks)
        {
            if (task.Name == name)
                return task;
        }

        return null;
    }

    /// <summary>The inbox of a party that reads a topic.</summary>
    public int InboxOf(TopicNode topic, int party)
    {
        var position = 0;
        while (Inboxes[topic.Inboxes[position]].Reader != party)
            position++;
        return topic.Inboxes[position];
    }

    /// <summary>The outlet of a party that writes a topic.</summary>
    public int OutletOf(TopicNode topic, int party)
    {
        var position = 0;
        while (Outlets[topic.Outlets[position]].Writer != party)
            position++;
        return topic.Outlets[position];
    }

    /// <summary>The indices of the links from one party to another.</summary>
    public IEnumerable<int> LinksBetween(int writer, int reader) =>
        Enumerable
            .Range(0, Links.Length)
            .Where(link => Links[link].Writer == writer && Inboxes[Links[link].Inbox].Reader == reader);

    /// <summary>The parties of a chain in this mode, or the reason why the chain has none.</summary>
    public ChainPath PathOf(ChainSpec chain) => _paths.GetOrAdd(chain, ChainPath.Find, this);
}
