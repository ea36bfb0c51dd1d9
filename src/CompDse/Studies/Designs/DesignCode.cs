using System.Globalization;

namespace CompDse;

/// <summary>
/// A design as the C# that declares it: the calls that lead to it from another. Checkpoints are recognised by a digest
/// of these calls, so one that is written today must keep its spelling.
/// </summary>
internal sealed class DesignCode
{
    private readonly string? _model;
    private readonly Design _target;
    private readonly List<string> _calls = [];
    private Design _reached;

    private DesignCode(Design from, Design target, string? model)
    {
        _reached = from;
        _target = target;
        _model = model;
        AddAndRemove();
        Rewire();
        foreach (var host in target.Platform.HostSpecs)
            Tune(host);
        foreach (var spec in target.Platform.SwitchSpecs)
            Tune(spec);
        foreach (var (index, process) in target.Workload.Processes.Index())
            Place(index, process);
        foreach (var (index, endpoint) in target.Workload.Endpoints.Index())
            Set(Name("Endpoints", endpoint), "Delays", from.DelayFactorOf(index), target.DelayFactorOf(index), Percent);
        if (target.Mode != from.Mode)
            _calls.Add($"In({Name("Modes", target.Mode)})");
    }

    /// <summary>
    /// From the design as traced, with the generated names; or, for a workload written by hand, from a variable
    /// <c>workload</c>.
    /// </summary>
    public static string Of(Design design)
    {
        if (design.Queueing is not null)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "a queueing network is not printed as code. Its point's settings are the values of its variables."
            );
        }

        var trace = design.Workload.Trace;
        var calls = new DesignCode(
            trace?.AsTraced ?? design.Workload.On(Platform.Empty),
            design,
            trace?.ClassName
        )._calls;
        return (trace is null ? "workload.On(Platform.Empty)" : $"{trace.ClassName}.AsTraced")
            + string.Concat(calls.Select(call => $"\n    .{call}"));
    }

    public static string Of(DelayRule rule)
    {
        var latency = Time(rule.Latency?.TotalPicoseconds ?? 0);
        var rate = Rate(rule.Rate ?? default);
        return $"DelayModel.{rule.Kind}("
            + rule.Kind switch
            {
                DelayKind.ConstantDelay => latency,
                DelayKind.ConstantBandwidth => rate,
                DelayKind.Ethernet =>
                    $"{rate}, {latency}, mtu: {rule.Framing.Mtu}.Bytes, header: {rule.Framing.Header}.Bytes",
                _ => $"{latency}, {rate}",
            }
            + ")";
    }

    /// <summary>All but the workload, in a text that only equal designs share.</summary>
    public static string Canonical(Design design) =>
        design.Queueing is not null
            ? QueueingDesign.Canonical(design)
            : string.Join('\n', new DesignCode(design.Workload.On(Platform.Empty), design, null)._calls);

    private static string Literal(string text) =>
        $"\"{string.Concat(text.Select(c => c is '"' or '\\' ? $"\\{c}" : c is >= ' ' and <= '~' || char.IsLetter(c) ? $"{c}" : $"\\u{(int)c:x4}"))}\"";

    private static string Quantity(long value, params (string Unit, long Factor)[] units)
    {
        var (unit, factor) = units.LastOrDefault(unit => unit.Factor <= value, units[0]);
        var number = (decimal)value / factor;

        // A double holds 15 digits.
        return $"{number.ToString(CultureInfo.InvariantCulture)}{(value >= 1e15 ? "m" : "")}.{unit}";
    }

    private static string Time(long picoseconds) =>
        Quantity(
            picoseconds,
            ("Nanoseconds", 1_000),
            ("Microseconds", 1_000_000),
            ("Milliseconds", 1_000_000_000),
            ("Seconds", 1_000_000_000_000)
        );

    private static string Hertz(Frequency frequency) =>
        Quantity(frequency.Hertz, ("MHz", 1_000_000), ("GHz", 1_000_000_000));

    private static string Rate(DataRate rate) =>
        Quantity(rate.BitsPerSecond, ("Mbps", 1_000_000), ("Gbps", 1_000_000_000));

    private static string Percent(double factor) =>
        Math.Round(factor * 100, 6) is var percent && percent / 100 == factor && percent is 0 or (>= 0.001 and < 1e9)
            ? $"{percent.ToString("R", CultureInfo.InvariantCulture)}.Percent"
            : $"new Ratio({factor.ToString("R", CultureInfo.InvariantCulture)})";

    private static string Whole(int number) => number.ToString(CultureInfo.InvariantCulture);

    private string Name(string group, object named) =>
        _model is null
            ? $"{named.GetType().Name}.Named({Literal($"{named}")})"
            : $"{_model}.{group}.{Identifier.Of($"{named}")}";

    private string HostName(string name) =>
        _model is not null && _target.Workload.Trace!.Outline.Hosts.Exists(host => host.Name == name)
            ? Name("Hosts", name)
            : $"Host.Named({Literal(name)})";

    private string SwitchName(string name) =>
        _model is not null && _target.Workload.Trace!.Outline.Switches.Exists(entry => entry.Name == name)
            ? Name("Switches", name)
            : $"Switch.Named({Literal(name)})";

    private void Call(string call, Design result)
    {
        _calls.Add(call);
        _reached = result;
    }

    private void Set<T>(string owner, string parameter, T present, T wanted, Func<T, string> spell)
    {
        if (!Equals(present, wanted))
            _calls.Add($"With({owner}.{parameter}, {spell(wanted)})");
    }

    // No call takes away a link or a bandwidth, so what has lost one is removed and added again.
    private void AddAndRemove()
    {
        var old = _reached.Platform;
        var wanted = _target.Platform;
        foreach (
            var host in old.Hosts.Where(host =>
                !wanted.HostSpecs.Any(spec =>
                    spec.Name == host.Name && spec.DescribedCores.SequenceEqual(host.Spec.DescribedCores)
                )
                || old.Topology.Links.Except(wanted.Topology.Links)
                    .Any(link => link.Host == host.Name && wanted.Topology.Switches.Contains(link.Switch))
            )
        )
        {
            Call($"Remove({HostName(host.Name)})", _reached.Remove(host));
        }

        foreach (
            var each in old.Switches.Where(each =>
                !wanted.SwitchSpecs.Any(spec =>
                    spec.Name == each.Name && (spec.Bandwidth ?? each.Spec.Bandwidth) == spec.Bandwidth
                ) || old.Topology.Trunks.Except(wanted.Topology.Trunks).Any(trunk => trunk.Touches(each.Name))
            )
        )
        {
            Call($"Remove({SwitchName(each.Name)})", _reached.Remove(each));
        }

        foreach (var name in wanted.Topology.Switches.Except(_reached.Platform.Topology.Switches))
            Call($"Add(Switch.Named({Literal(name)}))", _reached.Add(Switch.Named(name)));
        foreach (var host in wanted.HostSpecs.ExceptBy(_reached.Platform.Topology.Hosts, host => host.Name))
        {
            var cores = host.DescribedCores;
            var spelt =
                cores.Distinct().Count() == 1
                    ? $"{cores.Length}, {Hertz(cores[0])}"
                    : string.Join(", ", cores.Select(Hertz));
            Call(
                $"Add(Host.Named({Literal(host.Name)}).WithCores({spelt}))",
                _reached.Add(Host.Named(host.Name).WithCores(cores))
            );
        }
    }

    private void Rewire()
    {
        var present = _reached.Platform.Topology;
        var wanted = _target.Platform.Topology;
        _calls.AddRange(
            wanted.Links.Except(present.Links).Select(link => $"Link({HostName(link.Host)}, {SwitchName(link.Switch)})")
        );
        _calls.AddRange(
            wanted
                .Trunks.Except(present.Trunks)
                .Select(trunk =>
                    $"Link({SwitchName(trunk.A)}, {SwitchName(trunk.B)}, {Time(trunk.Delay.TotalPicoseconds)})"
                )
        );
    }

    private void Tune(HostSpec wanted)
    {
        var host = HostName(wanted.Name);
        var present = _reached.Platform.Host(wanted.Name).Spec;
        Set(host, "Cores", present.Cores.Length, wanted.Cores.Length, Whole);
        Set(host, "Clock", present.Clock, wanted.Clock, clock =>
            clock.Absolute is { } frequency ? Hertz(frequency) : Percent(clock.Relative.Value)
        );
        Set(host, "LocalDelay", present.LocalDelay.TotalPicoseconds, wanted.LocalDelay.TotalPicoseconds, Time);
        Set(host, "ContextSwitch", present.ContextSwitch.TotalPicoseconds, wanted.ContextSwitch.TotalPicoseconds, Time);

        var old = present.Scheduler.Spec;
        var spec = wanted.Scheduler.Spec;
        if (old.Kind != spec.Kind)
        {
            _calls.Add(
                $"With({host}.Scheduler, Scheduler.{spec.Kind}{(spec.Kind == SchedulerKind.RoundRobin ? $"({Time(spec.Slice)})" : "")})"
            );
            old = spec.Kind == SchedulerKind.Fair ? SchedulerSpec.Fair : new(spec.Kind, spec.Slice);
        }

        Set(host, "Slice", old.Slice, spec.Slice, Time);
        Set(host, "Tick", old.Tick, spec.Tick, Time);
        Set(host, "TickPhase", old.Phase, spec.Phase, Time);
        Set(host, "Packing", old.Packing, spec.Packing, Time);
        Set(host, "PullsWhenIdle", old.PullsWhenIdle, spec.PullsWhenIdle, pulls => pulls ? "true" : "false");
        Set(host, "WakeLatency", old.WakeLatency, spec.WakeLatency, Time);
        Set(host, "TimerLatency", old.TimerLatency, spec.TimerLatency, Time);
    }

    private void Tune(SwitchSpec wanted)
    {
        var name = SwitchName(wanted.Name);
        var present = _reached.Platform.Switch(wanted.Name).Spec;
        if (wanted.Model != present.Model || wanted.Framing != present.Framing)
        {
            var rule = new DelayRule(
                wanted.Model,
                wanted.Model == DelayKind.ConstantBandwidth ? null : wanted.Delay,
                wanted.Model == DelayKind.ConstantDelay ? null : wanted.Bandwidth,
                wanted.Framing
            );
            _calls.Add($"With({name}.Model, {Of(rule)})");
            present = present.WithModel(rule);
        }

        Set(name, "Delay", present.Delay.TotalPicoseconds, wanted.Delay.TotalPicoseconds, Time);
        Set(name, "Bandwidth", present.Bandwidth, wanted.Bandwidth, rate => Rate(rate!.Value));
    }

    private void Place(int index, Process process)
    {
        var name = Name("Processes", process);
        var modes = _target.Workload.Modes;
        var hosts = modes.Select((_, mode) => _target.HostNameIn(mode, index)).ToList();
        var moved = Enumerable
            .Range(0, modes.Count)
            .Where(mode => hosts[mode] is not null && hosts[mode] != _reached.HostNameIn(mode, index))
            .ToList();
        if (moved.Count > 0 && hosts.Distinct().Count() == 1)
            _calls.Add($"Map({name}, to: {HostName(hosts[0]!)})");
        else
        {
            _calls.AddRange(
                moved.Select(mode => $"Map({name}, to: {HostName(hosts[mode]!)}, {Name("Modes", modes[mode])})")
            );
        }

        var present = _reached.SettingsOf(index);
        var wanted = _target.SettingsOf(index);
        Set(name, "Work", present.Work, wanted.Work, Percent);
        Set(name, "Priority", present.Priority, wanted.Priority, Whole);
        Set(name, "Nice", present.Nice, wanted.Nice, Whole);
        Set(name, "Affinity", present.Affinity, wanted.Affinity, cores =>
            cores.Mask == 0 ? "CoreSet.Any" : $"CoreSet.Of({string.Join(", ", cores.Numbers)})"
        );
        Set(name, "Order", _reached.Relaxed.Indices.Contains(index), _target.Relaxed.Indices.Contains(index), relaxed =>
            $"ReadOrder.{(relaxed ? "Relaxed" : "Traced")}"
        );
    }
}
