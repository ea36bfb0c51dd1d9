namespace CompDse;

/// <summary>A host with the share of its cores' time for which they were busy.</summary>
internal sealed record HostTiming(HostSpec Host)
{
    public ReplicatedMeasure Load { get; } = new(new(MeasureKind.Utilisation, Subject: Host.Name));
}
