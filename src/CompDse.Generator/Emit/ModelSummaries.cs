using static CompDse.Generator.SummaryWording;

namespace CompDse.Generator;

/// <summary>The summaries that an editor shows for the typed names of a model.</summary>
internal sealed class ModelSummaries(ModelOutline outline)
{
    private readonly ILookup<string, MappingEntry> _mappingsByProcess = outline.Mappings.ToLookup(mapping =>
        mapping.Process
    );
    private readonly ILookup<string, MappingEntry> _mappingsByHost = outline.Mappings.ToLookup(mapping => mapping.Host);
    private readonly ILookup<string, ChannelEntry> _channelsBySource = outline.Channels.ToLookup(channel =>
        channel.Source
    );
    private readonly ILookup<string, ChannelEntry> _channelsByTarget = outline.Channels.ToLookup(channel =>
        channel.Target
    );

    public static string OfSwitch(SwitchEntry entry) =>
        $"The switch '{entry.Name}', with a delay of {Time(entry.Delay ?? 0)}.";

    public string OfModel(string className)
    {
        var hosts = Count(outline.Hosts.Count, "host");
        var modes = Count(outline.Modes.Count, "mode");
        return $"The model {className}: {hosts}, {DescribeWork(outline.Mappings)}, in {modes}.";
    }

    public string OfHost(HostEntry host)
    {
        var coresByFrequency = host.CoreHertz.GroupBy(hertz => hertz);
        var cores = coresByFrequency.Select(group => $"{group.Count()} x {UnitScale.Frequency.Format(group.Key, " ")}");
        var hardware = $"The host '{host.Name}': {string.Join(", ", cores)}, {host.Scheduler.Format(whole: false)}.";

        var mappingsByMode = _mappingsByHost[host.Name].GroupBy(mapping => mapping.Mode);
        var workInEachMode = mappingsByMode.Select(mode => $" In '{mode.Key}': {DescribeWork([.. mode])}.");
        return hardware + string.Concat(workInEachMode);
    }

    public string OfChannel(ChannelEntry channel) =>
        $"The channel from {DescribePeer(channel.Source)} to {DescribePeer(channel.Target)}.";

    public string OfMode(ModeEntry mode)
    {
        var mappings = outline.Mappings.FindAll(mapping => mapping.Mode == mode.Name);
        return $"The mode '{mode.Name}', traced for {Time(mode.Duration)}: {DescribeWork(mappings)}.";
    }

    public string OfProcess(ProcessEntry process)
    {
        var workInEachMode = _mappingsByProcess[process.Name].Select(DescribeMapping);
        return $"The process '{process.Name}'." + string.Concat(workInEachMode);
    }

    public string OfEndpoint(string endpoint)
    {
        var receivers = _channelsBySource[endpoint].Select(channel => channel.Target);
        var senders = _channelsByTarget[endpoint].Select(channel => channel.Source);
        var partners = receivers.Union(senders).ToList();

        var summary = $"The untraced endpoint '{endpoint}'.";
        return partners.Count switch
        {
            0 => summary,
            1 => $"{summary} It talks to '{partners[0]}'.",
            _ => $"{summary} It talks to {Count(partners.Count, "process", "processes")}.",
        };
    }

    private static string DescribeMapping(MappingEntry mapping)
    {
        var events = Count(mapping.Events, "event");
        var cycles = Count(mapping.Cycles, "cycle");
        return $" In '{mapping.Mode}': {events} and {cycles} on '{mapping.Host}'.";
    }

    private static string DescribeWork(List<MappingEntry> mappings)
    {
        var processes = mappings.Select(mapping => mapping.Process).Distinct().Count();
        var events = mappings.Sum(mapping => (decimal)mapping.Events);
        var cycles = mappings.Sum(mapping => (decimal)mapping.Cycles);
        return $"{Count(processes, "process", "processes")} with {Count(events, "event")} and {Count(cycles, "cycle")}";
    }

    /// <summary>Names a process or an endpoint, with its host if that is the same in every mode.</summary>
    private string DescribePeer(string peer)
    {
        var hosts = _mappingsByProcess[peer].Select(mapping => mapping.Host).Distinct().ToList();
        return hosts.Count == 1 ? $"'{peer}' on '{hosts[0]}'" : $"'{peer}'";
    }
}
