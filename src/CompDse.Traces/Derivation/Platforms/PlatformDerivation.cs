namespace CompDse.Traces;

/// <summary>Gathers what every mode shows of the hosts and the network, and then derives the platform.</summary>
internal sealed class PlatformDerivation
{
    private readonly Findings _findings;

    /// <summary>The hosts of all modes, so a host appears once for each mode that has it.</summary>
    private readonly List<TracedHost> _hosts = [];

    private readonly HostAddresses _addresses;
    private readonly DelaySamples _delays = new();
    private readonly Dictionary<string, SchedulingEvidence> _scheduling = [];

    public PlatformDerivation(Findings findings)
    {
        _findings = findings;
        _addresses = new(_hosts);
    }

    /// <summary>What the modes so far show of each host's scheduler, by the host's name.</summary>
    public IReadOnlyDictionary<string, SchedulingEvidence> Scheduling => _scheduling;

    /// <summary>Adds what a mode shows, and takes the cost of its remote wake-ups out of its cycles.</summary>
    public void Add(TracedMode mode)
    {
        _hosts.AddRange(mode.Hosts);
        SideBySide.Run(() => _delays.Add(mode), () => AddHostEvidence(mode));
        foreach (var path in _delays.ByPath.Keys)
            _addresses.AddEndsOf(path);
        foreach (var host in mode.Hosts)
            _scheduling[host.Name].WakeUps.Add(mode, host);
    }

    /// <summary>The one switch that a path crosses, or null unless it crosses exactly one.</summary>
    public string? SwitchOf(MessagePath path)
    {
        if (path.IsLocal)
            return null;

        var switches = _addresses.SwitchesOf(path);
        return switches.From == switches.To ? switches.From : null;
    }

    /// <summary>
    /// The nanoseconds that messages between two hosts, or within one, usually took in the modes so far.
    /// </summary>
    public Dictionary<(string From, string To), long> UsualDelays()
    {
        var pathsByHosts = _delays.ByPath.Keys.GroupBy(path => (path.FromHost, path.ToHost));
        return pathsByHosts.ToDictionary(
            paths => paths.Key,
            paths => TraceTimes.TrimmedMeanNanoseconds(paths.SelectMany(path => _delays.ByPath[path]))
        );
    }

    /// <summary>The nanoseconds by which a host's timers were usually late in the modes so far.</summary>
    public long UsualTimerLatency(string host) => TraceTimes.TrimmedMeanNanoseconds(_scheduling[host].TimerLatencies);

    /// <summary>Adds the hosts and the network to an outline.</summary>
    /// <param name="outline">The outline of the model.</param>
    /// <param name="schedulerOf">Gives the scheduler that was chosen for the host of a name.</param>
    public void AddTo(ModelOutline outline, Func<string, SchedulerSpec> schedulerOf)
    {
        foreach (var modesOfHost in _hosts.GroupBy(host => host.Name))
            outline.Hosts.Add(DescribeHost([.. modesOfHost], schedulerOf(modesOfHost.Key)));

        new NetworkDerivation(_addresses, _delays, _findings).AddTo(outline);
    }

    private void AddHostEvidence(TracedMode mode)
    {
        foreach (var host in mode.Hosts)
        {
            _scheduling.TryAdd(host.Name, new());
            _scheduling[host.Name].Add(mode, host);
        }

        foreach (var process in mode.Processes)
            _addresses.AddUsedBy(process, mode.Vocabulary);
    }

    private HostEntry DescribeHost(List<TracedHost> modes, SchedulerSpec scheduler)
    {
        var name = modes[0].Name;
        var localSamples = _delays.ByPath.GetValueOrDefault(MessagePath.Within(name), []);
        long? localDelay = localSamples.Count > 0 ? TraceTimes.TrimmedMeanPicoseconds(localSamples) : null;

        var location = new Location(modes[0].ExecutionPath);
        Overheads.CheckLocalDelay(name, localDelay ?? 0, location, _findings);
        Overheads.CheckTimerLatency(name, scheduler.TimerLatency, location, _findings);
        ReportHiddenLoad(modes[0]);

        var frequencies = new HostCores(modes, _findings).Frequencies();
        var addresses = _addresses.Of(name).Select(address => address.ToString()).Order(StringComparer.Ordinal);
        return new(name, frequencies, scheduler, localDelay, [.. addresses])
        {
            IsFrequencyAssumed = modes.Exists(mode => mode.IsFrequencyAssumed),
        };
    }

    private void ReportHiddenLoad(TracedHost host)
    {
        var evidence = _scheduling[host.Name];
        if (!evidence.HasHiddenLoad)
            return;

        _findings.Add(
            ErrorCode.ImplausibleOverhead,
            new(host.StatusPath),
            $"the processes of host '{host.Name}' waited for {Period.Seconds(evidence.HiddenWaiting)} s in "
                + "all for cores that the trace shows as idle",
            "Other programs or a quota may have held them back, and the model lacks those waits. "
                + "Trace all cores (perf record -a) of an idle machine."
        );
    }
}
