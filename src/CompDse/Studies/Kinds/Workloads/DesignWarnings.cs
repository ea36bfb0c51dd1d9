namespace CompDse;

/// <summary>
/// Says where designs lean on what their trace cannot tell, and which of their settings have no effect.
/// </summary>
internal sealed class DesignWarnings(Design design)
{
    private const int MostNamed = 5;

    /// <summary>Below this share of the traced time, waits that the model lacks do not matter.</summary>
    private const double NotableShare = 0.1;

    private readonly List<int> _present =
    [
        .. Enumerable
            .Range(0, design.Workload.Processes.Count)
            .Where(process => design.Events.ByProcess[process] is not null),
    ];

    /// <summary>One warning of each kind, which names all that it is about.</summary>
    public static IEnumerable<Problem> Of(List<Design> designs)
    {
        var checks = designs.ConvertAll(design => new DesignWarnings(design));

        // A setting may well be idle in some points, as when schedulers are compared.
        var idle = checks
            .SelectMany(check => check.IdleSettings())
            .GroupBy(finding => finding)
            .Where(same => !designs.Exists(design => same.Key.IsUsedIn(design)));
        return checks
            .SelectMany(check => check.BeyondTheTrace())
            .Select(finding => (Code: ErrorCode.BeyondTheTrace, finding.Text, finding.Name))
            .Concat(idle.Select(same => (Code: ErrorCode.NoEffect, same.Key.Text, Name: same.Key.Process.Name)))
            .GroupBy(finding => (finding.Code, finding.Text), finding => finding.Name)
            .Select(kind => new Problem(
                kind.Key.Code,
                kind.Key.Text.Replace("{0}", Listed([.. kind.Distinct()]), StringComparison.Ordinal)
            ));
    }

    private static string Listed(List<string> names) =>
        string.Join(", ", names.Take(MostNamed).Select(name => $"'{name}'"))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    private HostSpec HostOf(int process) =>
        design.Platform.HostSpecs[design.Platform.Topology.HostIndex(design.HostNameOf(process)!)];

    private IEnumerable<IdleSetting> IdleSettings()
    {
        foreach (var index in _present)
        {
            var settings = design.SettingsOf(index);
            var original = design.Workload.Trace?.AsTraced.SettingsOf(index) ?? ProcessSettings.Default;
            if (settings.Priority != original.Priority)
            {
                yield return new(
                    design.Workload.Processes[index],
                    SchedulerKind.Priority,
                    "the priority of {0} has no effect. Give its host the scheduler 'priority'."
                );
            }

            if (settings.Nice != original.Nice)
            {
                yield return new(
                    design.Workload.Processes[index],
                    SchedulerKind.Fair,
                    "the nice value of {0} has no effect. Give its host the scheduler 'fair'."
                );
            }
        }
    }

    private IEnumerable<(string Text, string Name)> BeyondTheTrace() =>
        design.Workload.Trace is { } trace
            ? Processes(trace.Outline, trace.AsTraced.In(design.Mode))
                .Concat(Hosts(trace.Outline, trace.AsTraced.In(design.Mode)))
                .Concat(Delays(trace.Outline))
            : [];

    private bool IsTimedAs(Design traced) =>
        _present.TrueForAll(index =>
            design.HostNameOf(index) == traced.HostNameOf(index) && design.SettingsOf(index) == traced.SettingsOf(index)
        )
        && Enumerable.Range(0, design.Workload.Endpoints.Count).All(endpoint => design.DelayFactorOf(endpoint) == 1)
        && Values(design.Platform).SequenceEqual(Values(traced.Platform));

    private static IEnumerable<object> Values(Platform platform) =>
        platform
            .HostSpecs.Select(host =>
                (object)(host.DescribeCores(), host.Scheduler, host.LocalDelay, host.ContextSwitch)
            )
            .Concat(platform.SwitchSpecs.Select(spec => (object)(spec.Delay, spec.Bandwidth, spec.Model)));

