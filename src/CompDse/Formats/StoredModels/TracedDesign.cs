namespace CompDse;

/// <summary>Builds the design that an outline describes.</summary>
internal static class TracedDesign
{
    public static Design Of(ModelOutline outline, Workload workload)
    {
        var design = Mapped(workload.On(PlatformOf(outline)), outline.Mappings);
        foreach (var (process, entry) in workload.Processes.Zip(outline.Processes))
        {
            var affinity = CoreSet.OfMask(entry.Affinity);
            design = design.Change(process, settings =>
                settings with
                {
                    Priority = entry.Priority,
                    Nice = entry.Nice,
                    Affinity = affinity,
                }
            );
            if (entry.Workers > 1)
                design = design.WithWorkers(process, entry.Workers);
            if (entry.IsRelaxed)
                design = design.Order(process, ReadOrder.Relaxed);
        }

        foreach (var (channel, entry) in workload.Channels.Zip(outline.Channels))
        {
            if (entry.Capacity is { } capacity)
                design = design.WithCapacity(channel, capacity);
        }

        return design;
    }

    // A thread that is mapped by itself no longer follows its process, so a thread on the host of its process is not.
    private static Design Mapped(Design design, List<MappingEntry> mappings)
    {
        var workload = design.Workload;
        foreach (var entry in mappings.OrderBy(entry => workload.Groups.LeaderOf(IndexOf(entry)) is not null))
        {
            var mode = Mode.Named(entry.Mode);
            if (design.HostNameIn(workload.IndexOf(mode), IndexOf(entry)) != entry.Host)
                design = design.Map(Process.Named(entry.Process), Host.Named(entry.Host), mode);
        }

        return design;

        int IndexOf(MappingEntry entry) => workload.IndexOf(Process.Named(entry.Process));
    }

    private static Platform PlatformOf(ModelOutline outline)
    {
        var platform = Platform.Empty;
        foreach (var entry in outline.Switches)
            platform = platform.Add(SwitchOf(entry));
        foreach (var entry in outline.Hosts)
            platform = platform.Add(HostOf(entry));
        foreach (var link in outline.Links)
            platform = platform.Link(Host.Named(link.Host), Switch.Named(link.Switch));
        foreach (var trunk in outline.Trunks)
            platform = platform.Link(Switch.Named(trunk.A), Switch.Named(trunk.B), new Duration(trunk.Delay));
        return platform;
    }

    private static Switch SwitchOf(SwitchEntry entry)
    {
        var declared = Switch.Named(entry.Name).WithDelay(new Duration(entry.Delay ?? 0));
        return entry.BitsPerSecond is { } rate ? declared.WithBandwidth(new DataRate(rate)) : declared;
    }

    private static Host HostOf(HostEntry entry)
    {
        var spec = new HostSpec(entry.Name) { Scheduler = new(entry.Scheduler), Addresses = [.. entry.Addresses] };
        foreach (var cores in entry.Cores.GroupBy(core => core.Kind, core => core.Hertz.Hz))
            spec = spec.WithCores(cores, kind: cores.Key);
        foreach (var accelerator in entry.Accelerators)
            spec = spec.WithAccelerator(new(accelerator.Kind, accelerator.Hertz.Hz));

        return new Host(spec)
            .WithLocalDelay(new Duration(entry.LocalDelay ?? 0))
            .WithContextSwitch(new Duration(entry.ContextSwitch));
    }
}
