using System.Text.Json;

namespace CompDse.Cli;

/// <summary>
/// What <c>inspect</c> says about a model. It reads all events, so it also shows whether the model is whole.
/// </summary>
internal static class ModelDescription
{
    public static string Headline(Model model)
    {
        var outline = model.Outline;
        string[] counts =
        [
            Wording.Count(outline.Modes.Count, "mode"),
            .. model.OtherRuns.Count > 0 ? [Wording.Count(model.OtherRuns.Count + 1, "run")] : Array.Empty<string>(),
            Wording.Count(outline.Hosts.Count, "host"),
            Wording.Count(outline.Switches.Count, "switch", "switches"),
            Wording.Count(outline.Processes.Count, "process", "processes"),
            Wording.Count(outline.Endpoints.Count, "endpoint"),
            Wording.Count(outline.Channels.Count, "channel"),
            Wording.Count(outline.Mappings.Sum(mapping => mapping.Events), "event"),
            .. TaskDescription.Counts(model.AsTraced.Workload),
        ];
        return string.Join(", ", counts);
    }

    public static string Text(Model model)
    {
        var platform = model.AsTraced.Platform;
        List<string> paragraphs = [Headline(model) + Environment.NewLine, HostTable(platform)];
        if (!platform.SwitchSpecs.IsEmpty)
            paragraphs.Add(SwitchTable(platform));

        foreach (var mode in model.Outline.Modes)
        {
            var design = model.AsTraced.In(Mode.Named(mode.Name));
            var hasTasks = TaskDescription.TasksIn(design).Count > 0;
            var isTraced = !hasTasks || design.TaskGraph.IsReplayed.Contains(true);
            var length =
                mode.Duration == 0 && hasTasks
                    ? ""
                    : $", {(isTraced ? "traced for" : "lasting")} {new Duration(mode.Duration)}";
            paragraphs.Add($"mode {Problem.Printable(mode.Name)}{length}{Environment.NewLine}");
            paragraphs.AddRange(RunDescription.Tables(model, mode));
            paragraphs.Add(ProcessTable(model, mode));
            if (!hasTasks || model.Outline.Channels.Count > 0)
                paragraphs.Add(ChannelTable(model, mode));
            if (hasTasks)
                paragraphs.Add(TaskDescription.TaskTable(design));
            paragraphs.AddRange(ObservedDescription.Tables(model.Outline, mode.Name));
        }

        paragraphs.AddRange(TaskDescription.TopicAndChainTables(model.AsTraced.Workload.TaskSet));
        return string.Join(Environment.NewLine, paragraphs);
    }

    public static string Json(Model model) => JsonText.Document(json => Write(json, model));

    /// <summary>Writes the members of the model's JSON object.</summary>
    public static void Write(Utf8JsonWriter json, Model model)
    {
        json.WriteString("kind", "model");
        WritePlatform(json, model.AsTraced.Platform);
        json.WriteStrings("processes", model.Outline.Processes.Select(process => process.Name));
        json.WriteStrings("endpoints", model.Outline.Endpoints);
        json.WriteObjects("modes", model.Outline.Modes, mode => WriteMode(json, model, mode));
        TaskDescription.WriteTopicsAndChains(json, model.AsTraced.Workload.TaskSet);
    }

    private static string HostTable(Platform platform)
    {
        var hosts = platform.HostSpecs;
        return new TextTable()
            .Text("host", hosts.Select(host => host.Name))
            .Text("cores", hosts.Select(host => host.DescribeCores()))
            .Text("scheduler", hosts.Select(host => host.Scheduler.ToString()))
            .Durations("local delay", [.. hosts.Select(host => host.LocalDelay)])
            .Text("addresses", hosts.Select(host => string.Join(", ", host.Addresses)))
            .ToString();
    }

    private static string SwitchTable(Platform platform)
    {
        var switches = platform.SwitchSpecs;
        return new TextTable()
            .Text("switch", switches.Select(spec => spec.Name))
            .Durations("delay", [.. switches.Select(spec => spec.Delay)])
            .Text("bandwidth", switches.Select(spec => spec.Bandwidth?.ToString() ?? "unknown"))
            .Text("linked to", switches.Select(spec => ListNeighbours(platform, spec.Name)))
            .ToString();
    }

    private static string ProcessTable(Model model, ModeEntry mode)
    {
        var mappings = MappingsIn(model, mode);
        var processesByName = model.Outline.Processes.ToDictionary(process => process.Name);
        var table = new TextTable()
            .Text("process", mappings.Select(mapping => mapping.Process))
            .Text("host", mappings.Select(mapping => mapping.Host));

        // Only replayed processes have events.
        if (mappings.Any(mapping => mapping.Events > 0))
        {
            table.Counts("events", mappings.Select(mapping => mapping.Events));
            table.Counts("cycles", mappings.Select(mapping => mapping.Cycles));
        }

        return table
            .Text("notes", mappings.Select(mapping => ListUnusualSettings(processesByName[mapping.Process])))
            .ToString();
    }

