namespace CompDse;

/// <summary>
/// Finds the calls of the DSL that lead from one design of a workload to another. Both a design's identity and its
/// printed code consist of these calls, so a parameter that is added here is part of both.
/// </summary>
internal sealed partial class DesignCalls
{
    private readonly Design _target;
    private readonly IdentitySpelling _spelling;
    private readonly List<string> _calls = [];

    /// <summary>
    /// The start with the target's hosts and switches, as far as the calls have added and removed them.
    /// </summary>
    private Design _reached;

    private DesignCalls(Design start, Design target, IdentitySpelling spelling)
    {
        _reached = start;
        _target = target;
        _spelling = spelling;
    }

    public static List<string> Between(Design start, Design target, IdentitySpelling spelling)
    {
        var finder = new DesignCalls(start, target, spelling);
        finder.ChangePlatform();
        foreach (var (index, process) in target.Workload.Processes.Index())
        {
            finder.MapProcess(index, process);
            finder.SetProcess(index, process);
        }

        finder.SetTiming();
        finder.SetEnvironmentAndMode();
        return finder._calls;
    }

    private void ChangePlatform()
    {
        // No call takes away a link or a bandwidth, so whatever has lost one is removed and added again.
        var original = _reached.Platform;
        foreach (var host in original.Hosts.Where(host => MustBeRemoved(host, original)))
            Call($"Remove({_spelling.HostName(host.Name)})", _reached.Remove(host));
        foreach (var @switch in original.Switches.Where(@switch => MustBeRemoved(@switch, original)))
            Call($"Remove({_spelling.SwitchName(@switch.Name)})", _reached.Remove(@switch));

        AddSwitchesAndHosts();
        AddLinks();
        foreach (var host in _target.Platform.HostSpecs)
            SetHost(host);
        foreach (var @switch in _target.Platform.SwitchSpecs)
            SetSwitch(@switch);
    }

    private bool MustBeRemoved(Host host, Platform original)
    {
        var wanted = _target.Platform;
        var isKept = wanted.HostSpecs.Any(spec => spec.Name == host.Name && spec.Described == host.Spec.Described);
        var lostLinks = original.Topology.Links.Except(wanted.Topology.Links);
        return !isKept
            || lostLinks.Any(link => link.Host == host.Name && wanted.Topology.Switches.Contains(link.Switch));
    }

    private bool MustBeRemoved(Switch @switch, Platform original)
    {
        var wanted = _target.Platform;
        var kept = wanted.SwitchSpecs.FirstOrDefault(spec => spec.Name == @switch.Name);
        if (kept is null)
            return true;

        var hasLostBandwidth = kept.Bandwidth is null && @switch.Spec.Bandwidth is not null;
        var lostTrunks = original.Topology.Trunks.Except(wanted.Topology.Trunks);
        return hasLostBandwidth || lostTrunks.Any(trunk => trunk.Touches(@switch.Name));
    }

    private void AddSwitchesAndHosts()
    {
        var wanted = _target.Platform;
        foreach (var name in wanted.Topology.Switches.Except(_reached.Platform.Topology.Switches))
            Call($"Add({_spelling.Named(nameof(Switch), name)})", _reached.Add(Switch.Named(name)));

        foreach (var host in wanted.HostSpecs.ExceptBy(_reached.Platform.Topology.Hosts, host => host.Name))
        {
            var description = _spelling.Named(nameof(Host), host.Name) + string.Concat(ProcessorCalls(host));
            Call($"Add({description})", _reached.Add(new Host(new HostSpec(host.Name).With(host.Described))));
        }
    }

