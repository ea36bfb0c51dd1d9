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
}

/// <summary>What a measure looks at. Both back ends work from this description.</summary>
internal sealed record Probe(MeasureKind Kind, Channel? From = null, Channel? To = null, string? Host = null)
{
    public Tariff? Tariff { get; init; }

    /// <summary>Null for the design's own mode.</summary>
    public ModeSpan? Modes { get; init; }

    /// <summary>Whether a trace shows it, and OMNeT++ records it beside the makespan.</summary>
    public bool IsObserved => Modes is null && Kind <= MeasureKind.Utilisation;

    public Dimension Dimension => Kind switch
    {
        MeasureKind.Utilisation => Dimension.Ratio,
        MeasureKind.Cost => Dimension.Number,
        MeasureKind.Energy => Dimension.Energy,
        _ => Dimension.Time,
    };

    public string Name => Kind switch
    {
        MeasureKind.MeanInterval => $"interval of {From}",
        MeasureKind.MeanLatency => $"mean latency from {From} to {To}",
        MeasureKind.MaxLatency => $"longest latency from {From} to {To}",
        MeasureKind.Utilisation => $"utilisation of {Host}",
        _ => Kind.ToString().ToLowerInvariant(),
    } + Modes;
}
