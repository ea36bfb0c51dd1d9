namespace CompDse.Traces;

/// <summary>Puts the derived modes, the platform and the chosen schedulers together as one model.</summary>
/// <param name="modes">All modes of the traces.</param>
/// <param name="platform">The platform, to which all modes have been added.</param>
/// <param name="traces">The folder of the traces, which errors name.</param>
internal sealed class ModelAssembly(List<DerivedMode> modes, PlatformDerivation platform, Location traces)
{
    /// <summary>
    /// With fewer messages than this from each of two sources, a process is not said to read in order of arrival.
    /// </summary>
    private const int FewestForArrivalOrder = 2;

    /// <summary>With fewer messages than this from each of two sources, a relaxed order is not the default.</summary>
    private const int FewestForRelaxing = 10;

    private readonly PeerNames _names = new(modes);
    private readonly Dictionary<string, SchedulerChoice> _schedulers = platform.Scheduling.ToDictionary(
        host => host.Key,
        host => new SchedulerChoice(host.Value)
    );

    /// <summary>Builds the model, and fits the settings of its schedulers unless the options decline that.</summary>
    public Model Build(DerivationOptions options)
    {
        var model = BuildUnfitted();
        var hostsToFit = _schedulers.Keys.Where(host => _schedulers[host].CanBeFitted);
        return options.FitsSchedulers ? new FairFit(model, hostsToFit.ToHashSet()).Fit() : model;
    }

    private Model BuildUnfitted()
    {
        var outline = new ModelOutline();
        platform.AddTo(outline, host => _schedulers[host].Scheduler);
        outline.Processes.AddRange(DescribeProcesses());
        outline.Endpoints.AddRange(_names.Endpoints);
        outline.Channels.AddRange(DescribeChannels());
        foreach (var mode in modes)
        {
            outline.Modes.Add(new(mode.Name, TraceTimes.ToPicoseconds(mode.Span.Length, traces)));
            outline.Mappings.AddRange(mode.Processes.Select(process => DescribeMapping(mode, process)));
        }

        var renumbering = new ModeRenumbering(modes, _names);
        var tasks = new ModelTasks(modes, _names, host => _schedulers[host].Scheduler.TimerLatency, traces);
        return new(outline, renumbering.TakeEvents, renumbering.MessageTimes, tasks.AddTo(outline));
    }

    private IEnumerable<ProcessEntry> DescribeProcesses()
    {
        var processes = modes.SelectMany(mode => mode.Processes);
        foreach (var inAllModes in processes.GroupBy(process => _names[process.Peer]))
        {
            var peer = inAllModes.First().Peer;
            var scheduler = _schedulers[peer.Host!];
            var evidence = inAllModes.Max(process => process.ArrivalOrderEvidence);
            var entry = new ProcessEntry(inAllModes.Key)
            {
                Group = _names.GroupOf(inAllModes.Key),
                Workers = Math.Min(inAllModes.Max(process => process.Workers), Limits.WorkersInAPool),
                MayShareUnseen = inAllModes.Any(process => process.MayShareUnseen),
                TakesAsTheyCome = evidence >= FewestForArrivalOrder,
                IsRelaxed = evidence >= FewestForRelaxing && scheduler.IsRecorded,
            };
            yield return inAllModes.First().BackgroundPriority is { } priority
                ? SchedulerChoice.AsBackground(entry, priority)
                : scheduler.WithPriority(entry, peer.Name);
        }
    }

    private IEnumerable<ChannelEntry> DescribeChannels()
    {
        var channels = modes.SelectMany(mode => mode.Channels);
        var channelsByEnds = channels.GroupBy(channel =>
            (Source: _names[channel.Source], Target: _names[channel.Target])
        );
        foreach (var inAllModes in channelsByEnds)
        {
            var paths = inAllModes.Select(channel => channel.Path).OfType<MessagePath>();
            var firstSwitch = paths.Select(platform.SwitchOf).FirstOrDefault(name => name is not null);
            yield return new(inAllModes.Key.Source, inAllModes.Key.Target, firstSwitch);
        }
    }

    private MappingEntry DescribeMapping(DerivedMode mode, DerivedProcess process)
    {
        var cycles = process.Events.Sum(workloadEvent => workloadEvent.Cycles);
        return new(mode.Name, _names[process.Peer], process.Peer.Host!, process.Events.Length, cycles)
        {
            Running = TraceTimes.ToPicoseconds(process.Running, traces),
            Ready = TraceTimes.ToPicoseconds(process.Ready, traces),
            Unexplained = TraceTimes.ToPicoseconds(process.Unexplained, traces),
        };
    }
}
