namespace CompDse;

/// <summary>What a measure computes.</summary>
internal enum MeasureKind
{
    MeanInterval,
    MeanLatency,
    MaxLatency,
    Utilisation,
    Makespan,
    Cost,
    Energy,
    Population,
    ResponseTime,
    Throughput,
    Computed,
    ObservedLatency,
    LatencyBound,
    Slack,
    MissedDeadlines,
    UnprovenDeadlines,

    // The series of tasks, chains and queues, of which a probe names a statistic.
    JobResponse,
    JobInterval,
    ReactionTime,
    DataAge,
    ChainLatency,
    Backlog,
    BacklogBytes,

    // The other measures of tasks, chains and topics.
    DeadlineMisses,
    SkippedReleases,
    JobThroughput,
    Drops,
    MessageThroughput,
    ResponseBound,
    ReactionBound,
    AgeBound,
}

/// <summary>What a measure looks at. The built-in engines and OMNeT++ both work from this description.</summary>
/// <param name="Kind">What is computed.</param>
/// <param name="From">The channel of an interval or a backlog, or the channel at which a latency begins.</param>
/// <param name="To">The channel at which a latency ends.</param>
/// <param name="Subject">
/// The name of the host, station, job class, flow, task, topic or chain, or of a computed measure itself.
/// </param>
internal sealed record Probe(MeasureKind Kind, Channel? From = null, Channel? To = null, string? Subject = null)
{
    public const string MarginSuffix = " margin";

    /// <summary>The prices of a cost, or the power figures of an energy.</summary>
    public Tariff? Tariff { get; init; }

    /// <summary>The modes in which the measure is taken, or null for the design's own mode.</summary>
    public ModeSpan? Modes { get; init; }

    /// <summary>The user's function of a computed measure.</summary>
    public Func<Design, double>? Function { get; init; }

    /// <summary>The statistic, if the measure is of a series.</summary>
    public Statistic Statistic { get; init; }

    /// <summary>The chain of a reaction time, a data age or a latency.</summary>
    public ChainSpec? Chain { get; init; }

    /// <summary>Whether the measure is the margin of a confidence interval, and not the mean.</summary>
    public bool IsMargin { get; init; }

    /// <summary>Whether a trace shows the measure, and OMNeT++ records it beside the makespan.</summary>
    public bool IsObserved =>
        Modes is null
        && Kind
            is MeasureKind.MeanInterval
                or MeasureKind.MeanLatency
                or MeasureKind.MaxLatency
                or MeasureKind.Utilisation;

    public bool IsOfFlows =>
        IsOfDeadlines || Kind is MeasureKind.ObservedLatency or MeasureKind.LatencyBound or MeasureKind.Slack;

    /// <summary>Whether the measure sums up all deadlines of a design, be they of flows or of tasks.</summary>
    public bool IsOfDeadlines =>
        Kind is MeasureKind.MissedDeadlines or MeasureKind.UnprovenDeadlines
        || (Kind == MeasureKind.Slack && Subject is null);

    /// <summary>Whether the measure is of a task, a chain, a topic or a channel's queue.</summary>
    public bool IsOfJobs => Kind >= MeasureKind.JobResponse;

    /// <summary>Whether the value comes from an analysis of the design, and not from a run.</summary>
    public bool IsBound =>
        Kind
            is MeasureKind.ResponseBound
                or MeasureKind.ReactionBound
                or MeasureKind.AgeBound
                or MeasureKind.UnprovenDeadlines
                or MeasureKind.Slack;

    /// <summary>Whether a run gives the measure only if it was told of the measure beforehand.</summary>
    public bool MustBeTracked => Statistic.Kind == StatisticKind.CountAbove || (IsOfJobs && From is not null);

    /// <summary>
    /// Whether replications give their mean, which has a margin. Maxima and counts give the largest value of any
    /// replication, since a mean would hide a rare miss, and the other measures are the same in all.
    /// </summary>
    public bool IsMeanOfReplications =>
        !IsBound
        && Dimension != Dimension.Count
        && Statistic.Kind != StatisticKind.Max
        && Kind is not (MeasureKind.MaxLatency or MeasureKind.Computed or MeasureKind.Cost);

