namespace CompDse;

/// <summary>The design that an outline describes.</summary>
internal static class TracedDesign
{
    public static Design Of(ModelOutline outline, Workload workload)
    {
        var design = workload.On(PlatformOf(outline));
        foreach (var entry in outline.Mappings)
            design = design.Map(Process.Named(entry.Process), Host.Named(entry.Host), Mode.Named(entry.Mode));

        foreach (var (process, entry) in workload.Processes.Zip(outline.Processes))
        {
            design = design.Change(process, settings => settings with { Priority = entry.Priority, Nice = entry.Nice });
            design = entry.IsRelaxed ? design.Order(process, ReadOrder.Relaxed) : design;
        }

        return design;
    }

    private static Platform PlatformOf(ModelOutline outline)
    {
        var platform = Platform.Empty;
        foreach (var entry in outline.Switches)
        {
            var declared = Switch.Named(entry.Name).WithDelay(new(entry.Delay ?? 0));
            platform = platform.Add(entry.BitsPerSecond is { } rate ? declared.WithBandwidth(new(rate)) : declared);
        }

        foreach (var entry in outline.Hosts)
        {
            var spec = new HostSpec(entry.Name) { Scheduler = new(entry.Scheduler), Addresses = [.. entry.Addresses] };
            platform = platform.Add(
                new Host(spec)
                    .WithCores(entry.CoreHertz.Select(hertz => hertz.Hz))
                    .WithLocalDelay(new(entry.LocalDelay ?? 0))
            );
        }

        platform = outline.Links.Aggregate(platform, (next, link) =>
            next.Link(Host.Named(link.Host), Switch.Named(link.Switch))
        );
        return outline.Trunks.Aggregate(platform, (next, trunk) =>
            next.Link(Switch.Named(trunk.A), Switch.Named(trunk.B), new(trunk.Delay))
        );
    }
}
