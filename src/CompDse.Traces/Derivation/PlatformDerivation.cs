using System.Net;

namespace CompDse.Traces;

/// <summary>Gathers what every mode shows of the hosts and the network, and then derives the platform.</summary>
internal sealed class PlatformDerivation(Findings findings)
{
    /// <summary>The switch between hosts whose messages have no addresses.</summary>
    private const string Unaddressed = "network";

    private readonly List<TracedHost> _hosts = [];
    private readonly HashSet<(string Host, IPAddress Address)> _addresses = [];
    private readonly DelaySamples _delays = new();
    private readonly Dictionary<string, SchedulingEvidence> _scheduling = [];

    public void Add(TracedMode mode)
    {
        _hosts.AddRange(mode.Hosts);
        SideBySide.Run(() => _delays.Add(mode), () => AddHostEvidence(mode));
        foreach (var path in _delays.ByPath.Keys.Where(path => path is { From: not null, To: not null }))
            _addresses.UnionWith([(path.FromHost, path.From!), (path.ToHost, path.To!)]);
    }

    private void AddHostEvidence(TracedMode mode)
    {
        foreach (var host in mode.Hosts)
        {
            _scheduling.TryAdd(host.Name, new());
            _scheduling[host.Name].Add(mode, host);
        }

        foreach (var process in mode.Processes)
        {
            var own = process.Calls.Where(call => call.IsMessage).Select(call => call.OwnAddress).Distinct();
            var addresses = own.Select(address => mode.Vocabulary.AddressAt(address)?.Address).OfType<IPAddress>();
            _addresses.UnionWith(
                addresses.Where(InterfaceAddress.IdentifiesAHost).Select(address => (process.Host.Name, address))
            );
        }
    }

    /// <summary>The one switch that a path crosses, if it crosses exactly one.</summary>
    public string? SwitchOf(MessagePath path) =>
        !path.IsLocal && Ends(path) is var (from, to) && from == to ? from : null;

    /// <summary>
    /// The nanoseconds that messages between two hosts, or within one, usually took in the modes so far.
    /// </summary>
    public Dictionary<(string From, string To), long> UsualDelays() =>
        _delays
            .ByPath.GroupBy(path => (path.Key.FromHost, path.Key.ToHost), path => path.Value)
            .ToDictionary(
                paths => paths.Key,
                paths => DelaySamples.TrimmedMean(paths.SelectMany(samples => samples)) / 1000
            );

    public long UsualTimerLatency(string host) => DelaySamples.TrimmedMean(_scheduling[host].TimerLatencies) / 1000;

    public Dictionary<string, SchedulerChoice> ChooseSchedulers() =>
        _scheduling.ToDictionary(host => host.Key, host => new SchedulerChoice(host.Value));

    public void Describe(ModelOutline outline, Dictionary<string, SchedulerChoice> schedulers)
    {
        foreach (var host in _hosts.GroupBy(host => host.Name))
            outline.Hosts.Add(DescribeHost([.. host], schedulers[host.Key].Scheduler));

        var remote = _delays
            .ByPath.Where(entry => !entry.Key.IsLocal)
            .Select(entry => (Path: entry.Key, Ends: Ends(entry.Key), Samples: entry.Value))
            .ToList();
        outline.Links.AddRange(
            outline
                .Hosts.SelectMany(host =>
                    AddressesOf(host.Name).Select(address => new LinkEntry(host.Name, address.Subnet))
                )
                .Concat(
                    remote.SelectMany(used =>
                        new LinkEntry[] { new(used.Path.FromHost, used.Ends.From), new(used.Path.ToHost, used.Ends.To) }
                    )
                )
                .Distinct()
        );

        var byEnds = remote.ToLookup(
            used =>
                string.CompareOrdinal(used.Ends.From, used.Ends.To) <= 0 ? used.Ends : (used.Ends.To, used.Ends.From),
            used => used.Samples
        );
        var delays = outline
            .Links.Select(link => link.Switch)
            .Distinct()
            .ToDictionary(name => name, name => Delay($"switch '{name}'", byEnds[(name, name)]));
        outline.Switches.AddRange(delays.Select(entry => new SwitchEntry(entry.Key, entry.Value)));

        // Traffic between two subnets shows a router. It becomes a link with what the two switches leave of the delay.
        foreach (var routed in byEnds.Where(group => group.Key.Item1 != group.Key.Item2))
        {
            var (a, b) = routed.Key;
            outline.Trunks.Add(
                new(
                    a,
                    b,
                    Math.Max(
                        0,
                        (Delay($"the link between '{a}' and '{b}'", routed) ?? 0) - (delays[a] ?? 0) - (delays[b] ?? 0)
                    )
                )
            );
        }
    }

