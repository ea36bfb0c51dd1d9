namespace CompDse;

/// <summary>What a trace showed of one task, chain or topic, and the same of the simulation.</summary>
internal sealed record Compared<T>(T Traced, T Simulated);

/// <summary>
/// Compares the tasks, chains and topics of a design with what a trace showed of them. A simulated maximum is the
/// largest of all replications, and every other simulated figure is their mean.
/// </summary>
internal sealed class TaskValidation
{
    private readonly Design _design;

    /// <summary>Runs every replication of the design, if the outline has observed any of its mode's tasks.</summary>
    public TaskValidation(Design design, ModelOutline recorded)
    {
        _design = design;
        var mode = design.Mode.Name;
        var tasks = recorded.ObservedTasks.FindAll(task => task.Mode == mode);
        var chains = recorded.ObservedChains.FindAll(chain => chain.Mode == mode);
        var topics = recorded.ObservedTopics.FindAll(topic => topic.Mode == mode);
        if (tasks.Count + chains.Count + topics.Count == 0)
            return;

        var runs = new List<RunFigures>();
        var simulator = new Simulator();
        for (var replication = 0; replication < design.ReplicationCount; replication++)
        {
            simulator.RunReplication(design, replication);
            runs.Add(
                new(
                    tasks.ConvertAll(task => Simulated(task, simulator.Jobs)),
                    chains.ConvertAll(chain => Simulated(chain, simulator.Jobs)),
                    topics.ConvertAll(topic => Simulated(topic, simulator.Jobs))
                )
            );
        }

        Tasks = Compare(tasks, runs.ConvertAll(run => run.Tasks), Merge);
        Chains = Compare(chains, runs.ConvertAll(run => run.Chains), Merge);
        Topics = Compare(topics, runs.ConvertAll(run => run.Topics), Merge);
    }

    public List<Compared<ObservedTask>> Tasks { get; } = [];

    public List<Compared<ObservedChain>> Chains { get; } = [];

    public List<Compared<ObservedTopic>> Topics { get; } = [];

    /// <summary>The time from the start to the end of the last job. There must be a task.</summary>
    public Compared<Duration> LastEnd =>
        new(new(Tasks.Max(task => task.Traced.LastEnd)), new(Tasks.Max(task => task.Simulated.LastEnd)));

    private static List<Compared<T>> Compare<T>(List<T> traced, List<List<T>> runs, Func<List<T>, T> merge) =>
        [.. traced.Select((subject, index) => new Compared<T>(subject, merge(runs.ConvertAll(run => run[index]))))];

    private static TimeSummary? SummaryOf(SeriesRecorder series) =>
        series.Weight == 0 ? null : new(series.WholeMean, series.Percentile(TimeSummary.TailPercent), series.Max);

    private static long MeanOf<T>(List<T> runs, Func<T, long> figure) =>
        (long)Math.Round(runs.Average(run => (decimal)figure(run)));

    private static ObservedTask Merge(List<ObservedTask> runs) =>
        runs[0] with
        {
            Jobs = MeanOf(runs, run => run.Jobs),
            LastEnd = MeanOf(runs, run => run.LastEnd),
            Response = Merge(runs.ConvertAll(run => run.Response)),
        };

    private static ObservedChain Merge(List<ObservedChain> runs) =>
        runs[0] with
        {
            Instances = MeanOf(runs, run => run.Instances),
            Age = Merge(runs.ConvertAll(run => run.Age)),
            Reaction = Merge(runs.ConvertAll(run => run.Reaction)),
            Latency = Merge(runs.ConvertAll(run => run.Latency)),
        };

    private static ObservedTopic Merge(List<ObservedTopic> runs) =>
        runs[0] with
        {
            Written = MeanOf(runs, run => run.Written),
            Taken = MeanOf(runs, run => run.Taken),
        };

    /// <summary>A replication without a value may be the worst of all, so the series then has no summary.</summary>
    private static TimeSummary? Merge(List<TimeSummary?> runs)
    {
        if (runs.Contains(null))
            return null;

        return new(MeanOf(runs, run => run!.Mean), MeanOf(runs, run => run!.P99), runs.Max(run => run!.Max));
    }

    // Another recording may show a task, a chain or a topic that the design lacks, which then counts as never seen.
    private ObservedTask Simulated(ObservedTask traced, JobState jobs)
    {
        if (_design.TaskGraph.FindTask(traced.Name) is not { } node)
            return new(traced.Mode, traced.Name, Jobs: 0, LastEnd: 0, Response: null);

        var task = jobs.Tasks[node.Index];
        return new(traced.Mode, traced.Name, task.Ended, task.LastEnd, SummaryOf(task.Responses));
    }

    private ObservedChain Simulated(ObservedChain traced, JobState jobs)
    {
        var spec = _design.Chains.FirstOrDefault(chain => chain.Name == traced.Name);
        if (spec is null || jobs.Chains.Find(spec) is not { } chain)
            return new(traced.Mode, traced.Name, Instances: 0, Age: null, Reaction: null);

        return new(traced.Mode, traced.Name, chain.Ages.Weight, SummaryOf(chain.Ages), SummaryOf(chain.Reactions))
        {
            Latency = SummaryOf(chain.Latencies),
        };
    }

    private ObservedTopic Simulated(ObservedTopic traced, JobState jobs)
    {
        var topic = Array.Find(_design.TaskGraph.Topics, topic => topic.Spec?.Name == traced.Name);
        if (topic is null)
            return new(traced.Mode, traced.Name, Written: 0, Taken: 0);

        var taken = topic.Inboxes.Sum(inbox => jobs.Queues.InboxAt(inbox).Taken);
        return new(traced.Mode, traced.Name, jobs.Queues.WrittenTo(topic.Index), taken);
    }

    /// <summary>What one replication showed, in the order of the observations.</summary>
    private sealed record RunFigures(List<ObservedTask> Tasks, List<ObservedChain> Chains, List<ObservedTopic> Topics);
}
