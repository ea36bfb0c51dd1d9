namespace CompDse.Cli;

/// <summary>Reads the measures of tasks, chains and queues as the command line spells them.</summary>
/// <param name="design">The traced design.</param>
/// <param name="givenChains">The chains of the command line.</param>
internal sealed class TaskMeasures(Design design, List<Chain> givenChains)
{
    public const string MissedDeadlines = "missed-deadlines";

    public const string Forms =
        "missed-deadlines, unproven-deadlines, least-slack, input-rate, misses:TASK, skipped:TASK, "
        + "jobs-per-second:TASK, drops:TOPIC, messages-per-second:TOPIC, response-bound:TASK, reaction-bound:CHAIN, "
        + "age-bound:CHAIN, or a statistic as in mean-response:TASK, max-reaction:CHAIN, p99-age:CHAIN, "
        + "max-latency:CHAIN, max-interval:TASK, max-backlog:QUEUE, max-backlog-bytes:QUEUE or response-above-5ms:TASK";

    private const string Above = "-above-";

    /// <summary>One probe serves every mention, so that an objective and a limit share a column.</summary>
    private static readonly Probe InputRate = Design
        .Computed("input rate factor", design => design.Timing.InputRate)
        .Probe;

    /// <returns>The measure, or null if the text has none of the <see cref="Forms"/>.</returns>
    public Probe? Find(string text) =>
        text.Split(':', 2) switch
        {
            [MissedDeadlines] => Design.MissedDeadlines.Probe,
            ["unproven-deadlines"] => Design.UnprovenDeadlines.Probe,
            ["least-slack"] => Design.LeastSlack.Probe,
            ["input-rate"] => InputRate,
            ["misses", var task] => FindTask(task).DeadlineMisses.Probe,
            ["skipped", var task] => FindTask(task).SkippedReleases.Probe,
            ["jobs-per-second", var task] => FindTask(task).Throughput.Probe,
            ["response-bound", var task] => FindTask(task).ResponseBound.Probe,
            ["drops", var topic] => FindTopic(topic).Drops.Probe,
            ["messages-per-second", var topic] => FindTopic(topic).Throughput.Probe,
            ["reaction-bound", var chain] => FindChain(chain).ReactionBound.Probe,
            ["age-bound", var chain] => FindChain(chain).AgeBound.Probe,
            [var measure, var subject] => FindStatistic(measure, subject),
            _ => null,
        };

    private static Probe? StatisticOf<T>(Series<T> series, string statistic)
        where T : struct
    {
        if (statistic == "mean")
            return series.Mean.Probe;
        if (statistic == "max")
            return series.Max.Probe;
        return statistic.StartsWith('p') ? series.Percentile(Measures.Number(statistic[1..]).Percent).Probe : null;
    }

    private Probe? FindStatistic(string measure, string subject)
    {
        if (measure.Split(Above, 2) is [var counted, var limit])
        {
            return FindTimes(counted, subject)?.CountAbove(TextOptions.Time(limit)).Probe
                ?? FindBacklog(counted, subject)?.CountAbove(Measures.Number(limit)).Probe;
        }

        if (measure.Split('-', 2) is not [var statistic, var series])
            return null;
        if (FindTimes(series, subject) is { } times)
            return StatisticOf(times, statistic);
        return FindBacklog(series, subject) is { } backlog ? StatisticOf(backlog, statistic) : null;
    }

    private Series<Duration>? FindTimes(string series, string subject) =>
        series switch
        {
            "response" => FindTask(subject).ResponseTime,
            "interval" => FindTask(subject).Interval,
            "reaction" => FindChain(subject).ReactionTime,
            "age" => FindChain(subject).DataAge,
            "latency" => FindChain(subject).Latency,
            _ => null,
        };

    private Series<double>? FindBacklog(string series, string queue)
    {
        var isTopic = design.Workload.TaskSet.Topics.Any(topic => topic.Name == queue);
        var isChannel = !isTopic && queue.Contains("->", StringComparison.Ordinal);
        return series switch
        {
            "backlog" when isChannel => Measures.FindChannel(design, queue).Backlog,
            "backlog" => FindTopic(queue).Backlog,
            "backlog-bytes" when isChannel => Measures.FindChannel(design, queue).BacklogBytes,
            "backlog-bytes" => FindTopic(queue).BacklogBytes,
            _ => null,
        };
    }

    private RealTimeTask FindTask(string name) => Named("task", name, design.Workload.Tasks, task => task.Name);

    private Topic FindTopic(string name) =>
        Named("topic", name, design.Workload.TaskSet.Topics.Select(topic => new Topic(topic)), topic => topic.Name);

    private Chain FindChain(string name)
    {
        var chains = design.Workload.TaskSet.Chains.Select(chain => new Chain(chain)).Concat(givenChains);
        return Named("chain", name, chains, chain => chain.Name, "--chain names a further chain.");
    }

    private static T Named<T>(
        string kind,
        string name,
        IEnumerable<T> known,
        Func<T, string> nameOf,
        string remedy = ""
    )
        where T : class
    {
        var names = known.Select(nameOf).ToList();
        var spelt = UnicodeForm.SpeltAsIn(names, name);
        return known.FirstOrDefault(item => nameOf(item) == spelt) ?? throw Spelling.Unknown(kind, name, names, remedy);
    }
}
