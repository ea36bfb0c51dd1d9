namespace CompDse;

// What a design says of tasks, topics and bounded channels.
public sealed partial class Design
{
    /// <summary>
    /// The simulated time for which a workload with tasks runs. The run goes on beyond it until every replayed process
    /// has ended. A traced model needs none: it runs until its replayed processes end, or for the traced time.
    /// </summary>
    public static Parameter<Duration> RunDuration { get; } =
        new("duration", (design, time) => design.WithRunDuration(time));

    /// <summary>
    /// The rate of the environment's input as a share of that in the workload. At 200%, the inputs of topics, the
    /// releases of sporadic tasks, and the messages of endpoints that answer no write all come twice as often.
    /// </summary>
    public static Parameter<Ratio> InputRate { get; } =
        new("input rate", (design, share) => design.WithInputRate(share));

    internal TimingSettings Timing => _state.Timing;

    /// <summary>
    /// The tasks of the design's mode, with the queues through which they and the processes communicate.
    /// </summary>
    internal TaskGraph TaskGraph => Workload.TaskGraphOf(ModeIndex);

    /// <summary>Whether the design's behaviour goes beyond the replay of events over channels without limits.</summary>
    internal bool HasTasksOrLimits =>
        !Workload.TaskSet.IsEmpty || !Timing.ChannelCapacities.IsEmpty || Timing.InputRate != 1;

    /// <summary>Whether a run needs the rules for jobs and queues, for its behaviour or for its measures.</summary>
    internal bool RunsAsJobs => HasTasksOrLimits || !Timing.Chains.IsEmpty || !Timing.Tracked.IsEmpty;

    /// <summary>Whether any run of the design, in any mode, depends on the seed.</summary>
    internal bool HasRandomDraws => !Workload.TaskSet.IsEmpty && FindRandomDraws();

    /// <summary>The chains that runs follow: those of the workload, and then those that measures name.</summary>
    internal IEnumerable<ChainSpec> Chains => Workload.TaskSet.Chains.Concat(Timing.Chains);

    /// <summary>
    /// This design with a further task, such as an interrupt handler beside the processes of a traced model. The
    /// task's process is mapped to <paramref name="on"/>, if that is given.
    /// </summary>
    public Design Add(RealTimeTask task, Host? on = null)
    {
        RequireWorkload();
        var extended = MovedTo(WorkloadExtension.Of(Workload, task.Spec));
        if (on is not null)
            extended = extended.Map(task, on);
        return task.Spec.Priority is { } priority ? extended.With(task.Priority, priority) : extended;
    }

    /// <summary>
    /// A task's settings with this design's parameters, and with its input rate if the task is sporadic.
    /// </summary>
    internal TaskSettings SettingsOf(TaskSpec task)
    {
        var settings = Timing.Tasks.TryGetValue(task.Name, out var set) ? set.ApplyTo(task.Settings) : task.Settings;
        if (task.Release != ReleaseKind.Sporadic || settings.Period == 0)
            return settings;

        // A faster input leaves the deadline as it was.
        return settings with
        {
            GivenDeadline = settings.Deadline,
            Period = Math.Max(1, InputTime(settings.Period)),
        };
    }

    /// <summary>Scales a time between two inputs by the design's input rate.</summary>
    internal long InputTime(long picoseconds) => Picoseconds.Scale(picoseconds, 1 / Timing.InputRate);

    /// <summary>The limit of each reader's queue of a topic of <see cref="TaskGraph"/>.</summary>
    internal QueueLimit QueueOf(TopicNode topic)
    {
        if (topic.Spec is { } spec)
            return Timing.TopicQueues.TryGetValue(spec.Name, out var queue) ? queue : spec.Queue;

        var isBounded = Timing.ChannelCapacities.TryGetValue(topic.Index, out var capacity);
        return isBounded ? new(capacity, WhenFull.Block) : QueueLimit.None;
    }

    internal int WorkersOf(int process) =>
        Timing.Workers.TryGetValue(Workload.Processes[process].Name, out var count) ? count : 1;

    /// <summary>This design with runs that keep track of what a measure needs. That changes no other result.</summary>
    internal Design Tracking(Probe probe)
    {
        var design = this;
        if (probe.Chain is { } chain && !Workload.TaskSet.Chains.Contains(chain) && !Timing.Chains.Contains(chain))
            design = design.With(Timing with { Chains = Timing.Chains.Add(chain) });
        if (probe.MustBeTracked && !IsTracking(probe))
            design = design.With(design.Timing with { Tracked = Timing.Tracked.Add(probe) });
        return design;
    }

