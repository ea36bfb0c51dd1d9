using CompDse.Storage;

namespace CompDse.Traces;

/// <summary>From a folder of traces to a model. Only one mode's records are in memory at a time.</summary>
internal static class ModelDerivation
{
    public static Model Derive(string traces, Findings findings, ReadProgress? progress = null)
    {
        var platform = new PlatformDerivation(findings);
        var modes = TraceLayout.Scan(traces).ConvertAll(folder =>
        {
            var mode = TracedMode.Read(folder, new(findings, progress ?? ReadProgress.Silent));
            platform.Add(mode);
            return new DerivedMode(mode);
        });
        return Integrate(modes, platform, new(traces));
    }

    private static Model Integrate(List<DerivedMode> modes, PlatformDerivation platform, Location traces)
    {
        var names = new PeerNames(modes);
        var outline = new ModelOutline();
        platform.Describe(outline);
        outline.Processes.AddRange(names.Processes);
        outline.Endpoints.AddRange(names.Endpoints);
        outline.Channels.AddRange(modes
            .SelectMany(mode => mode.Channels)
            .GroupBy(channel => (Source: names[channel.Source], Target: names[channel.Target]), channel => channel.Path)
            .Select(paths => new ChannelEntry(
                paths.Key.Source, paths.Key.Target, paths.OfType<MessagePath>().Select(platform.SwitchOf).FirstOrDefault(via => via is not null))));
        foreach (var mode in modes)
        {
            outline.Modes.Add(new(mode.Name, UnitScale.Time.Scale(mode.Span.Length, 1000, traces)));
            outline.Mappings.AddRange(mode.Processes.Select(entry =>
                new MappingEntry(mode.Name, names[entry.Process], entry.Process.Host!, entry.Events.Length, entry.Events.Sum(e => e.Cycles))));
        }

        return new(outline, (workload, mode) => Renumber(modes.Single(derived => derived.Name == mode.Name), names, workload));
    }

    private static ModeEvents Renumber(DerivedMode mode, PeerNames names, Workload workload)
    {
        var channels = mode.Channels.ConvertAll(channel => workload.IndexOf(Channel.Between(Peer(channel.Source), Peer(channel.Target))));
        var byProcess = new WorkloadEvent[]?[workload.Processes.Count];
        foreach (var (process, events) in mode.Processes)
        {
            foreach (ref var e in events.AsSpan())
                e = e.Kind is EventKind.Read or EventKind.Write ? e with { Subject = channels[e.Subject] } : e;
            byProcess[workload.IndexOf(Process.Named(names[process]))] = events;
        }

        return new(byProcess);

        Peer Peer(TracedPeer peer) => peer.Host is null ? Endpoint.Named(names[peer]) : Process.Named(names[peer]);
    }
}
