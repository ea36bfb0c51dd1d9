namespace CompDse;

/// <summary>Reads an outline's statements on what a trace showed of its tasks, chains and topics.</summary>
internal sealed class ObservedOutlineReader(ModelOutline outline, OutlineNames names)
{
    public const string Keyword = "observed";

    private static readonly string[] Subjects = ["task", "chain", "topic"];

    private readonly HashSet<(string Mode, string Subject, string Name)> _observed = [];

    public void Read(Statement statement)
    {
        statement.RequireVersion2($"'{Keyword}'");
        var words = statement.Names(3);
        var mode = names.Modes.Require(words[0]);
        var subject = words[1];
        var name = words[2];
        if (!_observed.Add((mode, subject, name)))
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"'{name}' is observed twice in mode '{mode}'. Remove one of the lines."
            );
        }

        switch (subject)
        {
            case "task":
                outline.ObservedTasks.Add(ReadTask(statement, mode, names.Tasks.Require(name)));
                break;
            case "chain":
                outline.ObservedChains.Add(ReadChain(statement, mode, names.Chains.Require(name)));
                break;
            case "topic":
                outline.ObservedTopics.Add(ReadTopic(statement, mode, names.Topics.Require(name)));
                break;
            default:
                throw Spelling.Unknown("subject of an observation", subject, Subjects);
        }
    }

    private static ObservedTask ReadTask(Statement statement, string mode, string name) =>
        new(
            mode,
            name,
            statement.RequiredCount("jobs"),
            statement.RequiredTime("last-end"),
            ReadSummary(statement, "response")
        );

    private static ObservedChain ReadChain(Statement statement, string mode, string name) =>
        new(
            mode,
            name,
            statement.RequiredCount("instances"),
            ReadSummary(statement, "age"),
            ReadSummary(statement, "reaction")
        )
        {
            Latency = ReadSummary(statement, "latency"),
        };

    private static ObservedTopic ReadTopic(Statement statement, string mode, string name) =>
        new(mode, name, statement.RequiredCount("written"), statement.RequiredCount("taken"));

    /// <summary>Reads the three settings of a series, which are given together or not at all.</summary>
    private static TimeSummary? ReadSummary(Statement statement, string series)
    {
        string[] keys = [$"mean-{series}", $"p99-{series}", $"max-{series}"];
        if (Array.TrueForAll(keys, key => statement.Optional(key) is null))
            return null;

        var times = Array.ConvertAll(keys, statement.RequiredTime);
        return new(Mean: times[0], P99: times[1], Max: times[2]);
    }
}
