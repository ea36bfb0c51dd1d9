using System.Net;
using CompDse.Storage;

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
            _scheduling[host.Name].Add(mode, mode.Processes.FindAll(process => process.Host == host));
        }

        foreach (var process in mode.Processes)
        {
            var own = process.Calls.Where(call => call.IsMessage).Select(call => call.OwnAddress).Distinct();
            var addresses = own.Select(address => mode.Vocabulary.AddressAt(address)?.Address).OfType<IPAddress>();
            _addresses.UnionWith(addresses.Where(InterfaceAddress.IdentifiesAHost).Select(address => (process.Host.Name, address)));
        }
    }

    /// <summary>The one switch that a path crosses, if it crosses exactly one.</summary>
    public string? SwitchOf(MessagePath path) => !path.IsLocal && Ends(path) is var (from, to) && from == to ? from : null;

    /// <summary>The nanoseconds that messages between two hosts, or within one, usually took in the modes so far.</summary>
    public Dictionary<(string From, string To), long> UsualDelays() => _delays.ByPath
        .GroupBy(path => (path.Key.FromHost, path.Key.ToHost), path => path.Value)
        .ToDictionary(paths => paths.Key, paths => DelaySamples.TrimmedMean(paths.SelectMany(samples => samples)) / 1000);

    public long UsualTimerLatency(string host) => DelaySamples.TrimmedMean(_scheduling[host].TimerLatencies) / 1000;

    public Dictionary<string, SchedulerChoice> ChooseSchedulers() => _scheduling.ToDictionary(host => host.Key, host => new SchedulerChoice(host.Value));

    public void Describe(ModelOutline outline, Dictionary<string, SchedulerChoice> schedulers)
    {
        foreach (var host in _hosts.GroupBy(host => host.Name))
        {
            var local = _delays.ByPath.GetValueOrDefault(new(host.Key, null, host.Key, null), []);
            var addresses = AddressesOf(host.Key).Select(address => address.ToString()).Order(StringComparer.Ordinal);
            outline.Hosts.Add(
                new(host.Key, Cores([.. host]), schedulers[host.Key].Scheduler, local.Count > 0 ? DelaySamples.TrimmedMean(local) : null, [.. addresses])
                {
                    IsFrequencyAssumed = host.Any(mode => mode.IsFrequencyAssumed),
                });
        }

        var remote = _delays.ByPath.Where(entry => !entry.Key.IsLocal).Select(entry => (Path: entry.Key, Ends: Ends(entry.Key), Samples: entry.Value)).ToList();
        outline.Links.AddRange(outline.Hosts
            .SelectMany(host => AddressesOf(host.Name).Select(address => new LinkEntry(host.Name, address.Subnet)))
            .Concat(remote.SelectMany(used => new LinkEntry[] { new(used.Path.FromHost, used.Ends.From), new(used.Path.ToHost, used.Ends.To) }))
            .Distinct());

        var byEnds = remote.ToLookup(
            used => string.CompareOrdinal(used.Ends.From, used.Ends.To) <= 0 ? used.Ends : (used.Ends.To, used.Ends.From), used => used.Samples);
        var delays = outline.Links.Select(link => link.Switch).Distinct().ToDictionary(name => name, name => Delay($"switch '{name}'", byEnds[(name, name)]));
        outline.Switches.AddRange(delays.Select(entry => new SwitchEntry(entry.Key, entry.Value)));

        // Traffic between two subnets shows a router. It becomes a link with what the two switches leave of the delay.
        foreach (var routed in byEnds.Where(group => group.Key.Item1 != group.Key.Item2))
        {
            var (a, b) = routed.Key;
            outline.Trunks.Add(new(a, b, Math.Max(0, (Delay($"the link between '{a}' and '{b}'", routed) ?? 0) - (delays[a] ?? 0) - (delays[b] ?? 0))));
        }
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
                "Its delay is unknown, and taken as zero. Set it in the design if you know it.");
        }

        return samples.Count > 0 ? DelaySamples.TrimmedMean(samples) : null;
    }

    private (string From, string To) Ends(MessagePath path) => path is { From: { } from, To: { } to }
        ? (WithPrefix(path.FromHost, from).Subnet, WithPrefix(path.ToHost, to).Subnet)
        : AddressesOf(path.FromHost).Select(a => a.Subnet).Intersect(AddressesOf(path.ToHost).Select(a => a.Subnet)).Min(StringComparer.Ordinal) is { } shared
            ? (shared, shared)
            : (Unaddressed, Unaddressed);

    private IEnumerable<InterfaceAddress> AddressesOf(string host) =>
        Declared(host).Concat(_addresses.Where(known => known.Host == host).Select(known => WithPrefix(host, known.Address))).Distinct();

    private IEnumerable<InterfaceAddress> Declared(string? host) =>
        _hosts.Where(traced => host is null || traced.Name == host).SelectMany(traced => traced.Settings.Addresses);

    // A subnet that one host declares holds for the others in it too.
    private InterfaceAddress WithPrefix(string host, IPAddress address) => Declared(host).Concat(Declared(null))
        .Where(declared => declared.Address.AddressFamily == address.AddressFamily && (declared with { Address = address }).Subnet == declared.Subnet)
        .Select(declared => declared with { Address = address })
        .FirstOrDefault(InterfaceAddress.WithUsualPrefix(address));

    private long[] Cores(List<TracedHost> modes)
    {
        var seen = modes.SelectMany(host => host.Cores).GroupBy(core => core.Key, core => core.Value).Select(use => use.Aggregate((a, b) => a + b)).ToList();
        var count = DeclaredCores(modes) ?? Math.Max(seen.Count, 1);
        var mean = seen.Count > 0 ? seen.Aggregate((a, b) => a + b).Hertz : modes[0].AssumedHertz;
        if (DeclaredHertz(modes) is not { } declared)
            return [.. seen.Select(core => core.Hertz).OrderDescending().Concat(Enumerable.Repeat(mean, count)).Take(count)];

        if (Math.Abs(mean - declared) > declared / 100)
        {
            findings.Add(
                ErrorCode.Frequency,
                modes.First(host => host.Settings.Hertz is not null).Settings.Location,
                $"the frequency here is {declared.Hz}, but the status trace shows {mean.Hz} on average",
                "The model's cores have the first, so it will not take the traced time. Remove the setting to use the second.");
        }

        return [.. Enumerable.Repeat(declared, count)];
    }

    private int? DeclaredCores(List<TracedHost> modes)
    {
        var most = modes.Max(host => host.Settings.Cores);
        foreach (var file in modes.Select(host => host.Settings).Where(file => file.Cores < most))
        {
            findings.Add(
                ErrorCode.SettingsFile, file.Location, $"'cores' is {file.Cores} here and {most} in another mode",
                "All modes share one platform, which gets the most. To validate this mode, derive it on its own.");
        }

        return most;
    }

    private static long? DeclaredHertz(List<TracedHost> modes)
    {
        var files = modes.Select(host => host.Settings).Where(file => file.Hertz is not null).DistinctBy(file => file.Hertz).ToList();
        return files is [var first, var other, ..]
            ? throw new CompDseException(
                ErrorCode.SettingsFile, $"'frequency' differs from that in {first.Location}, but all modes share one platform. Make them equal.",
                other.Location)
            : files.FirstOrDefault()?.Hertz;
    }
}