    private static string ChannelTable(Model model, ModeEntry mode)
    {
        var channels = ChannelsUsedIn(model, mode);
        return new TextTable()
            .Text("channel", channels.Select(used => used.Channel.ToString()))
            .Counts("messages", channels.Select(used => used.MessageCount))
            .ToString();
    }

    private static string ListNeighbours(Platform platform, string switchName)
    {
        var hosts = platform.Topology.Links.Where(link => link.Switch == switchName).Select(link => link.Host);
        var switches = platform.Topology.TrunksOf(switchName).Select(trunk => trunk.Next);
        return string.Join(", ", hosts.Concat(switches));
    }

    private static string ListUnusualSettings(ProcessEntry process)
    {
        var settings = new List<string>();
        if (process.Priority != Limits.DefaultPriority)
            settings.Add($"priority {process.Priority}");
        if (process.Nice != 0)
            settings.Add($"nice {process.Nice}");
        if (process.Affinity != 0)
            settings.Add($"affinity {CoreSet.OfMask(process.Affinity)}");
        if (process.Workers > 1)
            settings.Add($"{process.Workers} workers");
        if (process.MayShareUnseen)
            settings.Add("may share work in memory");
        if (process.TakesAsTheyCome)
            settings.Add("takes messages as they come");
        if (process.IsRelaxed)
            settings.Add("relaxed order");
        return string.Join(", ", settings);
    }

    private static void WritePlatform(Utf8JsonWriter json, Platform platform)
    {
        json.WriteObjects("hosts", platform.HostSpecs, host =>
        {
            json.WriteString("name", host.Name);
            json.WriteObjects("cores", host.Cores, core => json.WriteNumber("frequency_hz", core.Hertz));
            json.WriteString("scheduler", host.Scheduler.ToString());
            json.WriteNumber("local_delay_s", host.LocalDelay.ExactSeconds);
            json.WriteStrings("addresses", host.Addresses);
            json.WriteStrings("switches", platform.Topology.SwitchesOf(host.Name));
        });
        json.WriteObjects("switches", platform.SwitchSpecs, spec =>
        {
            json.WriteString("name", spec.Name);
            json.WriteNumber("delay_s", spec.Delay.ExactSeconds);
            if (spec.Bandwidth is { } rate)
                json.WriteNumber("bandwidth_bps", rate.BitsPerSecond);
            json.WriteStrings("switches", platform.Topology.TrunksOf(spec.Name).Select(trunk => trunk.Next));
        });
    }

    private static void WriteMode(Utf8JsonWriter json, Model model, ModeEntry mode)
    {
        json.WriteString("name", mode.Name);
        json.WriteNumber("traced_s", new Duration(mode.Duration).ExactSeconds);
        RunDescription.Write(json, model, mode);
        json.WriteObjects("processes", MappingsIn(model, mode), mapping =>
        {
            json.WriteString("name", mapping.Process);
            json.WriteString("host", mapping.Host);
            json.WriteNumber("events", mapping.Events);
            json.WriteNumber("cycles", mapping.Cycles);
        });
        json.WriteObjects("channels", ChannelsUsedIn(model, mode), used =>
        {
            json.WriteString("source", used.Channel.Source.Name);
            json.WriteString("target", used.Channel.Target.Name);
            json.WriteNumber("messages", used.MessageCount);
        });
        TaskDescription.WriteTasks(json, model.AsTraced.In(Mode.Named(mode.Name)));
        ObservedDescription.Write(json, model.Outline, mode.Name);
    }

    private static List<MappingEntry> MappingsIn(Model model, ModeEntry mode) =>
        model.Outline.Mappings.FindAll(mapping => mapping.Mode == mode.Name);

    private static List<UsedChannel> ChannelsUsedIn(Model model, ModeEntry mode)
    {
        var script = Script.Of(model.AsTraced.In(Mode.Named(mode.Name)));
        var usedChannels = new List<UsedChannel>();
        foreach (var (index, channel) in model.AsTraced.Workload.Channels.Index())
        {
            var messageCount = script.MessagesOn(index);
            if (messageCount > 0)
                usedChannels.Add(new(channel, messageCount));
        }

        return usedChannels;
    }

    /// <summary>A channel that carries messages in a mode.</summary>
    private sealed record UsedChannel(Channel Channel, long MessageCount);
}