    private HostEntry DescribeHost(List<TracedHost> modes, SchedulerSpec scheduler)
    {
        var name = modes[0].Name;
        var localSamples = _delays.ByPath.GetValueOrDefault(new(name, null, name, null), []);
        var localDelay = localSamples.Count > 0 ? DelaySamples.TrimmedMean(localSamples) : default(long?);
        Overheads.CheckLocalDelay(name, localDelay ?? 0, new(modes[0].ExecutionPath), findings);
        Overheads.CheckTimerLatency(name, scheduler.TimerLatency, new(modes[0].ExecutionPath), findings);
        if (_scheduling[name] is { HasHiddenLoad: true } evidence)
        {
            findings.Add(
                ErrorCode.ImplausibleOverhead,
                new(modes[0].StatusPath),
                $"the processes of host '{name}' waited for {Period.Seconds(evidence.HiddenWaiting)} s in all for cores that the trace shows as idle",
                "Other programs or a quota may have held them back, and the model lacks those waits. Trace all cores (perf record -a) of an idle machine."
            );
        }

        var addresses = AddressesOf(name).Select(address => address.ToString()).Order(StringComparer.Ordinal);
        return new(name, new HostCores(modes, findings).Frequencies(), scheduler, localDelay, [.. addresses])
        {
            IsFrequencyAssumed = modes.Exists(mode => mode.IsFrequencyAssumed),
        };
    }

    private long? Delay(string what, IEnumerable<List<long>> paths)
    {
        var samples = paths.SelectMany(path => path).ToList();
        if (samples.Count == 0 && paths.Any())
        {
            findings.Add(
                ErrorCode.UnmeasuredDelay,
                default,
                $"no message over {what} found its reader already waiting",
                "Its delay is unknown, and taken as zero. Set it in the design if you know it."
            );
        }

        if (samples.Count == 0)
            return null;

        var delay = DelaySamples.TrimmedMean(samples);
        Overheads.CheckNetworkDelay(what, delay, findings);
        return delay;
    }

    private (string From, string To) Ends(MessagePath path) =>
        path is { From: { } from, To: { } to }
            ? (WithPrefix(path.FromHost, from).Subnet, WithPrefix(path.ToHost, to).Subnet)
        : AddressesOf(path.FromHost)
            .Select(a => a.Subnet)
            .Intersect(AddressesOf(path.ToHost).Select(a => a.Subnet))
            .Min(StringComparer.Ordinal)
            is { } shared
            ? (shared, shared)
        : (Unaddressed, Unaddressed);

    private IEnumerable<InterfaceAddress> AddressesOf(string host) =>
        Declared(host)
            .Concat(_addresses.Where(known => known.Host == host).Select(known => WithPrefix(host, known.Address)))
            .Distinct();

    private IEnumerable<InterfaceAddress> Declared(string? host) =>
        _hosts.Where(traced => host is null || traced.Name == host).SelectMany(traced => traced.Settings.Addresses);

    // A subnet that one host declares holds for the others in it too.
    private InterfaceAddress WithPrefix(string host, IPAddress address) =>
        Declared(host)
            .Concat(Declared(null))
            .Where(declared =>
                declared.Address.AddressFamily == address.AddressFamily
                && (declared with { Address = address }).Subnet == declared.Subnet
            )
            .Select(declared => declared with { Address = address })
            .FirstOrDefault(InterfaceAddress.WithUsualPrefix(address));
}
