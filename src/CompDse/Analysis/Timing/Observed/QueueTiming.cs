namespace CompDse;

/// <summary>What the runs say of the readers' queues of one topic, or of the queue of one channel.</summary>
internal sealed class QueueTiming
{
    private QueueTiming(Design design, TopicNode topic)
    {
        Topic = topic;
        Limit = design.QueueOf(topic);

        var backlog = topic.Spec is null
            ? new Probe(MeasureKind.Backlog, From: design.Workload.Channels[topic.Index])
            : new Probe(MeasureKind.Backlog, Subject: topic.Name);
        MeanBacklog = new(new Series<double>(backlog).Mean.Probe);
        MaxBacklog = new(new Series<double>(backlog).Max.Probe);
        MaxBacklogBytes = new(MaxBacklog.Probe with { Kind = MeasureKind.BacklogBytes });
        Drops = new(backlog with { Kind = MeasureKind.Drops });
        Throughput = new(backlog with { Kind = MeasureKind.MessageThroughput });
    }

    public TopicNode Topic { get; }

    public QueueLimit Limit { get; }

    public ReplicatedMeasure MeanBacklog { get; }

    public ReplicatedMeasure MaxBacklog { get; }

    public ReplicatedMeasure MaxBacklogBytes { get; }

    public ReplicatedMeasure Drops { get; }

    public ReplicatedMeasure Throughput { get; }

    public ReplicatedMeasure[] Measures => [MeanBacklog, MaxBacklog, MaxBacklogBytes, Drops, Throughput];

    /// <summary>The topics and the bounded channels that have a reader in the design's mode.</summary>
    public static List<QueueTiming> AllOf(Design design)
    {
        var read = design.TaskGraph.Topics.Where(topic => topic.Inboxes.Count > 0);
        var shown = read.Where(topic => topic.Spec is not null || design.QueueOf(topic).IsBounded);
        return [.. shown.Select(topic => new QueueTiming(design, topic))];
    }

    public void Add(JobMeasurement run)
    {
        foreach (var measure in Measures)
            measure.Add(run.Read(measure.Probe));
    }
}
