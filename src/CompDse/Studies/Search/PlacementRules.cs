using System.Net;

namespace CompDse;

/// <summary>Where a search may put the processes: together, apart, and within reach of their devices.</summary>
internal sealed class PlacementRules
{
    private readonly SearchPlan _plan;
    private readonly Design _base;
    private readonly ILookup<int, int> _devicesOf;
    private readonly HashSet<(int Device, string? Host)> _reached = [];

    public PlacementRules(Design basis, SearchPlan plan)
    {
        _base = basis;
        _plan = plan;
        var talks = basis
            .Workload.Wiring.Where(ends => ends.Source < 0 || ends.Target < 0)
            .Select(ends => (Process: Math.Max(ends.Source, ends.Target), Device: ~Math.Min(ends.Source, ends.Target)))
            .Distinct()
            .ToList();
        _devicesOf = talks.ToLookup(talk => talk.Process, talk => talk.Device);
        foreach (var design in new[] { basis, basis.Workload.Trace?.AsTraced }.OfType<Design>())
        {
            _reached.UnionWith(
                talks.SelectMany(talk =>
                    basis.Workload.Modes.Select((_, mode) => (talk.Device, design.HostNameIn(mode, talk.Process)))
                )
            );
        }
    }

    /// <summary>A device of the process that the host does not reach, if it has one.</summary>
    public Endpoint? OutOfReach(int process, string host, Platform platform) =>
        _devicesOf[process]
            .Where(device => !Reaches(host, device, platform))
            .Select(device => _base.Workload.Endpoints[device])
            .FirstOrDefault();

    /// <summary>Each rule that the design breaks in its mode, as a clause.</summary>
    public IEnumerable<string> Broken(Design design)
    {
        if (design.Workload != _base.Workload)
        {
            throw new CompDseException(
                ErrorCode.InvalidExperiment,
                "the points of a search share one workload. Make the workloads modes of one."
            );
        }

        var names = design.Workload.Processes;
        foreach (var process in Present(_devicesOf.Select(devices => devices.Key)))
        {
            if (OutOfReach(process, design.HostNameOf(process)!, design.Platform) is { } device)
                yield return $"host '{design.HostNameOf(process)}' does not reach '{device}', which '{names[process]}' talks to";
        }

        foreach (var group in _plan.Together.Select(Present))
        {
            foreach (var stray in group.Where(process => design.HostNameOf(process) != design.HostNameOf(group[0])))
                yield return $"'{names[group[0]]}' and '{names[stray]}' are not together";
        }

        foreach (var sharing in _plan.Apart.SelectMany(group => Present(group).GroupBy(design.HostNameOf)))
        {
            foreach (var process in sharing.Skip(1))
                yield return $"'{names[sharing.First()]}' and '{names[process]}' are not apart";
        }

        List<int> Present(IEnumerable<int> processes) =>
            [
                .. processes.Where(process =>
                    design.Events.ByProcess[process] is not null && design.HostNameOf(process) is not null
                ),
            ];
    }

    // A derived endpoint is named by its address, and a derived switch by its subnet.
    private bool Reaches(string host, int device, Platform platform) =>
        _plan.Reach.TryGetValue(device, out var named)
            ? named.Contains(host)
            : _reached.Contains((device, host))
                || (
                    IPEndPoint.TryParse(_base.Workload.Endpoints[device].Name, out var address)
                    && platform
                        .Topology.SwitchesOf(host)
                        .Any(name => IPNetwork.TryParse(name, out var subnet) && subnet.Contains(address.Address))
                );
}
