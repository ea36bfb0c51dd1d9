using System.Text.Json;

namespace CompDse.Cli;

/// <summary>What <c>inspect</c> says about the tasks, topics and chains of a model.</summary>
internal static class TaskDescription
{
    /// <summary>The numbers of tasks, topics and chains, without those that are zero.</summary>
    public static IEnumerable<string> Counts(Workload workload)
    {
        (int Count, string Noun)[] counts =
        [
            (workload.Tasks.Count, "task"),
            (workload.TaskSet.Topics.Length, "topic"),
            (workload.TaskSet.Chains.Length, "chain"),
        ];
        return counts.Where(entry => entry.Count > 0).Select(entry => Wording.Count(entry.Count, entry.Noun));
    }

    public static List<TaskSpec> TasksIn(Design design) =>
        [.. design.Workload.TaskSet.Tasks.Where(task => task.IsIn(design.Mode))];

    public static string TaskTable(Design design)
    {
        var tasks = TasksIn(design);
        return new TextTable()
            .Text("task", tasks.Select(task => task.Name))
            .Text("process", tasks.Select(task => task.Process))
            .Text("host", tasks.Select(task => HostOf(task, design) ?? "none"))
            .Text("release", tasks.Select(DescribeRelease))
            .Text(
                "deadline",
                tasks.Select(task => task.Settings.Deadline is { } time ? $"{new Duration(time)}" : "none")
            )
            .Text("longest execution", tasks.Select(task => $"{LongestExecutionOf(task, design)}"))
            .Text("notes", tasks.Select(task => ListUnusualSettings(task.Settings)))
            .ToString();
    }

    /// <summary>The tables of the topics and of the chains, without an empty one.</summary>
    public static IEnumerable<string> TopicAndChainTables(TaskSet set)
    {
        if (!set.Topics.IsEmpty)
        {
            yield return new TextTable()
                .Text("topic", set.Topics.Select(topic => topic.Name))
                .Text("keeps", set.Topics.Select(DescribeQueue))
                .Text("input", set.Topics.Select(topic => MeanInterval(topic) is { } mean ? $"every {mean}" : ""))
                .ToString();
        }

        if (!set.Chains.IsEmpty)
        {
            yield return new TextTable()
                .Text("chain", set.Chains.Select(chain => chain.Name))
                .Text("through", set.Chains.Select(chain => chain.Path))
                .ToString();
        }
    }

    public static void WriteTasks(Utf8JsonWriter json, Design design) =>
        json.WriteObjects("tasks", TasksIn(design), task =>
        {
            json.WriteString("name", task.Name);
            json.WriteString("process", task.Process);
            if (HostOf(task, design) is { } host)
                json.WriteString("host", host);
            json.WriteString("release", TaskWords.Releases.WordFor(task.Release));
            if (task.Release is ReleaseKind.Periodic or ReleaseKind.Timer)
                json.WriteNumber("period_s", new Duration(task.Settings.Period).ExactSeconds);
            if (task.Release == ReleaseKind.Sporadic)
                json.WriteNumber("gap_s", new Duration(task.Settings.Period).ExactSeconds);
            if (task.Release == ReleaseKind.Triggered)
                json.WriteStrings("triggers", task.Triggers.Select(topic => topic.Name));
            if (task.Settings.Deadline is { } deadline)
                json.WriteNumber("deadline_s", new Duration(deadline).ExactSeconds);
            if (LongestExecutionOf(task, design) is { } execution)
                json.WriteNumber("max_execution_s", execution.ExactSeconds);
        });

