using System.Net;

namespace CompDse;

/// <summary>
/// The rules on where a search may put processes: together, apart, and within reach of their devices. A device is an
/// endpoint that a process talks to. Processes and devices are indices into the workload.
/// </summary>
internal sealed class PlacementRules
{
    private readonly SearchPlan _plan;
    private readonly Workload _workload;
    private readonly ILookup<int, int> _devicesOfProcess;

    /// <summary>The hosts from which each device is used in the base design or in the trace.</summary>
    private readonly HashSet<(int Device, string? Host)> _knownToReach = [];

    public PlacementRules(Design basis, SearchPlan plan)
    {
        _plan = plan;
        _workload = basis.Workload;

        // A channel's end is a process's index, or the bitwise complement of an endpoint's index, which is negative.
        var deviceChannels = _workload.Wiring.Where(ends => ends.Source < 0 || ends.Target < 0);
        var deviceUses = deviceChannels
            .Select(ends => (Process: Math.Max(ends.Source, ends.Target), Device: ~Math.Min(ends.Source, ends.Target)))
            .Distinct();
        _devicesOfProcess = deviceUses.ToLookup(use => use.Process, use => use.Device);

        AddKnownReach(basis);
        if (_workload.AsTraced is { } traced)
            AddKnownReach(traced);
    }

    /// <summary>The first device of the process that the host does not reach, or null if it reaches them all.</summary>
    public Endpoint? DeviceOutOfReach(int process, string host, Platform platform)
    {
        foreach (var device in _devicesOfProcess[process])
        {
            if (!Reaches(host, device, platform))
                return _workload.Endpoints[device];
        }

        return null;
    }

    /// <summary>Describes each rule that the design breaks in its mode, as a clause for a message.</summary>
    public IEnumerable<string> DescribeBrokenRules(Design design)
    {
        if (design.Workload != _workload)
        {
            throw new CompDseException(
                ErrorCode.InvalidExperiment,
                "the points of a search share one workload. Make the workloads modes of one."
            );
        }

        return [.. BrokenReach(design), .. BrokenTogether(design), .. BrokenApart(design)];
    }

    /// <summary>Keeps only the processes that take part in the design's mode and have a host.</summary>
    private static List<int> ActiveIn(Design design, IEnumerable<int> processes) =>
        [
            .. processes.Where(process =>
                design.Events.ByProcess[process] is not null && design.HostNameOf(process) is not null
            ),
        ];

    private void AddKnownReach(Design design)
    {
        var modeCount = _workload.Modes.Count;
        foreach (var devices in _devicesOfProcess)
        {
            var process = devices.Key;
            foreach (var device in devices)
            {
                for (var mode = 0; mode < modeCount; mode++)
                    _knownToReach.Add((device, design.HostNameIn(mode, process)));
            }
        }
    }

    private IEnumerable<string> BrokenReach(Design design)
    {
        var processesWithDevices = _devicesOfProcess.Select(devices => devices.Key);
        foreach (var process in ActiveIn(design, processesWithDevices))
        {
            var host = design.HostNameOf(process)!;
            if (DeviceOutOfReach(process, host, design.Platform) is { } device)
                yield return $"host '{host}' does not reach '{device}', which '{_workload.Processes[process]}' talks to";
        }
    }

    private IEnumerable<string> BrokenTogether(Design design)
    {
        var names = _workload.Processes;
        foreach (var group in _plan.Together)
        {
            var members = ActiveIn(design, group);
            foreach (var process in members)
            {
                if (design.HostNameOf(process) != design.HostNameOf(members[0]))
                    yield return $"'{names[members[0]]}' and '{names[process]}' are not together";
            }
        }
    }

    private IEnumerable<string> BrokenApart(Design design)
    {
        var names = _workload.Processes;
        foreach (var group in _plan.Apart)
        {
            foreach (var onOneHost in ActiveIn(design, group).GroupBy(design.HostNameOf))
            {
                foreach (var process in onOneHost.Skip(1))
                    yield return $"'{names[onOneHost.First()]}' and '{names[process]}' are not apart";
            }
        }
    }

    private bool Reaches(string host, int device, Platform platform)
    {
        if (_plan.Reach.TryGetValue(device, out var hostsNamedByUser))
            return hostsNamedByUser.Contains(host);

        return _knownToReach.Contains((device, host)) || IsOnSubnetOfDevice(host, device, platform);
    }

    // An endpoint that is derived from a trace is named by its address, and a derived switch by its subnet.
    private bool IsOnSubnetOfDevice(string host, int device, Platform platform)
    {
        if (!IPEndPoint.TryParse(_workload.Endpoints[device].Name, out var address))
            return false;

        var switchNames = platform.Topology.SwitchesOf(host);
        return switchNames.Any(name => IPNetwork.TryParse(name, out var subnet) && subnet.Contains(address.Address));
    }
}
