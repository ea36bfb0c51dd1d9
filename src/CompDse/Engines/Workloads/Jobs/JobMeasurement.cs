namespace CompDse;

/// <summary>Reads the measures of tasks, chains and queues off a run with jobs. It knows no bounds.</summary>
/// <param name="jobs">The state that the run has left.</param>
/// <param name="length">The picoseconds of the run.</param>
internal readonly struct JobMeasurement(JobState jobs, long length)
{
    /// <summary>Throws if the measure makes no sense for the design. This needs no run.</summary>
    public static void Check(Probe probe, Design design)
    {
        var graph = design.TaskGraph;
        if (probe.Chain is { } chain)
            graph.PathOf(chain).Checked();
        else if (probe.IsOfDeadlines)
            CheckHasDeadline(probe, design);
        else if (IsOfQueue(probe))
            CheckIsRead(TopicOf(probe, graph), design);
        else if (
            design.SettingsOf(graph.TaskNamed(probe.Subject!).Spec).Deadline is null
            && probe.Kind == MeasureKind.DeadlineMisses
        )
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{probe.Subject}' has no deadline to miss. Give it one with WithDeadline."
            );
    }

    /// <summary>The series of a task or a chain, or null if the design's mode does not have it.</summary>
    public static SeriesRecorder? SeriesOf(Probe probe, JobState jobs)
    {
        if (probe.Chain is { } spec)
        {
            var chain = jobs.Chains.Find(spec);
            return probe.Kind switch
            {
                MeasureKind.ReactionTime => chain?.Reactions,
                MeasureKind.ChainLatency => chain?.Latencies,
                _ => chain?.Ages,
            };
        }

        if (jobs.Graph.FindTask(probe.Subject!) is not { } node)
            return null;

        var task = jobs.Tasks[node.Index];
        return probe.Kind == MeasureKind.JobResponse ? task.Responses : task.Intervals;
    }

    public static TopicNode TopicOf(Probe probe, TaskGraph graph) =>
        probe.From is { } channel ? graph.Topics[graph.Workload.IndexOf(channel)] : graph.TopicNamed(probe.Subject!);

    public static SeriesRecorder BacklogOf(Probe probe, InboxState inbox) =>
        probe.Kind == MeasureKind.Backlog ? inbox.Backlog : inbox.BacklogBytes;

    /// <summary>The value of a measure, or <see cref="NoValue"/> if its series is empty.</summary>
    public object Read(Probe probe)
    {
        if (!HasValue(probe))
            return NoValue.None;
        if (probe.Dimension == Dimension.Time)
            return Time(probe);
        if (probe.Dimension == Dimension.Count)
            return Count(probe);
        return Number(probe);
    }

    /// <summary>Whether the run gave a measure a value. A count also has one if all times were cut short.</summary>
    public bool HasValue(Probe probe)
    {
        if (probe.Statistic.Kind == StatisticKind.None || IsOfQueue(probe))
            return true;

        var series = SeriesOf(probe, jobs)!;
        return series.Weight > 0 || (probe.Statistic.Kind == StatisticKind.CountAbove && series.IsMaxCutShort);
    }

    /// <summary>The value of a measure whose dimension is time, which must have one.</summary>
    public Duration Time(Probe probe)
    {
        var series = SeriesOf(probe, jobs)!;
        return probe.Statistic.Kind switch
        {
            StatisticKind.Mean => new Duration(series.WholeMean),
            StatisticKind.Max => new Duration(series.Max),
            _ => new Duration(series.Percentile(probe.Statistic.Percent)),
        };
    }

    /// <summary>The value of a measure whose dimension is a count.</summary>
    public int Count(Probe probe)
    {
        var count = probe.Kind switch
        {
            MeasureKind.MissedDeadlines => TasksWithMisses(),
            MeasureKind.DeadlineMisses => TaskOf(probe).Misses,
            MeasureKind.SkippedReleases => TaskOf(probe).Skipped,
            MeasureKind.Drops => DropsOf(TopicOf(probe, jobs.Graph)),
            MeasureKind.Backlog or MeasureKind.BacklogBytes => (long)LargestBacklog(probe),
            _ => SeriesOf(probe, jobs)!.CountAbove(probe.Statistic.Limit),
        };
        return int.CreateSaturating(count);
    }

    /// <summary>The value of a backlog or a throughput.</summary>
    public double Number(Probe probe) =>
        probe.Kind switch
        {
            MeasureKind.JobThroughput => PerSecond(TaskOf(probe).Ended),
            MeasureKind.MessageThroughput => PerSecond(FewestTaken(TopicOf(probe, jobs.Graph))),
            _ => LargestBacklog(probe),
        };

    private static bool IsOfQueue(Probe probe) =>
        probe.Kind
            is MeasureKind.Backlog
                or MeasureKind.BacklogBytes
                or MeasureKind.Drops
                or MeasureKind.MessageThroughput;

    private static void CheckHasDeadline(Probe probe, Design design)
    {
        foreach (var task in design.Workload.TaskSet.Tasks)
        {
            if (design.SettingsOf(task).Deadline is not null)
                return;
        }

        throw new CompDseException(
            ErrorCode.InvalidMeasure,
            $"'{probe.Name}' needs a task with a deadline, but the workload has none. Give a task one, "
                + "or leave the measure out."
        );
    }

    private static void CheckIsRead(TopicNode topic, Design design)
    {
        if (topic.Inboxes.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{topic.Name}' has no queue in mode '{design.Mode}', "
                    + "as no task or process gets its messages from another. "
                    + "Measure another topic, channel or mode."
            );
        }
    }

    private TaskState TaskOf(Probe probe) => jobs.Tasks[jobs.Graph.TaskNamed(probe.Subject!).Index];

    private double PerSecond(long count) => length == 0 ? 0 : count / new Duration(length).TotalSeconds;

    private long TasksWithMisses()
    {
        var count = 0;
        foreach (var task in jobs.Tasks.AsSpan(0, jobs.Graph.Tasks.Length))
        {
            if (task.Misses > 0)
                count++;
        }

        return count;
    }

    private long DropsOf(TopicNode topic)
    {
        var drops = 0L;
        foreach (var inbox in topic.Inboxes)
            drops += jobs.Queues.InboxAt(inbox).Drops;
        return drops;
    }

    private long FewestTaken(TopicNode topic)
    {
        var fewest = long.MaxValue;
        foreach (var inbox in topic.Inboxes)
            fewest = Math.Min(fewest, jobs.Queues.InboxAt(inbox).Taken);
        return fewest;
    }

    private double LargestBacklog(Probe probe)
    {
        var largest = 0.0;
        foreach (var inbox in TopicOf(probe, jobs.Graph).Inboxes)
        {
            var series = BacklogOf(probe, jobs.Queues.InboxAt(inbox));
            if (series.Weight == 0)
                continue;

            var value = probe.Statistic.Kind switch
            {
                StatisticKind.Mean => series.Mean,
                StatisticKind.Max => series.Max,
                StatisticKind.Percentile => series.Percentile(probe.Statistic.Percent),
                _ => series.CountAbove(probe.Statistic.Limit),
            };
            largest = Math.Max(largest, value);
        }

        return largest;
    }
}
