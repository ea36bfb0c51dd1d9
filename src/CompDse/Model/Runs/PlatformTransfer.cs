namespace CompDse;

/// <summary>
/// Carries a design's platform over to another run. The hosts, the links and the numbers of cores are the design's. A
/// derived value that the design has left alone, such as a delay or a fitted setting, becomes the run's own.
/// </summary>
internal static class PlatformTransfer
{
    /// <param name="wanted">The design's platform.</param>
    /// <param name="traced">The platform of the typical run, from which the design started.</param>
    /// <param name="own">The platform of the other run.</param>
    public static Platform Of(Platform wanted, Platform traced, Platform own)
    {
        var platform = wanted;
        foreach (var host in wanted.Hosts)
        {
            if (HostIn(traced, host.Name) is { } tracedHost && HostIn(own, host.Name) is { } ownHost)
                platform = platform.Change(host, (spec, _) => Merge(spec, tracedHost, ownHost), value: 0);
        }

        foreach (var @switch in wanted.Switches)
        {
            if (SwitchIn(traced, @switch.Name) is { } tracedSwitch && SwitchIn(own, @switch.Name) is { } ownSwitch)
                platform = platform.Change(@switch, spec => Merge(spec, tracedSwitch, ownSwitch));
        }

        return platform;
    }

    /// <summary>The design's value if the design has changed it, and otherwise the run's own.</summary>
    public static T Choose<T>(T wanted, T traced, T own) =>
        EqualityComparer<T>.Default.Equals(wanted, traced) ? own : wanted;

    private static HostSpec? HostIn(Platform platform, string name) =>
        platform.HostSpecs.FirstOrDefault(host => host.Name == name);

    private static SwitchSpec? SwitchIn(Platform platform, string name) =>
        platform.SwitchSpecs.FirstOrDefault(spec => spec.Name == name);

    private static HostSpec Merge(HostSpec wanted, HostSpec traced, HostSpec own)
    {
        var merged = wanted
            .With(Choose(wanted.Described, traced.Described, own.Described))
            .WithCoresAt(wanted.Cores.Length, wanted.Clock)
            .WithLocalDelay(Choose(wanted.LocalDelay, traced.LocalDelay, own.LocalDelay))
            .WithContextSwitch(Choose(wanted.ContextSwitch, traced.ContextSwitch, own.ContextSwitch));
        return merged with { Scheduler = new(Merge(wanted.Scheduler.Spec, traced.Scheduler.Spec, own.Scheduler.Spec)) };
    }

    private static SwitchSpec Merge(SwitchSpec wanted, SwitchSpec traced, SwitchSpec own)
    {
        var merged = wanted.WithDelay(Choose(wanted.Delay, traced.Delay, own.Delay));
        var bandwidth = Choose(wanted.Bandwidth, traced.Bandwidth, own.Bandwidth);
        return bandwidth is { } rate ? merged.WithBandwidth(rate) : merged;
    }

    /// <summary>The settings are merged in their written form, so that this needs no list of them.</summary>
    private static SchedulerSpec Merge(SchedulerSpec wanted, SchedulerSpec traced, SchedulerSpec own)
    {
        if (wanted == traced)
            return own;
        if (wanted.Kind != traced.Kind || wanted.Kind != own.Kind)
            return wanted;

        var wantedParts = PartsByKey(wanted);
        var tracedParts = PartsByKey(traced);
        var ownParts = PartsByKey(own);
        var parts = wantedParts
            .Keys.Union(ownParts.Keys)
            .Select(key =>
                Choose(
                    wantedParts.GetValueOrDefault(key),
                    tracedParts.GetValueOrDefault(key),
                    ownParts.GetValueOrDefault(key)
                )
            );
        return SchedulerSpec.Parse(string.Join(':', parts.OfType<string>().Prepend(wanted.Name)));
    }

    /// <summary>Each setting as <c>key=value</c>. A quantum comes first, and has the empty key.</summary>
    private static OrderedDictionary<string, string> PartsByKey(SchedulerSpec scheduler)
    {
        var parts = scheduler.Format(whole: true).Split(':').Skip(1);
        return new(parts.Select(part => KeyValuePair.Create(part[..Math.Max(part.IndexOf('='), 0)], part)));
    }
}
