using System.Globalization;

namespace CompDse.Generator;

/// <summary>What an editor shows of each generated name.</summary>
internal sealed class ModelFacts(ModelOutline outline)
{
    private readonly ILookup<string, MappingEntry> _byProcess = outline.Mappings.ToLookup(entry => entry.Process);
    private readonly ILookup<string, MappingEntry> _byHost = outline.Mappings.ToLookup(entry => entry.Host);
    private readonly ILookup<string, string> _partners = outline
        .Channels.SelectMany(channel =>
            new[] { (Peer: channel.Source, Partner: channel.Target), (Peer: channel.Target, Partner: channel.Source) }
        )
        .Distinct()
        .ToLookup(pair => pair.Peer, pair => pair.Partner);

    public string Headline =>
        $"{Count(outline.Hosts.Count, "host")}, {Work(outline.Mappings)}, in {Count(outline.Modes.Count, "mode")}";

    public static string Of(SwitchEntry entry) =>
        $"The switch '{entry.Name}', with a delay of {Time(entry.Delay ?? 0)}.";

    public string Of(HostEntry host)
    {
        var cores = host
            .CoreHertz.GroupBy(hertz => hertz)
            .Select(group => $"{group.Count()} x {UnitScale.Frequency.Format(group.Key, " ")}");
        return $"The host '{host.Name}': {string.Join(", ", cores)}, {host.Scheduler.Format(whole: false)}."
            + string.Concat(
                _byHost[host.Name].GroupBy(entry => entry.Mode).Select(mode => $" In '{mode.Key}': {Work([.. mode])}.")
            );
    }

    public string Of(ChannelEntry channel) => $"The channel from {Placed(channel.Source)} to {Placed(channel.Target)}.";

    public string Of(ModeEntry mode) =>
        $"The mode '{mode.Name}', traced for {Time(mode.Duration)}: {Work(outline.Mappings.FindAll(entry => entry.Mode == mode.Name))}.";

    public string OfProcess(string process) =>
        $"The process '{process}'."
        + string.Concat(
            _byProcess[process]
                .Select(part =>
                    $" In '{part.Mode}': {Count(part.Events, "event")} and {Count(part.Cycles, "cycle")} on '{part.Host}'."
                )
        );

    public string OfEndpoint(string endpoint) =>
        $"The untraced endpoint '{endpoint}'."
        + _partners[endpoint].ToList() switch
        {
            [] => "",
            [var only] => $" It talks to '{only}'.",
            var several => $" It talks to {Count(several.Count, "process", "processes")}.",
        };

    private static string Time(long picoseconds) => UnitScale.Time.Format(picoseconds, " ");

    private static string Count(decimal count, string one, string? many = null) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {(count == 1 ? one : many ?? one + "s")}";

    private static string Work(List<MappingEntry> parts) =>
        $"{Count(parts.Select(part => part.Process).Distinct().Count(), "process", "processes")} with "
        + $"{Count(parts.Sum(part => (decimal)part.Events), "event")} and {Count(parts.Sum(part => (decimal)part.Cycles), "cycle")}";

    private string Placed(string peer) =>
        _byProcess[peer].Select(part => part.Host).Distinct().ToList() is [var host]
            ? $"'{peer}' on '{host}'"
            : $"'{peer}'";
}
