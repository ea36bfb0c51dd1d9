using System.Collections.Immutable;

namespace CompDse;

/// <summary>
/// The tasks, topics and chains of a workload, over all its modes. Each list is in ordinal order of names.
/// </summary>
internal sealed class TaskSet
{
    private readonly Dictionary<string, int> _topicIndex;

    /// <param name="tasks">The tasks. Several may have one name if each is in another mode.</param>
    /// <param name="otherTopics">The topics that replayed processes use, or that nothing uses.</param>
    /// <param name="chains">The chains that a model file declares.</param>
    public TaskSet(IEnumerable<TaskSpec> tasks, IEnumerable<TopicSpec> otherTopics, IEnumerable<ChainSpec> chains)
    {
        Tasks =
        [
            .. tasks
                .OrderBy(task => task.Name, StringComparer.Ordinal)
                .ThenBy(task => task.Mode, StringComparer.Ordinal),
        ];
        Chains = [.. chains.OrderBy(chain => chain.Name, StringComparer.Ordinal)];

        var mentions = Tasks.SelectMany(task => task.Topics).Concat(otherTopics).GroupBy(topic => topic.Name);
        Topics = [.. mentions.Select(OneDescriptionOf).OrderBy(topic => topic.Name, StringComparer.Ordinal)];
        _topicIndex = Topics.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);

        foreach (var versions in Tasks.GroupBy(task => task.Name))
            CheckVersions([.. versions]);
        foreach (var tasksOfProcess in Tasks.GroupBy(task => task.Process))
            CheckPriorities(tasksOfProcess);
    }

    public static TaskSet Empty { get; } = new([], [], []);

    /// <summary>
    /// The tasks. A body may name a topic without its description, so look topics up in <see cref="Topics"/>.
    /// </summary>
    public ImmutableArray<TaskSpec> Tasks { get; }

    public ImmutableArray<TopicSpec> Topics { get; }

    public ImmutableArray<ChainSpec> Chains { get; }

    public bool IsEmpty => Tasks.IsEmpty && Topics.IsEmpty && Chains.IsEmpty;

    /// <summary>The versions of a task, of which each mode has at most one.</summary>
    public List<TaskSpec> VersionsOf(string task)
    {
        var versions = Tasks.Where(spec => spec.Name == task).ToList();
        if (versions.Count == 0)
            throw Spelling.Unknown("task", task, Tasks.Select(known => known.Name).Distinct());

        return versions;
    }

    public int IndexOfTopic(string name)
    {
        if (!_topicIndex.TryGetValue(name, out var index))
            throw Spelling.Unknown("topic", name, _topicIndex.Keys);

        return index;
    }

    /// <summary>The priority that a process's tasks give it, if any does.</summary>
    public int? PriorityOf(string process) =>
        Tasks.FirstOrDefault(task => task.Process == process && task.Priority is not null)?.Priority;

    /// <summary>A topic that is only named refers to the topic that is described elsewhere.</summary>
    private static TopicSpec OneDescriptionOf(IGrouping<string, TopicSpec> mentions)
    {
        var plain = new TopicSpec(mentions.Key);
        var descriptions = mentions.Where(topic => topic != plain).Distinct().ToList();
        if (descriptions.Count > 1)
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"topic '{mentions.Key}' is described in two ways. Declare it once, and use that for every read and write."
            );
        }

        return descriptions.FirstOrDefault(plain);
    }

    private static void CheckVersions(List<TaskSpec> versions)
    {
        var name = versions[0].Name;
        if (versions.Exists(task => task.Release == ReleaseKind.None))
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                $"nothing releases '{name}', as RealTimeTask.Named only refers to a task. "
                    + "Declare it with Periodic, Sporadic, Triggered or Once."
            );
        }

        var modes = versions.Select(task => task.Mode).ToList();
        if (versions.Count > 1 && (modes.Contains(null) || modes.Distinct().Count() < modes.Count))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"two tasks are named '{name}'. Rename one of them, or put each in a mode of its own."
            );
        }

        if (versions.Exists(task => task.Process != versions[0].Process))
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                $"'{name}' runs on another process in each mode. Give it one process, and map that process by mode."
            );
        }
    }

    private static void CheckPriorities(IGrouping<string, TaskSpec> tasks)
    {
        var priorities = tasks.Select(task => task.Priority).OfType<int>().Distinct().ToList();
        if (priorities.Count > 1)
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                $"the tasks of process '{tasks.Key}' give it the priorities {string.Join(" and ", priorities)}. "
                    + "A process has one priority, so give them the same, or run each on a process of its own."
            );
        }
    }
}