    public Dimension Dimension =>
        Kind switch
        {
            _ when Statistic.Kind == StatisticKind.CountAbove => Dimension.Count,
            MeasureKind.Utilisation => Dimension.Ratio,
            MeasureKind.Backlog or MeasureKind.BacklogBytes => Dimension.Number,
            MeasureKind.JobThroughput or MeasureKind.MessageThroughput => Dimension.Number,
            MeasureKind.DeadlineMisses or MeasureKind.SkippedReleases or MeasureKind.Drops => Dimension.Count,
            MeasureKind.Cost or MeasureKind.Population or MeasureKind.Throughput or MeasureKind.Computed =>
                Dimension.Number,
            MeasureKind.MissedDeadlines or MeasureKind.UnprovenDeadlines => Dimension.Count,
            MeasureKind.Energy => Dimension.Energy,
            _ => Dimension.Time,
        };

    /// <summary>
    /// The default name of the measure's column. Checkpoints are recognised by it, so it cannot change.
    /// </summary>
    public string Name => BaseName + Modes + (IsMargin ? MarginSuffix : "");

    private string BaseName =>
        Kind switch
        {
            MeasureKind.MeanInterval => $"interval of {From}",
            MeasureKind.MeanLatency => $"mean latency from {From} to {To}",
            MeasureKind.MaxLatency => $"longest latency from {From} to {To}",
            MeasureKind.Utilisation => $"utilisation of {Subject}",
            MeasureKind.Population => $"population of {Subject}",
            MeasureKind.ResponseTime => $"response time of {Subject}",
            MeasureKind.Throughput => $"throughput of {Subject}",
            MeasureKind.Computed => Subject!,
            MeasureKind.ObservedLatency when Subject is null => "longest observed latency",
            MeasureKind.ObservedLatency => $"observed latency of {Subject}",
            MeasureKind.LatencyBound => $"bound of {Subject}",
            MeasureKind.Slack when Subject is null => "least slack",
            MeasureKind.Slack => $"slack of {Subject}",
            MeasureKind.MissedDeadlines => "missed deadlines",
            MeasureKind.UnprovenDeadlines => "unproven deadlines",
            MeasureKind.JobResponse => Statistic.Of($"response time of {Subject}", isTime: true),
            MeasureKind.JobInterval => Statistic.Of($"interval of {Subject}", isTime: true),
            MeasureKind.ReactionTime => Statistic.Of($"reaction time of {Subject}", isTime: true),
            MeasureKind.DataAge => Statistic.Of($"data age of {Subject}", isTime: true),
            MeasureKind.ChainLatency => Statistic.Of($"latency of {Subject}", isTime: true),
            MeasureKind.Backlog => Statistic.Of($"backlog of {Subject}{From}", isTime: false),
            MeasureKind.BacklogBytes => Statistic.Of($"backlog bytes of {Subject}{From}", isTime: false),
            MeasureKind.DeadlineMisses => $"deadline misses of {Subject}",
            MeasureKind.SkippedReleases => $"skipped releases of {Subject}",
            MeasureKind.JobThroughput => $"jobs per second of {Subject}",
            MeasureKind.Drops => $"drops of {Subject}",
            MeasureKind.MessageThroughput => $"messages per second of {Subject}",
            MeasureKind.ResponseBound => $"response bound of {Subject}",
            MeasureKind.ReactionBound => $"reaction bound of {Subject}",
            MeasureKind.AgeBound => $"age bound of {Subject}",
            _ => Kind.ToString().ToLowerInvariant(),
        };

    /// <summary>Whether two measures are statistics of one series.</summary>
    public bool IsOfSameSeriesAs(Probe other) =>
        Kind == other.Kind && Subject == other.Subject && From == other.From && Chain == other.Chain;

    /// <summary>The value of a computed measure. It has no random part, so its margin is zero.</summary>
    public double Compute(Design design)
    {
        if (IsMargin)
            return 0;

        var value = Function!(design);
        if (!double.IsFinite(value))
            throw new CompDseException(ErrorCode.InvalidMeasure, $"'{Name}' is no finite number. Check its function.");
        return value;
    }

    /// <summary>
    /// Throws for a measure of flows, or of tasks, that a workload or a queueing network does not have.
    /// </summary>
    public void RefuseIfOfAnotherKind(ModelDeclaration model)
    {
        var isWorkload = model is WorkloadDeclaration;
        if (IsOfJobs && !isWorkload)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{Name}' is a measure of workloads, but this design is of {model.Description}. Leave it out."
            );
        }

        if (IsOfFlows && !(IsOfDeadlines && isWorkload))
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{Name}' is a measure of flow sets, but this design is of {model.Description}. Leave it out."
            );
        }
    }
}
