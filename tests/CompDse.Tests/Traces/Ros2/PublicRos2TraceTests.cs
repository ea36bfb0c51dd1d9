namespace CompDse.Tests;

/// <summary>Other people's recordings. The counts and the periods are those that Babeltrace shows.</summary>
public sealed class PublicRos2TraceTests : IDisposable
{
    private const string Shared = "../shared/ros2";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [NeedsTheory(Shared)]
    [InlineData("three-nodes", "/topic_a 1986, /topic_b 1986", "5")]
    [InlineData("end-to-end", "/drive 41, /topic1 82, /topic2 82, /topic3 41, /topic4 40", "50 100 100")]
    [InlineData("intra-process", "/topic1 5, /topic2 5", "")]
    public void A_trace_replays_with_its_messages_periods_and_latencies(string trace, string messages, string periods)
    {
        var model = Derive(Repository.At($"{Shared}/{trace}"));
        var outline = model.Outline;
        Assert.Equal(
            messages,
            string.Join(", ", outline.ObservedTopics.Select(topic => $"{topic.Name} {topic.Taken}"))
        );

        var timers = model.AsTraced.Workload.TaskSet.Tasks.Where(task => task.Release == ReleaseKind.Periodic);
        Assert.Equal(periods, string.Join(' ', timers.Select(timer => timer.Settings.Period / 1_000_000_000).Order()));

        var run = TaskFixtures.Run(model.AsTraced);
        Assert.NotEmpty(outline.ObservedChains);
        foreach (var (spec, traced) in model.AsTraced.Workload.TaskSet.Chains.Zip(outline.ObservedChains))
        {
            var latencies = new Chain(spec).Latency;
            Assert.InRange(run.Read(latencies.Mean) / new Duration(traced.Latency.Mean), 0.9, 1.1);
            Assert.InRange(run.Read(latencies.Percentile(99.Percent)) / new Duration(traced.Latency.P99), 0.8, 1.2);
        }
    }

    [Needs(Shared)]
    public void Autoware_derives_from_its_archive()
    {
        var tasks = Derive(Repository.At($"{Shared}/autoware.tar.xz")).Outline.ObservedTasks;
        Assert.Equal(43_771, tasks.Single(task => task.Name == "aggregator_node-diagnostics").Jobs);
        Assert.Equal(1873, tasks.Single(task => task.Name == "aggregator_node-timer").Jobs);
    }

    [Needs(Shared)]
    public void The_tutorials_commands_work_and_give_its_table()
    {
        _files.Copy(Repository.At($"{Shared}/end-to-end"), "session");
        var commands = Pages
            .Code("docs/tutorial-ros2.md", "sh")
            .SelectMany(block => block.Replace("\\\n", " ").Split('\n'));
        var printed = "";
        foreach (
            var command in commands.Where(line =>
                line.StartsWith("compdse ", StringComparison.Ordinal) && !line.Contains(" new ")
            )
        )
        {
            var words = command.Replace("'", "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1);
            var arguments = words.Select(word =>
                word is "session" or "Robot.model" or "report.html" ? _files[word] : word
            );
            printed += RunTool([.. arguments]).Succeeded().Output;
        }

        var tables = Pages.Code("docs/tutorial-ros2.md", "text");
        Assert.NotEmpty(tables);
        Assert.All(tables, table => Assert.Contains(table, printed.ReplaceLineEndings("\n")));
    }
}
