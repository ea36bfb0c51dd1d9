namespace CompDse;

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
}

/// <summary>
/// What a measure looks at. Both back ends work from this description. Its host may also be a station, a job class or
/// its own name.
/// </summary>
internal sealed record Probe(MeasureKind Kind, Channel? From = null, Channel? To = null, string? Host = null)
{
    public const string MarginSuffix = " margin";

    public Tariff? Tariff { get; init; }

    /// <summary>Null for the design's own mode.</summary>
    public ModeSpan? Modes { get; init; }

    public Func<Design, double>? Function { get; init; }

    /// <summary>Whether it is of the confidence interval, and not of the mean.</summary>
    public bool IsMargin { get; init; }

    /// <summary>Whether a trace shows it, and OMNeT++ records it beside the makespan.</summary>
    public bool IsObserved => Modes is null && Kind <= MeasureKind.Utilisation;

    public Dimension Dimension =>
        Kind switch
        {
            MeasureKind.Utilisation => Dimension.Ratio,
            MeasureKind.Cost or MeasureKind.Population or MeasureKind.Throughput or MeasureKind.Computed =>
                Dimension.Number,
            MeasureKind.Energy => Dimension.Energy,
            _ => Dimension.Time,
        };

    public string Name =>
        Kind switch
        {
            MeasureKind.MeanInterval => $"interval of {From}",
            MeasureKind.MeanLatency => $"mean latency from {From} to {To}",
            MeasureKind.MaxLatency => $"longest latency from {From} to {To}",
            MeasureKind.Utilisation => $"utilisation of {Host}",
            MeasureKind.Population => $"population of {Host}",
            MeasureKind.ResponseTime => $"response time of {Host}",
            MeasureKind.Throughput => $"throughput of {Host}",
            MeasureKind.Computed => Host,
            _ => Kind.ToString().ToLowerInvariant(),
        }
        + Modes
        + (IsMargin ? MarginSuffix : "");

    public double Compute(Design design) =>
        IsMargin ? 0
        : Function!(design) is var value && double.IsFinite(value) ? value
        : throw new CompDseException(ErrorCode.InvalidMeasure, $"'{Name}' is no finite number. Check its function.");
}
