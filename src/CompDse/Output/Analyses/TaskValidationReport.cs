using System.Text.Json;

namespace CompDse;

/// <summary>Formats a <see cref="TaskValidation"/> as text tables or as members of a mode's JSON.</summary>
internal static class TaskValidationReport
{
    /// <summary>The tables of the tasks, the topics and the chains, without an empty one.</summary>
    public static IEnumerable<TextTable> Tables(TaskValidation validation)
    {
        if (validation.Tasks.Count > 0)
            yield return TaskTable(validation.Tasks);
        if (validation.Topics.Count > 0)
            yield return TopicTable(validation.Topics);
        if (validation.Chains.Count > 0)
        {
            if (validation.Chains.Exists(chain => chain.Traced.Latency is not null))
                yield return ChainTable(validation.Chains, "latency", chain => chain.Latency);
            yield return ChainTable(validation.Chains, "age", chain => chain.Age);
            yield return ChainTable(validation.Chains, "reaction", chain => chain.Reaction);
        }
    }

    public static void Write(Utf8JsonWriter json, TaskValidation validation)
    {
        json.WriteObjects("tasks", validation.Tasks, task =>
        {
            json.WriteString("name", task.Traced.Name);
            WriteCounts(json, "jobs", task.Traced.Jobs, task.Simulated.Jobs);
            WriteSummaries(json, "response", task.Traced.Response, task.Simulated.Response);
        });
        json.WriteObjects("topics", validation.Topics, topic =>
        {
            json.WriteString("name", topic.Traced.Name);
            WriteCounts(json, "written", topic.Traced.Written, topic.Simulated.Written);
            WriteCounts(json, "taken", topic.Traced.Taken, topic.Simulated.Taken);
        });
        json.WriteObjects("chains", validation.Chains, chain =>
        {
            json.WriteString("name", chain.Traced.Name);
            WriteCounts(json, "instances", chain.Traced.Instances, chain.Simulated.Instances);
            WriteSummaries(json, "latency", chain.Traced.Latency, chain.Simulated.Latency);
            WriteSummaries(json, "age", chain.Traced.Age, chain.Simulated.Age);
            WriteSummaries(json, "reaction", chain.Traced.Reaction, chain.Simulated.Reaction);
        });
    }

    private static TextTable TaskTable(List<Compared<ObservedTask>> tasks)
    {
        var table = new TextTable().Text("task", tasks.Select(task => task.Traced.Name));
        AddCounts(table, "jobs", tasks, task => task.Jobs);
        if (tasks.Exists(task => task.Traced.Response is not null))
            AddSummaries(table, "response", tasks, task => task.Response);
        return table;
    }

    private static TextTable TopicTable(List<Compared<ObservedTopic>> topics)
    {
        var table = new TextTable().Text("topic", topics.Select(topic => topic.Traced.Name));
        AddCounts(table, "written", topics, topic => topic.Written);
        AddCounts(table, "taken", topics, topic => topic.Taken);
        return table;
    }

    private static TextTable ChainTable(
        List<Compared<ObservedChain>> chains,
        string series,
        Func<ObservedChain, TimeSummary?> summaryOf
    )
    {
        var table = new TextTable().Text("chain", chains.Select(chain => chain.Traced.Name));
        AddCounts(table, "instances", chains, chain => chain.Instances);
        AddSummaries(table, series, chains, summaryOf);
        return table;
    }

    private static void AddCounts<T>(TextTable table, string header, List<Compared<T>> rows, Func<T, long> countOf)
    {
        var traced = rows.ConvertAll(row => countOf(row.Traced));
        var simulated = rows.ConvertAll(row => countOf(row.Simulated));
        table.Counts(header, traced);
        table.Counts("simulated", simulated);
        table.Figures("error", traced.Zip(simulated, (first, second) => ValidationReport.RelativeError(first, second)));
    }

    private static void AddSummaries<T>(
        TextTable table,
        string series,
        List<Compared<T>> rows,
        Func<T, TimeSummary?> summaryOf
    )
    {
        foreach (var statistic in SummaryStatistic.All)
        {
            var traced = rows.ConvertAll(row => statistic.Of(summaryOf(row.Traced)));
            var simulated = rows.ConvertAll(row => statistic.Of(summaryOf(row.Simulated)));
            table.Values($"{statistic.Name} {series}", traced);
            table.Values("simulated", simulated);
            table.Figures("error", traced.Zip(simulated, ValidationReport.RelativeError));
        }
    }

    private static void WriteCounts(Utf8JsonWriter json, string name, long traced, long simulated)
    {
        json.WriteNumber($"traced_{name}", traced);
        json.WriteNumber($"simulated_{name}", simulated);
    }

    private static void WriteSummaries(Utf8JsonWriter json, string series, TimeSummary? traced, TimeSummary? simulated)
    {
        SummaryStatistic.WriteAll(json, series, traced, prefix: "traced_");
        SummaryStatistic.WriteAll(json, series, simulated, prefix: "simulated_");
    }
}
