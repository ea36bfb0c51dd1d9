using static CompDse.Generator.SummaryWording;

namespace CompDse.Generator;

/// <summary>The summaries that an editor shows for the typed names of a model.</summary>
internal sealed class ModelSummaries(ModelOutline outline)
{
    private readonly ILookup<string, MappingEntry> _mappingsByProcess = outline.Mappings.ToLookup(mapping =>
        mapping.Process
    );
    private readonly ILookup<string, TaskEntry> _tasksByProcess = outline.Tasks.ToLookup(task => task.Process);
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
        var groups = host.Cores.Concat(host.Accelerators).GroupBy(core => core);
        var cores = groups.Select(group =>
            $"{group.Count()} x {UnitScale.Frequency.Format(group.Key.Hertz, " ")} {group.Key.Kind}".TrimEnd()
        );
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
        var hasNoTrace = mode.Duration == 0 && outline.StoredVersion > 1;
        var length = hasNoTrace ? "" : $", traced for {Time(mode.Duration)}";
        return $"The mode '{mode.Name}'{length}: {DescribeWork(mappings)}.";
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

    private string DescribeMapping(MappingEntry mapping) =>
        $" In '{mapping.Mode}': {DescribeLoad([mapping])} on '{mapping.Host}'.";

    private string DescribeWork(List<MappingEntry> mappings)
    {
        var processes = mappings.Select(mapping => mapping.Process).Distinct().Count();
        return $"{Count(processes, "process", "processes")} with {DescribeLoad(mappings)}";
    }

    /// <summary>Counts the tasks of some mappings if they have any, and the events that they replay.</summary>
    private string DescribeLoad(List<MappingEntry> mappings)
    {
        var events = mappings.Sum(mapping => (decimal)mapping.Events);
        var cycles = mappings.Sum(mapping => (decimal)mapping.Cycles);
        var replayed = $"{Count(events, "event")} and {Count(cycles, "cycle")}";

        var tasks = mappings.SelectMany(mapping =>
            _tasksByProcess[mapping.Process].Where(task => task.IsIn(mapping.Mode))
        );
        var taskCount = tasks.Select(task => task.Name).Distinct().Count();
        if (taskCount == 0)
            return replayed;

        return events == 0 ? Count(taskCount, "task") : $"{Count(taskCount, "task")}, {replayed}";
    }

    /// <summary>Names a process or an endpoint, with its host if that is the same in every mode.</summary>
    private string DescribePeer(string peer)
    {
        var hosts = _mappingsByProcess[peer].Select(mapping => mapping.Host).Distinct().ToList();
        return hosts.Count == 1 ? $"'{peer}' on '{hosts[0]}'" : $"'{peer}'";
    }
}
