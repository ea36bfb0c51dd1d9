namespace CompDse.Omnet;

/// <summary>Translates a design into the values of its modules' NED parameters.</summary>
internal static class PointParameters
{
    /// <summary>The default that the NED files give a list.</summary>
    private const string EmptyList = "[]";

    /// <summary>Lists the parameters of the processes and the platform, for a design that has been checked.</summary>
    public static IEnumerable<NedParameter> Of(Design design)
    {
        var platform = design.Platform;
        var processIndices = Enumerable.Range(0, design.Workload.Processes.Count);
        var ofProcesses = processIndices.SelectMany(index => OfProcess(design, index));
        var ofHosts = platform.HostSpecs.SelectMany(host => OfHost(platform, host));
        var ofSwitches = platform.SwitchSpecs.SelectMany(spec => OfSwitch(platform, spec));
        return OfSystem(design).Concat(ofProcesses).Concat(ofHosts).Concat(ofSwitches);
    }

    private static IEnumerable<NedParameter> OfSystem(Design design)
    {
        yield return new("mode", Ned.Text(Identifier.OfFile(design.Mode.Name)), "");
        yield return new("mapper.delayFactors", DelayFactors(design), "{}");
        yield return new("mapper.inputRate", Ned.Number(design.Timing.InputRate), "1");
    }

    /// <summary>A NED object with the factor of each endpoint whose delays the design scales.</summary>
    private static string DelayFactors(Design design)
    {
        var fields = new List<string>();
        foreach (var (index, endpoint) in design.Workload.Endpoints.Index())
        {
            var factor = design.DelayFactorOf(index);
            if (factor != 1)
                fields.Add($"{Ned.Module(endpoint)}: {Ned.Number(factor)}");
        }

        return ObjectOf(fields);
    }

    /// <summary>A NED object with the capacity of each limited channel to a process, by the channel's writer.</summary>
    private static string Capacities(Design design, int reader)
    {
        var workload = design.Workload;
        var limited = design.Timing.ChannelCapacities.Where(entry => workload.Wiring[entry.Key].Target == reader);
        return ObjectOf(limited.Select(entry => $"{Ned.Module(workload.Channels[entry.Key].Source)}: {entry.Value}"));
    }

    private static string ObjectOf(IEnumerable<string> fields) => "{" + string.Join(", ", fields) + "}";

    private static IEnumerable<NedParameter> OfProcess(Design design, int index)
    {
        var module = Ned.Module(design.Workload.Processes[index]);
        var settings = design.SettingsOf(index);
        var isInMode = design.Events.ByProcess[index] is not null;
        var host = isInMode ? Ned.HostModule(design.HostNameOf(index)!) : "";
        var allowedCores = settings.Affinity.Numbers.Select(core => Ned.Number(core));

        yield return new($"{module}.host", Ned.Text(host), "\"\"");
        yield return NedParameter.Flag($"{module}.relaxed", design.IsRelaxed(index));
        yield return new($"{module}.work", Ned.Number(settings.Work), "1");
        yield return new($"{module}.priority", Ned.Number(settings.Priority), "100");
        yield return new($"{module}.weight", Ned.Number(NiceWeights.Of(settings.Nice)), "1024");
        yield return new($"{module}.affinity", Ned.List(allowedCores), EmptyList);
        yield return new($"{module}.workers", Ned.Number(design.WorkersOf(index)), "1");
        yield return new($"{module}.capacities", Capacities(design, index), "{}");
    }

    private static IEnumerable<NedParameter> OfHost(Platform platform, HostSpec host)
    {
        var module = Ned.HostModule(host.Name);
        var scheduler = host.Scheduler.Spec;
        var coreKinds = Enumerable.Range(0, host.Described.Kinds.IsEmpty ? 0 : host.Cores.Length).Select(host.KindOf);
        var acceleratorKinds = host.Accelerators.Select(accelerator => accelerator.Kind);
        var accelerators = host.Accelerators.Select(accelerator => Ned.Frequency(accelerator.Frequency));

        yield return new($"{module}.cores", Ned.List(host.Cores.Select(Ned.Frequency)), EmptyList);
        yield return new($"{module}.coreKinds", KindList(coreKinds), EmptyList);
        yield return new($"{module}.accelerators", Ned.List(accelerators), EmptyList);
        yield return new($"{module}.acceleratorKinds", KindList(acceleratorKinds), EmptyList);
        yield return new($"{module}.scheduler", Ned.Text(scheduler.Name), "\"fifo\"");
        yield return NedParameter.Time($"{module}.slice", scheduler.Slice);
        yield return NedParameter.Time($"{module}.tick", scheduler.Tick);
        yield return NedParameter.Time($"{module}.phase", scheduler.Phase);
        yield return NedParameter.Time($"{module}.packing", scheduler.Packing);
        yield return NedParameter.Flag($"{module}.pullsWhenIdle", scheduler.PullsWhenIdle);
        yield return NedParameter.Time($"{module}.hotTime", scheduler.HotTime);
        yield return NedParameter.Flag($"{module}.wakesInSync", scheduler.WakesInSync);
        yield return NedParameter.Flag($"{module}.keepsLag", scheduler.KeepsLag);
        yield return NedParameter.Time($"{module}.wakeLatency", scheduler.WakeLatency);
        yield return NedParameter.Time($"{module}.timerLatency", scheduler.TimerLatency);
        yield return NedParameter.Time($"{module}.remoteWakeCost", scheduler.RemoteWakeCost);
        yield return NedParameter.Time($"{module}.contextSwitch", host.ContextSwitch.TotalPicoseconds);
        yield return NedParameter.Time($"{module}.localDelay", host.LocalDelay.TotalPicoseconds);
        yield return new($"{module}.links", SwitchList(platform.Topology.SwitchesOf(host.Name)), EmptyList);
    }

    private static IEnumerable<NedParameter> OfSwitch(Platform platform, SwitchSpec spec)
    {
        var module = Ned.SwitchModule(spec.Name);
        var trunks = platform.Topology.TrunksOf(spec.Name).ToList();
        var framing = spec.Model == DelayKind.Ethernet ? spec.Framing : Framing.Ethernet();

        yield return new($"{module}.model", Ned.Text(DelayRule.Names[(int)spec.Model]), "\"congestion\"");
        yield return NedParameter.Time($"{module}.delay", spec.Latency);
        yield return new($"{module}.bandwidth", Ned.Rate(spec.Rate), Ned.Rate(null));
        yield return new($"{module}.mtu", $"{framing.Mtu}B", "1500B");
        yield return new($"{module}.header", $"{framing.Header}B", "0B");
        yield return new($"{module}.links", SwitchList(trunks.Select(trunk => trunk.Next)), EmptyList);
        yield return new($"{module}.linkDelays", Ned.List(trunks.Select(trunk => Ned.Time(trunk.Delay))), EmptyList);
    }

    private static string KindList(IEnumerable<string> kinds) => Ned.List(kinds.Select(Ned.Kind).Select(Ned.Text));

    private static string SwitchList(IEnumerable<string> names) =>
        Ned.List(names.Select(name => Ned.Text(Ned.SwitchModule(name))));
}
