using static CompDse.Generator.SourceBuilder;
using static CompDse.Generator.SummaryWording;

namespace CompDse.Generator;

/// <summary>Writes the typed names of a model's tasks, topics and chains.</summary>
internal sealed class TaskEmitter(ModelOutline outline, SourceBuilder source)
{
    public const string Tasks = "Tasks";
    public const string Topics = "Topics";
    public const string Chains = "Chains";

    private const string Owner = "model";

    private readonly ILookup<string, TaskEntry> _versionsByName = outline.Tasks.ToLookup(task => task.Name);
    private readonly ILookup<string, string> _writersByTopic = TasksByTopic(outline, task => task.Writes);
    private readonly ILookup<string, string> _readersByTopic = TasksByTopic(outline, task =>
        task.Triggers.Concat(task.Reads)
    );

    public void Emit()
    {
        var tasks = NamesOf(Tasks, [.. _versionsByName], versions => versions.Key);
        var topics = NamesOf(Topics, outline.Topics, topic => topic.Name);
        var chains = NamesOf(Chains, outline.Chains, chain => chain.Name);
        source.WriteGroup(Owner, Tasks, "RealTimeTask", tasks, DescribeTask, versions =>
            TaskExpression(versions.First())
        );
        source.WriteGroup(Owner, Topics, "Topic", topics, DescribeTopic, TopicExpression);
        source.WriteGroup(Owner, Chains, "Chain", chains, DescribeChain, ChainExpression);
    }

    private static List<TypedName<TEntry>> NamesOf<TEntry>(
        string group,
        List<TEntry> entries,
        Func<TEntry, string> nameOf
    ) => TypedName.ForAll(entries, nameOf, entry => Identifier.OfMember(group, nameOf(entry)), "the model");

    private static ILookup<string, string> TasksByTopic(
        ModelOutline outline,
        Func<TaskEntry, IEnumerable<string>> topicsOf
    ) =>
        outline
            .Tasks.SelectMany(task => topicsOf(task).Select(topic => (Topic: topic, Task: task.Name)))
            .Distinct()
            .ToLookup(use => use.Topic, use => use.Task);

    private static string ProcessExpression(string name) => $"global::CompDse.Process.Named({Literal(name)})";

    private static string TaskExpression(TaskEntry task) =>
        $"global::CompDse.RealTimeTask.Named({Literal(task.Name)}).RunsOn({ProcessExpression(task.Process)})";

    private static string TopicExpression(TopicEntry topic) => $"global::CompDse.Topic.Named({Literal(topic.Name)})";

    private static string Quoted(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));

    private static string DescribeTask(IGrouping<string, TaskEntry> versions)
    {
        var process = versions.First().Process;
        var where = process == versions.Key ? "" : $", on the process '{process}'";
        return $"The task '{versions.Key}'{where}." + string.Concat(versions.Select(DescribeVersion));
    }

    private static string DescribeVersion(TaskEntry task)
    {
        var subject = task.Mode is null ? "It" : $"In '{task.Mode}' it";
        var release = task.Release switch
        {
            ReleaseWords.Periodic => $"has a period of {Time(task.Period)}",
            ReleaseWords.Sporadic => $"is sporadic, with gaps of at least {Time(task.Period)}",
            ReleaseWords.Triggered => $"is triggered by {Quoted(task.Triggers)}",
            ReleaseWords.Timer => $"is a timer with a period of {Time(task.Period)}",
            _ => "runs once",
        };
        return $" {subject} {release}.";
    }

    private static string DescribeChain(ChainEntry chain) =>
        $"The chain '{chain.Name}', through {Quoted(chain.Members)}.";

    private string DescribeTopic(TopicEntry topic)
    {
        var queue = topic switch
        {
            { IsLastValue: true } => "which keeps its last value",
            { Capacity: { } capacity } => $"whose queues hold {Count(capacity, "message")}",
            _ => "whose queues have no limit",
        };
        var writers = _writersByTopic.Contains(topic.Name)
            ? $" It is written by {Quoted(_writersByTopic[topic.Name])}."
            : "";
        var readers = _readersByTopic.Contains(topic.Name)
            ? $" It is read by {Quoted(_readersByTopic[topic.Name])}."
            : "";
        return $"The topic '{topic.Name}', {queue}.{writers}{readers}";
    }

    private string ChainExpression(ChainEntry chain)
    {
        var steps = chain.Members.Select(member => $".Through({MemberExpression(member)})");
        return $"global::CompDse.Chain.Named({Literal(chain.Name)}){string.Concat(steps)}";
    }

    private string MemberExpression(string member) =>
        _versionsByName.Contains(member)
            ? $"global::CompDse.RealTimeTask.Named({Literal(member)})"
            : ProcessExpression(member);
}
