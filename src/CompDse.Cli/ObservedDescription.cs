using System.Text.Json;

namespace CompDse.Cli;

/// <summary>What <c>inspect</c> says about the figures that a model of tasks keeps of the trace of a mode.</summary>
internal static class ObservedDescription
{
    /// <summary>The tables of the tasks, the topics and the chains, without an empty one.</summary>
    public static IEnumerable<string> Tables(ModelOutline outline, string mode)
    {
        var tasks = outline.ObservedTasks.FindAll(task => task.Mode == mode);
        if (tasks.Count > 0)
            yield return TaskTable(tasks).ToString();

        var topics = outline.ObservedTopics.FindAll(topic => topic.Mode == mode);
        if (topics.Count > 0)
            yield return TopicTable(topics).ToString();

        var chains = outline.ObservedChains.FindAll(chain => chain.Mode == mode);
        if (chains.Count > 0)
            yield return ChainTable(chains).ToString();
    }

    public static void Write(Utf8JsonWriter json, ModelOutline outline, string mode)
    {
        if (!outline.HasObservedTasksIn(mode))
            return;

        json.WriteStartObject("observed");
        json.WriteObjects("tasks", outline.ObservedTasks.Where(task => task.Mode == mode), task =>
        {
            json.WriteString("name", task.Name);
            json.WriteNumber("jobs", task.Jobs);
            SummaryStatistic.WriteAll(json, "response", task.Response);
        });
        json.WriteObjects("topics", outline.ObservedTopics.Where(topic => topic.Mode == mode), topic =>
        {
            json.WriteString("name", topic.Name);
            json.WriteNumber("written", topic.Written);
            json.WriteNumber("taken", topic.Taken);
        });
        json.WriteObjects("chains", outline.ObservedChains.Where(chain => chain.Mode == mode), chain =>
        {
            json.WriteString("name", chain.Name);
            json.WriteNumber("instances", chain.Instances);
            SummaryStatistic.WriteAll(json, "latency", chain.Latency);
            SummaryStatistic.WriteAll(json, "age", chain.Age);
            SummaryStatistic.WriteAll(json, "reaction", chain.Reaction);
        });
        json.WriteEndObject();
    }

    private static TextTable TaskTable(List<ObservedTask> tasks) =>
        new TextTable()
            .Text("traced task", tasks.Select(task => task.Name))
            .Counts("jobs", tasks.Select(task => task.Jobs))
            .Summaries("response", tasks.ConvertAll(task => task.Response));

    private static TextTable TopicTable(List<ObservedTopic> topics) =>
        new TextTable()
            .Text("traced topic", topics.Select(topic => topic.Name))
            .Counts("written", topics.Select(topic => topic.Written))
            .Counts("taken", topics.Select(topic => topic.Taken));

    private static TextTable ChainTable(List<ObservedChain> chains) =>
        new TextTable()
            .Text("traced chain", chains.Select(chain => chain.Name))
            .Counts("instances", chains.Select(chain => chain.Instances))
            .Summaries("latency", chains.ConvertAll(chain => chain.Latency))
            .Summaries("age", chains.ConvertAll(chain => chain.Age))
            .Summaries("reaction", chains.ConvertAll(chain => chain.Reaction));

    /// <summary>Adds the columns of a series, unless no row has it.</summary>
    private static TextTable Summaries(this TextTable table, string series, List<TimeSummary?> summaries)
    {
        if (summaries.TrueForAll(summary => summary is null))
            return table;

        foreach (var statistic in SummaryStatistic.All)
            table.Values($"{statistic.Name} {series}", summaries.ConvertAll(statistic.Of));
        return table;
    }
}
