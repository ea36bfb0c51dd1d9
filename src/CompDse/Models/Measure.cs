namespace CompDse;

/// <summary>Something to read off a finished run. Channels and hosts offer the measures.</summary>
/// <typeparam name="T">The quantity measured.</typeparam>
public sealed class Measure<T>
    where T : struct
{
    internal Measure(MeasureKind kind, Channel? from = null, Channel? to = null, string? host = null) => Probe = new(kind, from, to, host);

    internal Probe Probe { get; }
}

internal enum MeasureKind
{
    MeanInterval,
    MeanLatency,
    MaxLatency,
    Utilisation,
}

/// <summary>What a measure looks at. Both back ends work from this description.</summary>
internal sealed record Probe(MeasureKind Kind, Channel? From, Channel? To, string? Host);