    private IEnumerable<(string, string)> Processes(ModelOutline outline, Design traced)
    {
        var duration = outline.Modes[design.ModeIndex].Duration;
        foreach (
            var entry in outline.Mappings.Where(entry =>
                entry.Mode == design.Mode.Name && entry.Unexplained > NotableShare * duration
            )
        )
        {
            yield return (
                "the model lacks waits of {0} that took over a tenth of the trace. See 'compdse validate', and add trace points for them.",
                entry.Process
            );
        }

        if (IsTimedAs(traced))
            yield break;

        foreach (var index in _present.Where(index => outline.Processes[index].TakesAsTheyCome))
        {
            // Nothing depends on the order of a process that only consumes.
            if (!design.IsRelaxed(index))
            {
                yield return (
                    "{0} took messages as they came, but this design replays their traced order, which may add waits. Try the order 'relaxed'.",
                    outline.Processes[index].Name
                );
            }
            else if (Array.Exists(design.Events.ByProcess[index]!, e => e.Kind == EventKind.Write))
            {
                yield return (
                    "{0} took messages as they came, and what depends on each was inferred. Compare with the order 'traced'.",
                    outline.Processes[index].Name
                );
            }
        }
    }

    private IEnumerable<(string, string)> Hosts(ModelOutline outline, Design traced)
    {
        foreach (var index in _present)
        {
            var host = HostOf(index);
            var origin = outline.Hosts.Find(entry => entry.Name == traced.HostNameOf(index))!;
            var original = outline.Hosts.Find(entry => entry.Name == host.Name);
            if (
                host is { Scheduler.Kind: SchedulerKind.Fair, Cores.Length: > 1 }
                && original is { CoreHertz.Length: 1 }
                && (host.Scheduler.Spec.Packing, host.Scheduler.Spec.PullsWhenIdle)
                    == (SchedulerSpec.Fair.Packing, SchedulerSpec.Fair.PullsWhenIdle)
            )
            {
                yield return (
                    "{0} was traced on one core, so how its kernel balances several is assumed. Try 'pack' and 'pull', or trace it on two.",
                    host.Name
                );
            }

            if (
                (host.Name != origin.Name || host.Clock.Absolute is not null)
                && new[] { origin, original }.FirstOrDefault(entry => entry?.IsFrequencyAssumed == true) is { } unknown
            )
            {
                yield return (
                    "the frequency of {0} was assumed, and this design depends on it. Set it in host.json and derive again.",
                    unknown.Name
                );
            }
        }
    }

    private IEnumerable<(string, string)> Delays(ModelOutline outline)
    {
        const string Text = "no traced message showed the delay of {0}, so it counts as zero. Set it if you know it.";
        var platform = design.Platform;
        var script = Script.Of(design);
        var used = design.Workload.Wiring.Where(
            (ends, channel) =>
                ends.Source >= 0 && _present.BinarySearch(ends.Target) >= 0 && script.MessagesOn(channel) > 0
        );
        foreach (
            var (from, to, via) in used.Select(ends => (HostOf(ends.Source).Name, HostOf(ends.Target).Name, ends.Via))
                .Distinct()
        )
        {
            if (
                from == to
                && platform.Host(from).Spec.LocalDelay == Duration.Zero
                && outline.Hosts.Exists(entry => entry.Name == from && entry.LocalDelay is null)
            )
            {
                yield return (Text, from);
            }

            var route =
                from == to
                    ? []
                    : platform.Topology.Route(platform.Topology.HostIndex(from), platform.Topology.HostIndex(to), via)
                        ?? [];
            foreach (var spec in route.Select(hop => platform.SwitchSpecs[hop.Switch]))
            {
                if (
                    spec is { Delay.TotalPicoseconds: 0, Bandwidth: null }
                    && outline.Switches.Exists(entry => entry.Name == spec.Name && entry.Delay is null)
                )
                {
                    yield return (Text, spec.Name);
                }
            }
        }
    }

    private sealed record IdleSetting(Process Process, SchedulerKind Needs, string Text)
    {
        public bool IsUsedIn(Design design) =>
            design.Workload.Processes.Contains(Process) && design.HostOf(Process)?.Spec.Scheduler.Kind == Needs;
    }
}
