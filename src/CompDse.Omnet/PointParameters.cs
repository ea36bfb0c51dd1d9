namespace CompDse.Omnet;

/// <summary>A design as the values of its modules' NED parameters.</summary>
internal static class PointParameters
{
    /// <param name="design">A design that has been checked.</param>
    /// <returns>Keys such as <c>hostMain.cores</c>, each with its value and with NED's default for it.</returns>
    public static IEnumerable<(string Key, string Value, string Default)> Of(Design design) =>
        Workload(design).Concat(Hosts(design.Platform)).Concat(Switches(design.Platform));

    private static IEnumerable<(string, string, string)> Workload(Design design)
    {
        yield return ("mode", Ned.Text(Identifier.OfFile(design.Mode.Name)), "");
        var factors = design.Workload.Endpoints.Select(
            (endpoint, index) => (Module: Ned.Module(endpoint), Factor: design.DelayFactorOf(index))
        );
        var scaled = factors
            .Where(endpoint => endpoint.Factor != 1)
            .Select(endpoint => $"{endpoint.Module}: {Ned.Number(endpoint.Factor)}");
        yield return ("mapper.delayFactors", $"{{{string.Join(", ", scaled)}}}", "{}");

        foreach (var (index, process) in design.Workload.Processes.Index())
        {
            var module = Ned.Module(process);
            var settings = design.SettingsOf(index);
            var host = design.Events.ByProcess[index] is null ? "" : Ned.HostModule(design.HostNameOf(index)!);
            yield return ($"{module}.host", Ned.Text(host), "\"\"");
            yield return ($"{module}.relaxed", design.IsRelaxed(index) ? "true" : "false", "false");
            yield return ($"{module}.work", Ned.Number(settings.Work), "1");
            yield return ($"{module}.priority", Ned.Number(settings.Priority), "100");
            yield return ($"{module}.weight", Ned.Number(NiceWeights.Of(settings.Nice)), "1024");
            yield return (
                $"{module}.affinity",
                Ned.List(settings.Affinity.Numbers.Select(core => Ned.Number(core))),
                "[]"
            );
        }
    }

    private static IEnumerable<(string, string, string)> Hosts(Platform platform)
    {
        foreach (var host in platform.HostSpecs)
        {
            var module = Ned.HostModule(host.Name);
            yield return ($"{module}.cores", Ned.List(host.Cores.Select(Ned.Frequency)), "[]");
            var scheduler = host.Scheduler.Spec;
            yield return ($"{module}.scheduler", Ned.Text(scheduler.Name), "\"fifo\"");
            yield return ($"{module}.slice", Ned.Time(new(scheduler.Slice)), "0ps");
            yield return ($"{module}.tick", Ned.Time(new(scheduler.Tick)), "0ps");
            yield return ($"{module}.phase", Ned.Time(new(scheduler.Phase)), "0ps");
            yield return ($"{module}.packing", Ned.Time(new(scheduler.Packing)), "0ps");
            yield return ($"{module}.pullsWhenIdle", scheduler.PullsWhenIdle ? "true" : "false", "false");
            yield return ($"{module}.wakeLatency", Ned.Time(new(scheduler.WakeLatency)), "0ps");
            yield return ($"{module}.timerLatency", Ned.Time(new(scheduler.TimerLatency)), "0ps");
            yield return ($"{module}.contextSwitch", Ned.Time(host.ContextSwitch), "0ps");
            yield return ($"{module}.localDelay", Ned.Time(host.LocalDelay), "0ps");
            yield return ($"{module}.links", SwitchList(platform.Topology.SwitchesOf(host.Name)), "[]");
        }
    }

    private static IEnumerable<(string, string, string)> Switches(Platform platform)
    {
        foreach (var spec in platform.SwitchSpecs)
        {
            var module = Ned.SwitchModule(spec.Name);
            var trunks = platform.Topology.TrunksOf(spec.Name).ToList();
            var framing = spec.Model == DelayKind.Ethernet ? spec.Framing : Framing.Ethernet();
            yield return ($"{module}.model", Ned.Text(DelayRule.Names[(int)spec.Model]), "\"congestion\"");
            yield return ($"{module}.delay", Ned.Time(new(spec.Latency)), "0ps");
            yield return ($"{module}.bandwidth", Ned.Rate(spec.Rate), Ned.Rate(null));
            yield return ($"{module}.mtu", $"{framing.Mtu}B", "1500B");
            yield return ($"{module}.header", $"{framing.Header}B", "0B");
            yield return ($"{module}.links", SwitchList(trunks.Select(trunk => trunk.Next)), "[]");
            yield return ($"{module}.linkDelays", Ned.List(trunks.Select(trunk => Ned.Time(trunk.Delay))), "[]");
        }
    }

    private static string SwitchList(IEnumerable<string> names) =>
        Ned.List(names.Select(name => Ned.Text(Ned.SwitchModule(name))));
}
