namespace CompDse;

/// <summary>
/// Reads the names in an outline's topics, tasks, bodies and chains, and checks how they refer to each other.
/// </summary>
internal sealed class TaskOutlineReader(
    ModelOutline outline,
    OutlineNames names,
    ProcessOutlineReader processes,
    ITaskDetails? details
)
{
    public static readonly string[] BodyKeywords = ["compute", "critical", "offload", "read", "poll", "write", "sleep"];
    public static readonly string[] Keywords = ["kind", "topic", "task", "chain", "unmodelled", .. BodyKeywords];

    private readonly Dictionary<string, List<TaskEntry>> _versionsByName = [];
    private readonly List<(TaskEntry Task, Statement Statement)> _statements = [];

    /// <summary>The task whose body the next statement may continue.</summary>
    private TaskEntry? _openTask;

    public void Read(Statement statement)
    {
        statement.RequireVersion2($"'{statement.Keyword}'");
        if (!BodyKeywords.Contains(statement.Keyword))
            EndBody();

        switch (statement.Keyword)
        {
            case "kind":
                names.Kinds.Include(statement.Name());
                break;
            case "topic":
                ReadTopic(statement);
                break;
            case "task":
                ReadTask(statement);
                break;
            case "chain":
                ReadChain(statement);
                break;
            case "unmodelled":
                outline.Unmodelled.Add(new(statement.Name(), statement.Location));
                break;
            default:
                ReadBodyEvent(statement);
                break;
        }

        // Only the reader of the details knows all the settings.
        if (details is not null)
            statement.CheckNoUnknownSettings();
    }

    public void EndBody() => _openTask = null;

    /// <summary>Checks what may depend on statements after a task's own.</summary>
    public void Finish()
    {
        foreach (var (task, statement) in _statements)
        {
            if (task.Name != task.Process && names.Peers.Contains(task.Name))
            {
                throw new CompDseException(
                    ErrorCode.DuplicateName,
                    $"'{task.Name}' names both a task of '{task.Process}' and another process or an endpoint. Rename one of them.",
                    statement.Location
                );
            }
        }
    }

    private static long ReadPeriod(Statement statement, string release) =>
        release switch
        {
            ReleaseWords.Periodic or ReleaseWords.Timer => statement.RequiredTime("period"),
            ReleaseWords.Sporadic => statement.RequiredTime("gap"),
            _ => 0,
        };

    private void ReadTopic(Statement statement)
    {
        var name = names.Topics.Declare(statement.Name());
        var isLastValue = statement.HasValue("keeps", "last-value", defaultValue: "queue");
        var topic = new TopicEntry(name, isLastValue, statement.OptionalPositive("capacity", int.MaxValue));
        outline.Topics.Add(topic);
        details?.ReadTopic(statement, topic);
    }

    private void ReadTask(Statement statement)
    {
        var words = statement.NamesFrom(2, "a name and what releases it, as in 'task control periodic period=10ms'");
        var name = words[0];
        var release = words[1];
        if (!ReleaseWords.All.Contains(release))
            throw Spelling.Unknown("release", release, ReleaseWords.All, "Put a name with blanks in quotes.");
        if (release != ReleaseWords.Triggered && words.Count > 2)
            throw statement.Error($"'{words[2]}' is no setting. Write each setting as key=value, without blanks.");

        var mode = statement.Optional("mode") is { } only ? names.Modes.Require(only) : null;
        var process = processes.ReadProcessOfTask(statement, name);
        var task = new TaskEntry(name, process, release, mode) { Period = ReadPeriod(statement, release) };
        task.Triggers.AddRange(words.Skip(2).Select(names.Topics.Require));

        AddVersion(task);
        _statements.Add((task, statement));
        _openTask = task;
        details?.ReadTask(statement, task);
    }

    private void AddVersion(TaskEntry task)
    {
        if (!_versionsByName.TryGetValue(task.Name, out var versions))
        {
            versions = [];
            _versionsByName.Add(task.Name, versions);
        }

        if (versions.Exists(other => task.Mode is null || other.IsIn(task.Mode)))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"two tasks are named '{task.Name}'. Rename one of them, or give each a mode of its own."
            );
        }

        if (versions.Exists(other => other.Process != task.Process))
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                $"'{task.Name}' runs on another process in each mode. Give it one process, and map that process by mode."
            );
        }

        versions.Add(task);
        names.Tasks.Include(task.Name);
        names.ChainMembers.Include(task.Name);
        outline.Tasks.Add(task);
    }

    private void ReadBodyEvent(Statement statement)
    {
        if (_openTask is not { } task)
            throw statement.Error($"'{statement.Keyword}' is part of a task's body. Put it right below its task.");
        if (!task.HasBody)
        {
            throw statement.Error(
                $"'{task.Name}' is the timer of a replayed process, so it has no body. Remove this line."
            );
        }

        switch (statement.Keyword)
        {
            case "read" or "poll":
                task.Reads.Add(names.Topics.Require(statement.Name()));
                break;
            case "write":
                task.Writes.Add(names.Topics.Require(statement.Name()));
                break;
            case "offload":
                RequireKind(statement.NamesFrom(1, "a kind of accelerator and cycles, as in 'offload gpu 5000'")[0]);
                break;
        }

        // The settings of work are its cycles on each kind of core.
        if (statement.Keyword is "compute" or "critical" or "offload")
        {
            foreach (var kind in statement.Keys)
                RequireKind(kind);
        }

        details?.ReadBodyEvent(statement);
    }

    private void RequireKind(string kind)
    {
        if (!names.Kinds.Contains(kind))
        {
            throw Spelling.Unknown(
                "kind of core or accelerator",
                kind,
                names.Kinds.All,
                "Correct the name, give a host that kind, or declare it with 'kind' on an earlier line."
            );
        }
    }

    private void ReadChain(Statement statement)
    {
        var words = statement.NamesFrom(2, "a name and its tasks or processes, as in 'chain brake sensor actuator'");
        var name = names.Chains.Declare(words[0]);
        var chain = new ChainEntry(name, [.. words.Skip(1).Select(names.ChainMembers.Require)]);
        outline.Chains.Add(chain);
        details?.ReadChain(statement, chain);
    }
}