    internal Design ChangeTask(string name, Func<TaskOverrides, TaskOverrides> change)
    {
        var versions = Workload.TaskSet.VersionsOf(name);
        var overrides = change(Timing.Tasks.GetValueOrDefault(name, TaskOverrides.None));
        foreach (var task in versions)
            TaskRules.Check(task, overrides.ApplyTo(task.Settings));

        var changes = overrides.WithoutRepeats(versions);
        var tasks = changes == TaskOverrides.None ? Timing.Tasks.Remove(name) : Timing.Tasks.SetItem(name, changes);
        return With(Timing with { Tasks = tasks });
    }

    internal Design ChangeTopic(string name, Func<QueueLimit, QueueLimit> change)
    {
        var topic = Workload.TaskSet.Topics[Workload.TaskSet.IndexOfTopic(name)];
        if (topic.IsLastValue)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{name}' keeps its last value, so it has no queue to change. Declare it with Topic.Queue."
            );
        }

        var queue = change(Timing.TopicQueues.GetValueOrDefault(name, topic.Queue));
        return With(Timing with { TopicQueues = Timing.TopicQueues.SetItem(name, queue) });
    }

    internal Design WithCapacity(Channel channel, int messages)
    {
        var index = Workload.IndexOf(channel);
        if (channel.Source is Endpoint || channel.Target is Endpoint)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{channel}' has no queue, as one of its ends is the environment. Limit a channel between processes."
            );
        }

        var capacity = QueueLimit.CheckedCapacity(messages, channel.ToString());
        return With(Timing with { ChannelCapacities = Timing.ChannelCapacities.SetItem(index, capacity) });
    }

    internal Design WithWorkers(Process process, int count)
    {
        // The lookup throws for a process that the workload does not have.
        Workload.IndexOf(process);
        RequireRange(process.Workers, count, least: 1, Limits.WorkersInAPool);
        if (!Workload.TaskSet.Tasks.Any(task => task.Process == process.Name && task.Release != ReleaseKind.Timer))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"'{process}' replays one sequence of events, which workers cannot share. Give workers to a process of tasks."
            );
        }

        var workers = count == 1 ? Timing.Workers.Remove(process.Name) : Timing.Workers.SetItem(process.Name, count);
        return With(Timing with { Workers = workers });
    }

    /// <summary>
    /// This design for a workload that has the same modes, endpoints and channels, but more or fewer processes.
    /// </summary>
    internal Design MovedTo(Workload workload)
    {
        if (workload == Workload)
            return this;

        var indexByProcess = Workload.Processes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var moved = new Design(workload, Platform)._state;
        var mappings = moved.Mappings.ToBuilder();
        var settings = moved.Processes.ToBuilder();
        var relaxed = RelaxedProcesses.None;
        foreach (var (index, process) in workload.Processes.Index())
        {
            if (!indexByProcess.TryGetValue(process, out var oldIndex))
                continue;

            for (var mode = 0; mode < mappings.Count; mode++)
                mappings[mode] = mappings[mode].SetItem(index, HostNameIn(mode, oldIndex));
            settings[index] = SettingsOf(oldIndex);
            if (Relaxed.Indices.Contains(oldIndex))
                relaxed = relaxed.With(index, ReadOrder.Relaxed);
        }

        return new(
            _state with
            {
                Workload = workload,
                Mappings = mappings.ToImmutable(),
                Processes = settings.ToImmutable(),
                Relaxed = relaxed,
            }
        );
    }

    private Design With(TimingSettings timing)
    {
        RequireWorkload();
        return new(_state with { Timing = timing });
    }

    private bool IsTracking(Probe probe)
    {
        foreach (var tracked in Timing.Tracked)
        {
            if (tracked.IsOfSameSeriesAs(probe) && tracked.Statistic == probe.Statistic)
                return true;
        }

        return false;
    }

    private bool FindRandomDraws()
    {
        var hasRandomInput = Workload.TaskSet.Topics.Any(topic => topic.InputInterval is { IsRandom: true });
        return hasRandomInput || Workload.TaskSet.Tasks.Any(IsRandom);

        bool IsRandom(TaskSpec task) =>
            SettingsOf(task).Jitter > 0
            || task.ExtraGap is { IsRandom: true }
            || task.Body.Exists(next => next.IsRandom);
    }

    private Design WithRunDuration(Duration time)
    {
        if (time <= Duration.Zero)
            throw new CompDseException(ErrorCode.InvalidValue, $"a run cannot last {time}. Give a time above zero.");

        return With(Timing with { RunDuration = time.TotalPicoseconds });
    }

    private Design WithInputRate(Ratio share)
    {
        var factor = share.AsFactor("the input rate");
        if (!double.IsFinite(1 / factor))
            throw new CompDseException(ErrorCode.InvalidValue, $"the input rate cannot be {share}. Give more than 0%.");

        return With(Timing with { InputRate = factor });
    }
}
