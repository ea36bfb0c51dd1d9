using static CompDse.StatementText;

namespace CompDse;

/// <summary>
/// Writes a model's outline in the form that <see cref="OutlineReader"/> reads. It uses the oldest version of the
/// format that can hold the model, so that older releases read all the models that they can run.
/// </summary>
internal sealed class OutlineWriter(ModelOutline outline, TaskSet tasks, SamplerWriter samplers)
{
    private readonly bool _needsVersion2 = NeedsVersion2(outline, tasks);
    private readonly List<string> _lines = [];

    private readonly ILookup<string, TaskSpec> _tasksByProcess = tasks
        .Tasks.Where(task => task.Release != ReleaseKind.Timer)
        .ToLookup(task => task.Process);

    public List<string> Lines()
    {
        var taskWriter = new TaskSetWriter(samplers);
        var kindsOfHosts = outline
            .Hosts.SelectMany(host => host.Cores.Concat(host.Accelerators))
            .Select(core => core.Kind);

        _lines.Add($"{ModelOutline.Magic} {(_needsVersion2 ? 2 : 1)}");
        AddSection(outline.Unmodelled.Select(entry => Line("unmodelled", [entry.Text])));
        AddSection(outline.Switches.Select(SwitchLine));
        AddSection(outline.Hosts.Select(HostLine));
        AddSection(TaskSetWriter.KindsIn(tasks).Except(kindsOfHosts).Select(kind => Line("kind", [kind])));
        AddSection(outline.Links.Select(link => Line("link", [link.Host, link.Switch])));
        AddSection(outline.Trunks.Select(trunk => Line("trunk", [trunk.A, trunk.B], ("delay", Time(trunk.Delay)))));
        AddSection(outline.Processes.Select(ProcessLine));
        AddSection(outline.Endpoints.Select(name => Line("endpoint", [name])));
        AddSection(outline.Channels.Select(ChannelLine));
        AddSection(tasks.Topics.Select(taskWriter.TopicLine));
        AddSection(outline.Modes.Select(ModeLine));
        AddSection(outline.Mappings.Select(MappingLine));
        foreach (var task in tasks.Tasks)
            AddSection(taskWriter.TaskLines(task));
        AddSection(tasks.Chains.Select(TaskSetWriter.ChainLine));
        AddSection(ObservedWriter.Lines(outline));
        AddSection(["end"]);
        return _lines;
    }

    private static bool NeedsVersion2(ModelOutline outline, TaskSet tasks)
    {
        return !tasks.IsEmpty
            || outline.Modes.Exists(mode => mode.OtherRuns.Length > 0)
            || outline.Unmodelled.Count > 0
            || outline.Hosts.Exists(IsNewHost)
            || outline.Processes.Exists(process => process.Affinity != 0 || process.Group is not null)
            || outline.Processes.Exists(process => process.MayShareUnseen)
            || outline.Channels.Exists(channel => channel.Capacity is not null);

        static bool IsNewHost(HostEntry host) =>
            host.CoreKinds.Length > 0
            || host.Accelerators.Length > 0
            || host.ContextSwitch > 0
            || host.Scheduler.HasNewerSettings
            || host.Scheduler.Kind == SchedulerKind.EarliestDeadline;
    }

    private static string SwitchLine(SwitchEntry entry)
    {
        var bandwidth = entry.BitsPerSecond is { } rate ? UnitScale.Rate.Format(rate) : null;
        return Line("switch", [entry.Name], ("delay", Time(entry.Delay)), ("bandwidth", bandwidth));
    }

    private static string HostLine(HostEntry host) =>
        Line(
            "host",
            [host.Name],
            ("cores", ProcessorList.Format([.. host.Cores.OrderByDescending(core => core.Hertz)])),
            ("accelerators", host.Accelerators.Length > 0 ? ProcessorList.Format(host.Accelerators) : null),
            ("frequency", host.IsFrequencyAssumed ? "assumed" : null),
            ("scheduler", host.Scheduler.Format(whole: true)),
            ("context-switch", TimeUnlessZero(host.ContextSwitch)),
            ("local-delay", Time(host.LocalDelay)),
            ("addresses", host.Addresses.Length > 0 ? string.Join(',', host.Addresses) : null)
        );

    private static string ProcessLine(ProcessEntry process) =>
        Line(
            "process",
            [process.Name],
            ("priority", process.Priority == Limits.DefaultPriority ? null : Number(process.Priority)),
            ("nice", process.Nice == 0 ? null : Number(process.Nice)),
            ("affinity", process.Affinity == 0 ? null : CoreSet.OfMask(process.Affinity).ToString()),
            ("workers", process.Workers == 1 ? null : Number(process.Workers)),
            ("group", process.Group),
            ("sharing", process.MayShareUnseen ? "unseen" : null),
            ("takes", process.TakesAsTheyCome ? "as-they-come" : null),
            ("order", process.IsRelaxed ? "relaxed" : null)
        );

    private static string ChannelLine(ChannelEntry channel) =>
        Line("channel", [channel.Source, channel.Target], ("via", channel.Via), ("capacity", Number(channel.Capacity)));

    private string ModeLine(ModeEntry mode) =>
        Line(
            "mode",
            [mode.Name],
            ("duration", _needsVersion2 ? TimeUnlessZero(mode.Duration) : Time(mode.Duration)),
            (ModeReader.RunKey, mode.OtherRuns.Length > 0 ? Number(mode.Run) : null),
            (ModeReader.OtherRunsKey, mode.OtherRuns.Length > 0 ? string.Join(',', mode.OtherRuns) : null)
        );

    private string MappingLine(MappingEntry mapping)
    {
        var runsTasks = _tasksByProcess[mapping.Process].Any(task => task.IsIn(Mode.Named(mapping.Mode)));
        return Line(
            "map",
            [mapping.Mode, mapping.Process],
            ("host", mapping.Host),
            ("events", runsTasks ? null : Number(mapping.Events)),
            ("cycles", runsTasks ? null : Number(mapping.Cycles)),
            ("running", TracedTime(mapping.Running)),
            ("ready", TracedTime(mapping.Ready)),
            ("unexplained", TracedTime(mapping.Unexplained))
        );

        string? TracedTime(long picoseconds) => runsTasks ? TimeUnlessZero(picoseconds) : Time(picoseconds);
    }

    private void AddSection(IEnumerable<string> statements)
    {
        var section = statements.ToList();
        if (section.Count == 0)
            return;

        _lines.Add("");
        _lines.AddRange(section);
    }
}