    public static void WriteTopicsAndChains(Utf8JsonWriter json, TaskSet set)
    {
        json.WriteObjects("topics", set.Topics, topic =>
        {
            json.WriteString("name", topic.Name);
            json.WriteBoolean("last_value", topic.IsLastValue);
            if (topic is { IsLastValue: false, Queue.IsBounded: true })
            {
                json.WriteNumber("capacity", topic.Queue.Capacity);
                json.WriteString("when_full", TaskWords.RulesWhenFull.WordFor(topic.Queue.WhenFull));
            }

            if (MeanInterval(topic) is { } mean)
                json.WriteNumber("input_interval_s", mean.ExactSeconds);
        });
        json.WriteObjects("chains", set.Chains, chain =>
        {
            json.WriteString("name", chain.Name);
            json.WriteStrings("members", chain.Members);
        });
    }

    private static string? HostOf(TaskSpec task, Design design) => design.HostOf(Process.Named(task.Process))?.Name;

    /// <summary>
    /// The time for which a job can hold the slowest core that it may use, or null if the task has no host, no body or
    /// no largest work.
    /// </summary>
    private static Duration? LongestExecutionOf(TaskSpec task, Design design)
    {
        var process = Process.Named(task.Process);
        if (task.Release == ReleaseKind.Timer || design.HostOf(process)?.Spec is not { } host)
            return null;

        var affinity = new AffinityMask(design.SettingsOf(design.Workload.IndexOf(process)).Affinity.Mask);
        var cores = Enumerable.Range(0, host.Cores.Length).Where(affinity.Allows).ToList();
        var picoseconds = 0.0;
        foreach (var work in task.Body.Where(next => next.Kind == BodyEventKind.Compute).Select(next => next.Work!))
        {
            var times = cores
                .Where(core => work.SamplerOn(host.KindOf(core)) is not null)
                .Select(core => work.SamplerOn(host.KindOf(core))!.Most * Picoseconds.PerCycle(host.Cores[core]))
                .ToList();
            if (times.Count == 0 || times.Contains(null))
                return null;

            picoseconds += times.Max()!.Value;
        }

        return new Duration(Picoseconds.Round(picoseconds));
    }

    private static Duration? MeanInterval(TopicSpec topic) =>
        topic.InputInterval is { } interval ? new Duration(Picoseconds.Round(interval.Mean)) : null;

    private static string DescribeRelease(TaskSpec task) =>
        task.Release switch
        {
            ReleaseKind.Periodic => $"every {new Duration(task.Settings.Period)}",
            ReleaseKind.Sporadic when task is { Settings.Period: 0, ExtraGap.IsRandom: false } => "at given times",
            ReleaseKind.Sporadic => $"sporadic, at least {new Duration(task.Settings.Period)} apart",
            ReleaseKind.Triggered => $"by {string.Join(" and ", task.Triggers.Select(topic => topic.Name))}",
            ReleaseKind.Timer => $"timer, every {new Duration(task.Settings.Period)}",
            _ => "once",
        };

    private static string DescribeQueue(TopicSpec topic) =>
        topic switch
        {
            { IsLastValue: true } => "the last value",
            { Queue: { IsBounded: true } queue } =>
                $"{Wording.Count(queue.Capacity, "message")}, {TaskWords.RulesWhenFull.WordFor(queue.WhenFull)}",
            _ => "all messages",
        };

    private static string ListUnusualSettings(TaskSettings settings)
    {
        var notes = new List<string>();
        if (settings.Offset > 0)
            notes.Add($"offset {new Duration(settings.Offset)}");
        if (settings.Jitter > 0)
            notes.Add($"jitter {new Duration(settings.Jitter)}");
        if (settings.ActivationLimit != TaskSettings.Unlimited)
            notes.Add($"activation limit {settings.ActivationLimit}");
        if (settings.SkipsWhileWaiting)
            notes.Add("skips releases while waiting");
        if (settings.Rank != 0)
            notes.Add($"rank {settings.Rank}");
        if (settings.Communication != Communication.Direct)
            notes.Add($"{TaskWords.Communications.WordFor(settings.Communication)} communication");
        if (settings.IsBackground)
            notes.Add("background work");
        if (!settings.IsPreemptive)
            notes.Add("not preemptive");
        return string.Join(", ", notes);
    }
}