    /// <summary>
    /// The calls that describe a host's cores without a kind, its cores of each kind, and its accelerators.
    /// </summary>
    private IEnumerable<string> ProcessorCalls(HostSpec host)
    {
        var coresByKind = host
            .Described.Cores.Index()
            .GroupBy(core => host.Described.KindOf(core.Index), core => core.Item);
        foreach (var ofKind in coresByKind.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            var cores = ofKind.ToList();
            var kind = ofKind.Key == "" ? "" : $", {_spelling.Literal(ofKind.Key)}";
            var areEqual = cores.Distinct().Count() == 1;
            var arguments = areEqual
                ? $"{cores.Count}, {_spelling.Hertz(cores[0])}"
                : string.Join(", ", cores.Select(_spelling.Hertz));
            yield return $".WithCores({arguments}{kind})";
        }

        foreach (var accelerator in host.Accelerators)
            yield return $".WithAccelerator({_spelling.Literal(accelerator.Kind)}, {_spelling.Hertz(accelerator.Frequency)})";
    }

    private void AddLinks()
    {
        var present = _reached.Platform.Topology;
        var wanted = _target.Platform.Topology;
        foreach (var link in wanted.Links.Except(present.Links))
            _calls.Add($"Link({_spelling.HostName(link.Host)}, {_spelling.SwitchName(link.Switch)})");

        foreach (var trunk in wanted.Trunks.Except(present.Trunks))
            _calls.Add($"Link({_spelling.SwitchName(trunk.A)}, {_spelling.SwitchName(trunk.B)}, {Time(trunk.Delay)})");
    }

    private void SetHost(HostSpec wanted)
    {
        var host = _spelling.HostName(wanted.Name);
        var present = _reached.Platform.Host(wanted.Name).Spec;
        Set(host, "Cores", present.Cores.Length, wanted.Cores.Length, _spelling.Whole);
        Set(host, "Clock", present.Clock, wanted.Clock, Clock);
        Set(host, "LocalDelay", present.LocalDelay, wanted.LocalDelay, Time);
        Set(host, "ContextSwitch", present.ContextSwitch, wanted.ContextSwitch, Time);
        SetScheduler(host, present.Scheduler.Spec, wanted.Scheduler.Spec);
    }

    private void SetScheduler(string host, SchedulerSpec present, SchedulerSpec wanted)
    {
        if (present.Kind != wanted.Kind)
        {
            var arguments = wanted.Definition.HasQuantum ? $"({_spelling.Time(wanted.Slice)})" : "";
            _calls.Add($"With({host}.Scheduler, Scheduler.{wanted.Kind}{arguments})");
            present = wanted.Definition.Defaults;
            if (wanted.Definition.HasQuantum)
                present = present with { Slice = wanted.Slice };
        }

        Set(host, "Slice", present.Slice, wanted.Slice, _spelling.Time);
        Set(host, "Tick", present.Tick, wanted.Tick, _spelling.Time);
        Set(host, "TickPhase", present.Phase, wanted.Phase, _spelling.Time);
        Set(host, "Packing", present.Packing, wanted.Packing, _spelling.Time);
        Set(host, "PullsWhenIdle", present.PullsWhenIdle, wanted.PullsWhenIdle, _spelling.Flag);
        Set(host, "HotTime", present.HotTime, wanted.HotTime, _spelling.Time);
        Set(host, "WakesInSync", present.WakesInSync, wanted.WakesInSync, _spelling.Flag);
        Set(host, "KeepsLag", present.KeepsLag, wanted.KeepsLag, _spelling.Flag);
        Set(host, "WakeLatency", present.WakeLatency, wanted.WakeLatency, _spelling.Time);
        Set(host, "TimerLatency", present.TimerLatency, wanted.TimerLatency, _spelling.Time);
        Set(host, "RemoteWakeCost", present.RemoteWakeCost, wanted.RemoteWakeCost, _spelling.Time);
    }

