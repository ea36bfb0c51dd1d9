namespace CompDse;

/// <summary>A host with the shares of the time for which its cores and its accelerators were busy.</summary>
internal sealed record HostTiming(HostSpec Host)
{
    public ReplicatedMeasure Load { get; } = new(new(MeasureKind.Utilisation, Subject: Host.Name));

    /// <summary>The load of each kind of accelerator, averaged over the host's accelerators of that kind.</summary>
    public OrderedDictionary<string, ReplicatedMeasure> AcceleratorLoads { get; } =
        new(Host.Accelerators.DistinctBy(accelerator => accelerator.Kind).Select(LoadOf));

    public void Add(Simulator simulator, Duration length)
    {
        Load.Add(simulator.Read(Load.Probe));
        foreach (var (kind, load) in AcceleratorLoads)
        {
            var processors = Enumerable
                .Range(Host.Cores.Length, Host.Accelerators.Length)
                .Where(processor => Host.KindOf(processor) == kind);
            var busy = processors.Average(processor => (double)simulator.BusyTimeOf(Host, processor));
            load.Add(new Ratio(busy == 0 ? 0 : busy / length.TotalPicoseconds));
        }
    }

    private static KeyValuePair<string, ReplicatedMeasure> LoadOf(Accelerator accelerator) =>
        new(accelerator.Kind, new(new(MeasureKind.Utilisation, Subject: accelerator.Kind)));
}
