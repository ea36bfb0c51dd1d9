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
}

/// <summary>What a measure looks at. The built-in engines and OMNeT++ both work from this description.</summary>
/// <param name="Kind">What is computed.</param>
/// <param name="From">The channel of an interval, or the channel at which a latency begins.</param>
/// <param name="To">The channel at which a latency ends.</param>
/// <param name="Subject">The name of the host, station, job class or flow, or of a computed measure itself.</param>
internal sealed record Probe(MeasureKind Kind, Channel? From = null, Channel? To = null, string? Subject = null)
{
    public const string MarginSuffix = " margin";

    /// <summary>The prices of a cost, or the power figures of an energy.</summary>
    public Tariff? Tariff { get; init; }

    /// <summary>The modes in which the measure is taken, or null for the design's own mode.</summary>
    public ModeSpan? Modes { get; init; }

    /// <summary>The user's function of a computed measure.</summary>
    public Func<Design, double>? Function { get; init; }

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
        Kind
            is MeasureKind.ObservedLatency
                or MeasureKind.LatencyBound
                or MeasureKind.Slack
                or MeasureKind.MissedDeadlines
                or MeasureKind.UnprovenDeadlines;

    public Dimension Dimension =>
        Kind switch
        {
            MeasureKind.Utilisation => Dimension.Ratio,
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
            MeasureKind.Slack when Subject is null => "slack of all flows",
            MeasureKind.Slack => $"slack of {Subject}",
            MeasureKind.MissedDeadlines => "missed deadlines",
            MeasureKind.UnprovenDeadlines => "unproven deadlines",
            _ => Kind.ToString().ToLowerInvariant(),
        };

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

    /// <summary>Throws for a measure of flows, which the other kinds of model do not have.</summary>
    public void RefuseIfOfFlows(ModelDeclaration model)
    {
        if (IsOfFlows)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"'{Name}' is a measure of flow sets, but this design is of {model.Description}. Leave it out."
            );
        }
    }
}
