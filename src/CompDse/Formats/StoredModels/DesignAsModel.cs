namespace CompDse;

/// <summary>
/// Turns a design into a model that can be saved, with the design's parameters as the declared values. The seed and the
/// number of replications are no part of a model, and the length of a run becomes the duration of each mode.
/// </summary>
internal static class DesignAsModel
{
    /// <exception cref="CompDseException">The design has a setting that a stored model cannot hold.</exception>
    public static Model Of(Design design)
    {
        design.RequireWorkload();
        CheckCanBeStored(design);

        var workload = design.Workload;
        var outline = new ModelOutline();
        outline.Unmodelled.AddRange(workload.Unmodelled);
        AddPlatform(outline, design.Platform);
        outline.Processes.AddRange(workload.Processes.Select((_, process) => ProcessOf(design, process)));
        outline.Endpoints.AddRange(workload.Endpoints.Select(endpoint => endpoint.Name));
        outline.Channels.AddRange(workload.Channels.Select((_, channel) => ChannelOf(design, channel)));
        foreach (var (index, mode) in workload.Modes.Index())
        {
            outline.Modes.Add(new(mode.Name, design.Timing.RunDuration ?? workload.TracedDuration(index) ?? 0));
            outline.Mappings.AddRange(MappingsOf(design, index));
        }

        // Both workloads have the same names in the same order, so the events keep their indices.
        return new Model(
            outline,
            events: (_, mode) => workload.EventsOf(workload.IndexOf(mode)),
            times: (_, _) => null,
            TaskSetOf(design)
        );
    }

    private static void CheckCanBeStored(Design design)
    {
        var workload = design.Workload;
        if (design.Timing.InputRate != 1)
            throw CannotStore("an input rate");
        if (Enumerable.Range(0, workload.Processes.Count).Any(process => design.SettingsOf(process).Work != 1))
            throw CannotStore("a share of a process's work");
        if (Enumerable.Range(0, workload.Endpoints.Count).Any(endpoint => design.DelayFactorOf(endpoint) != 1))
            throw CannotStore("a share of an endpoint's delays");
        if (design.Platform.SwitchSpecs.Any(spec => spec.Model != default))
            throw CannotStore("the delay model of a switch");
    }

    private static CompDseException CannotStore(string setting) =>
        new(ErrorCode.InvalidValue, $"a stored model cannot hold {setting}. Set it on the model after loading it.");

    private static void AddPlatform(ModelOutline outline, Platform platform)
    {
        foreach (var spec in platform.SwitchSpecs)
            outline.Switches.Add(new(spec.Name, spec.Delay.TotalPicoseconds, spec.Bandwidth?.BitsPerSecond));
        outline.Hosts.AddRange(platform.HostSpecs.Select(HostOf));
        foreach (var link in platform.Topology.Links)
            outline.Links.Add(new(link.Host, link.Switch));
        foreach (var trunk in platform.Topology.Trunks)
            outline.Trunks.Add(new(trunk.A, trunk.B, trunk.Delay.TotalPicoseconds));
    }

    private static HostEntry HostOf(HostSpec host)
    {
        long[] coreHertz = [.. host.Cores.Select(frequency => frequency.Hertz)];
        return new(host.Name, coreHertz, host.Scheduler.Spec, host.LocalDelay.TotalPicoseconds, [.. host.Addresses])
        {
            CoreKinds = host.Described.Kinds.IsEmpty ? [] : [.. coreHertz.Select((_, core) => host.KindOf(core))],
            Accelerators = [.. host.Accelerators.Select(unit => new ProcessorEntry(unit.Frequency.Hertz, unit.Kind))],
            ContextSwitch = host.ContextSwitch.TotalPicoseconds,
        };
    }

    private static ProcessEntry ProcessOf(Design design, int process)
    {
        var settings = design.SettingsOf(process);
        return new(design.Workload.Processes[process].Name)
        {
            Priority = settings.Priority,
            Nice = settings.Nice,
            Affinity = settings.Affinity.Mask,
            Workers = design.WorkersOf(process),
            Group = design.Workload.Groups.NameOfGroupOf(process),
            IsRelaxed = design.Relaxed.Indices.Contains(process),
        };
    }

    private static ChannelEntry ChannelOf(Design design, int index)
    {
        var channel = design.Workload.Channels[index];
        return new(channel.Source.Name, channel.Target.Name, design.Workload.Wiring[index].Via)
        {
            Capacity = design.Timing.ChannelCapacities.TryGetValue(index, out var capacity) ? capacity : null,
        };
    }

    private static IEnumerable<MappingEntry> MappingsOf(Design design, int modeIndex)
    {
        var workload = design.Workload;
        var mode = workload.Modes[modeIndex];
        var runsTasks = workload.RunsTasksIn(mode);
        foreach (var (index, events) in workload.EventsOf(modeIndex).ByProcess.Index())
        {
            if (events is null)
                continue;

            // A process of tasks may stay without a host, but the totals of a replayed process are in its mapping.
            var process = workload.Processes[index].Name;
            if (design.HostNameIn(modeIndex, index) is { } host)
                yield return new(mode.Name, process, host, events.Length, events.Sum(next => next.Cycles));
            else if (!runsTasks[index])
                throw CannotStore($"the replayed process '{process}' without a host");
        }
    }

    private static TaskSet TaskSetOf(Design design)
    {
        var set = design.Workload.TaskSet;
        var topics = set.Topics.Select(topic =>
            topic with
            {
                Queue = design.Timing.TopicQueues.GetValueOrDefault(topic.Name, topic.Queue),
            }
        );
        return new TaskSet(set.Tasks.Select(AsDeclared), topics, design.Chains);

        // The tasks only name their topics, since the descriptions that they had may be out of date.
        TaskSpec AsDeclared(TaskSpec task) =>
            task with
            {
                Settings = design.Timing.Tasks.GetValueOrDefault(task.Name, TaskOverrides.None).ApplyTo(task.Settings),
                Priority = null,
                Triggers = [.. task.Triggers.Select(topic => new TopicSpec(topic.Name))],
                Body = task.Body.ConvertAll(next =>
                    next.Topic is null ? next : next with { Topic = new(next.Topic.Name) }
                ),
            };
    }
}
