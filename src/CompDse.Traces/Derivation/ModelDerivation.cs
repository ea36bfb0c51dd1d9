namespace CompDse.Traces;

/// <summary>From a folder of traces to a model. Only one mode's records are in memory at a time.</summary>
internal static class ModelDerivation
{
    /// <summary>With fewer messages than this from each of two sources, a relaxed order is not the default.</summary>
    private const int FewestForRelaxing = 10;

    public static Model Derive(string traces, Findings findings, ReadProgress? progress = null)
    {
        var (model, schedulers) = Read(traces, findings, progress, onRead: null);
        var toFit = schedulers.Where(host => host.Value.CanBeFitted).Select(host => host.Key).ToHashSet();
        return new FairFit(model, toFit).Fit();
    }

    /// <summary>Without the simulations that tune <c>fair</c>.</summary>
    /// <param name="traces">The folder of all modes.</param>
    /// <param name="findings">Where warnings go.</param>
    /// <param name="progress">Gets the bytes that have been read.</param>
    /// <param name="onRead">Sees each mode while its records are in memory.</param>
    public static Model DeriveUnfitted(
        string traces,
        Findings findings,
        ReadProgress? progress = null,
        Action<TracedMode>? onRead = null
    ) => Read(traces, findings, progress, onRead).Model;

    private static (Model Model, Dictionary<string, SchedulerChoice> Schedulers) Read(
        string traces,
        Findings findings,
        ReadProgress? progress,
        Action<TracedMode>? onRead
    )
    {
        var platform = new PlatformDerivation(findings);
        var modes = TraceLayout
            .Scan(traces)
            .ConvertAll(folder =>
            {
                var mode = TracedMode.Read(folder, new(findings, progress ?? ReadProgress.Silent));
                onRead?.Invoke(mode);
                platform.Add(mode);
                return new DerivedMode(mode, platform);
            });

        var names = new PeerNames(modes);
        var schedulers = platform.ChooseSchedulers();
        var model = new Model(
            Outline(modes, names, platform, schedulers, new(traces)),
            (workload, mode) => Events(Find(mode), names, workload),
            (workload, mode) => Times(Find(mode), names, workload)
        );
        return (model, schedulers);

        DerivedMode Find(Mode mode) => modes.Single(derived => derived.Name == mode.Name);
    }

    private static ModelOutline Outline(
        List<DerivedMode> modes,
        PeerNames names,
        PlatformDerivation platform,
        Dictionary<string, SchedulerChoice> schedulers,
        Location traces
    )
    {
        var outline = new ModelOutline();
        platform.Describe(outline, schedulers);
        outline.Processes.AddRange(
            modes
                .SelectMany(mode => mode.Processes)
                .GroupBy(process => names[process.Peer])
                .Select(parts => Entry(parts.Key, [.. parts], schedulers))
        );
        outline.Endpoints.AddRange(names.Endpoints);
        outline.Channels.AddRange(
            modes
                .SelectMany(mode => mode.Channels)
                .GroupBy(
                    channel => (Source: names[channel.Source], Target: names[channel.Target]),
                    channel => channel.Path
                )
                .Select(paths => new ChannelEntry(
                    paths.Key.Source,
                    paths.Key.Target,
                    paths.OfType<MessagePath>().Select(platform.SwitchOf).FirstOrDefault(via => via is not null)
                ))
        );
        foreach (var mode in modes)
        {
            outline.Modes.Add(new(mode.Name, Picoseconds(mode.Span.Length)));
            outline.Mappings.AddRange(
                mode.Processes.Select(process => new MappingEntry(
                    mode.Name,
                    names[process.Peer],
                    process.Peer.Host!,
                    process.Events.Length,
                    process.Events.Sum(e => e.Cycles)
                )
                {
                    Running = Picoseconds(process.Running),
                    Ready = Picoseconds(process.Ready),
                    Unexplained = Picoseconds(process.Unexplained),
                })
            );
        }

        return outline;

        long Picoseconds(long nanoseconds) => UnitScale.Time.Scale(nanoseconds, 1000, traces);
    }

    private static ProcessEntry Entry(
        string name,
        List<DerivedProcess> parts,
        Dictionary<string, SchedulerChoice> schedulers
    )
    {
        var peer = parts[0].Peer;
        var evidence = parts.Max(part => part.TakesAsTheyCome);
        var entry = new ProcessEntry(name)
        {
            TakesAsTheyCome = evidence > 1,
            IsRelaxed = evidence >= FewestForRelaxing && schedulers[peer.Host!].IsRecorded,
        };
        return schedulers[peer.Host!].Settle(entry, peer.Name);
    }

    private static int IndexOf(TracedChannel channel, PeerNames names, Workload workload)
    {
        return workload.IndexOf(Channel.Between(Peer(channel.Source), Peer(channel.Target)));

        Peer Peer(TracedPeer peer) => peer.Host is null ? Endpoint.Named(names[peer]) : Process.Named(names[peer]);
    }

    private static ModeEvents Events(DerivedMode mode, PeerNames names, Workload workload)
    {
        var channels = mode.Channels.ConvertAll(channel => IndexOf(channel, names, workload));
        var byProcess = new WorkloadEvent[]?[workload.Processes.Count];
        foreach (var process in mode.Processes)
        {
            foreach (ref var e in process.Events.AsSpan())
                e = e.Kind is EventKind.Read or EventKind.Write ? e with { Subject = channels[e.Subject] } : e;
            byProcess[workload.IndexOf(Process.Named(names[process.Peer]))] = process.Events;
        }

        return new(byProcess);
    }

    private static long[][] Times(DerivedMode mode, PeerNames names, Workload workload)
    {
        var times = mode.Channels.ToDictionary(channel => IndexOf(channel, names, workload), channel => channel.Times);
        return
        [
            .. Enumerable
                .Range(0, workload.Channels.Count)
                .Select(channel => times.GetValueOrDefault(channel, []).ToArray()),
        ];
    }
}
