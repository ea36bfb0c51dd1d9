using static CompDse.StatementText;

namespace CompDse;

/// <summary>Writes the statements that <see cref="ObservedOutlineReader"/> reads.</summary>
internal static class ObservedWriter
{
    private const string Keyword = ObservedOutlineReader.Keyword;

    public static IEnumerable<string> Lines(ModelOutline outline) =>
        [
            .. outline.ObservedTasks.Select(TaskLine),
            .. outline.ObservedTopics.Select(TopicLine),
            .. outline.ObservedChains.Select(ChainLine),
        ];

    private static string TaskLine(ObservedTask task) =>
        Line(
            Keyword,
            [task.Mode, "task", task.Name],
            [("jobs", Number(task.Jobs)), ("last-end", Time(task.LastEnd)), .. Settings("response", task.Response)]
        );

    private static string TopicLine(ObservedTopic topic) =>
        Line(
            Keyword,
            [topic.Mode, "topic", topic.Name],
            ("written", Number(topic.Written)),
            ("taken", Number(topic.Taken))
        );

    private static string ChainLine(ObservedChain chain) =>
        Line(
            Keyword,
            [chain.Mode, "chain", chain.Name],
            [
                ("instances", Number(chain.Instances)),
                .. Settings("latency", chain.Latency),
                .. Settings("age", chain.Age),
                .. Settings("reaction", chain.Reaction),
            ]
        );

    private static (string Key, string? Value)[] Settings(string series, TimeSummary? summary) =>
        [
            ($"mean-{series}", Time(summary?.Mean)),
            ($"p99-{series}", Time(summary?.P99)),
            ($"max-{series}", Time(summary?.Max)),
        ];
}