    private void SetSwitch(SwitchSpec wanted)
    {
        var name = _spelling.SwitchName(wanted.Name);
        var present = _reached.Platform.Switch(wanted.Name).Spec;
        if (wanted.Model != present.Model || wanted.Framing != present.Framing)
        {
            Duration? latency = wanted.Model.UsesLatency ? wanted.Delay : null;
            var rate = wanted.Model.UsesRate ? wanted.Bandwidth : null;
            var rule = new DelayRule(wanted.Model, latency, rate, wanted.Framing);
            _calls.Add($"With({name}.Model, {_spelling.Model(rule)})");
            present = present.WithModel(rule);
        }

        Set(name, "Delay", present.Delay, wanted.Delay, Time);
        Set(name, "Bandwidth", present.Bandwidth, wanted.Bandwidth, rate => _spelling.Rate(rate!.Value));
    }

    private void MapProcess(int index, Process process)
    {
        var name = _spelling.ProcessName(process);
        var modes = _target.Workload.Modes;
        var hosts = modes.Select((_, mode) => _target.HostNameIn(mode, index)).ToList();
        var movedIn = Enumerable.Range(0, modes.Count).Where(IsMovedIn).ToList();
        if (movedIn.Count > 0 && hosts.Distinct().Count() == 1)
        {
            _calls.Add($"Map({name}, to: {_spelling.HostName(hosts[0]!)})");
            return;
        }

        foreach (var mode in movedIn)
            _calls.Add($"Map({name}, to: {_spelling.HostName(hosts[mode]!)}, {_spelling.ModeName(modes[mode])})");

        bool IsMovedIn(int mode)
        {
            // A thread that follows its process gets there by the call for that process.
            var isThread = _target.Workload.Groups.LeaderOf(index) is not null;
            if (isThread && !_reached.IsMappedAlone(mode, index))
                return _target.IsMappedAlone(mode, index);
            return hosts[mode] is not null && hosts[mode] != _reached.HostNameIn(mode, index);
        }
    }

    private void SetProcess(int index, Process process)
    {
        var name = _spelling.ProcessName(process);
        var present = _reached.SettingsOf(index);
        var wanted = _target.SettingsOf(index);
        Set(name, "Work", present.Work, wanted.Work, _spelling.Percent);
        Set(name, "Priority", present.Priority, wanted.Priority, _spelling.Whole);
        Set(name, "Nice", present.Nice, wanted.Nice, _spelling.Whole);
        Set(name, "Affinity", present.Affinity, wanted.Affinity, Cores);
        Set(name, "Workers", _reached.WorkersOf(index), _target.WorkersOf(index), _spelling.Whole);
        Set(name, "Order", OrderIn(_reached), OrderIn(_target), order => $"ReadOrder.{order}");

        ReadOrder OrderIn(Design design) =>
            design.Relaxed.Indices.Contains(index) ? ReadOrder.Relaxed : ReadOrder.Traced;
    }

    private void SetEnvironmentAndMode()
    {
        foreach (var (index, endpoint) in _target.Workload.Endpoints.Index())
        {
            var name = _spelling.EndpointName(endpoint);
            Set(name, "Delays", _reached.DelayFactorOf(index), _target.DelayFactorOf(index), _spelling.Percent);
        }

        if (_target.Mode != _reached.Mode)
            _calls.Add($"In({_spelling.ModeName(_target.Mode)})");
    }

    private void Call(string call, Design result)
    {
        _calls.Add(call);
        _reached = result;
    }

    /// <summary>Adds the call that sets a parameter, unless the parameter has the wanted value already.</summary>
    private void Set<T>(string owner, string parameter, T present, T wanted, Func<T, string> spell)
    {
        if (!Equals(present, wanted))
            _calls.Add($"With({owner}.{parameter}, {spell(wanted)})");
    }

    private string Time(Duration time) => _spelling.Time(time.TotalPicoseconds);

    private string Clock(Clock clock) =>
        clock.Absolute is { } frequency ? _spelling.Hertz(frequency) : _spelling.Percent(clock.Relative.Value);

    private static string Cores(CoreSet cores) =>
        cores.Mask == 0 ? "CoreSet.Any" : $"CoreSet.Of({string.Join(", ", cores.Numbers)})";
}
