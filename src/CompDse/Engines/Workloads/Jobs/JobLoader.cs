namespace CompDse;

/// <summary>
/// Checks what a design says of tasks and queues, and resets the <see cref="JobState"/> for it. It follows the
/// <see cref="DesignLoader"/>, and like that allocates only to grow a buffer or to throw.
/// </summary>
internal readonly struct JobLoader(Design design, Script script, RunState state)
{
    private readonly JobState _jobs = state.Jobs;
    private readonly TaskGraph _graph = design.TaskGraph;

    /// <summary>Makes a worker of each loaded process, and adds the further workers of pools to their hosts.</summary>
    public void LoadWorkers(ReadOnlySpan<ProcessEntity> processes)
    {
        _jobs.Graph = _graph;
        ReusedBuffer.EnsureLength(ref _jobs.FirstExtraWorker, processes.Length + 1);
        _jobs.FirstExtraWorker[0] = processes.Length;
        for (var process = 0; process < processes.Length; process++)
        {
            var extraCount = _graph.TasksByProcess[process].Length > 0 ? design.WorkersOf(process) - 1 : 0;
            _jobs.FirstExtraWorker[process + 1] = _jobs.FirstExtraWorker[process] + extraCount;
        }

        _jobs.WorkerCount = _jobs.FirstExtraWorker[processes.Length];
        ReusedBuffer.EnsureLength(ref _jobs.Workers, _jobs.WorkerCount);
        ReusedBuffer.EnsureLength(ref _jobs.Entities, _jobs.WorkerCount);
        for (var process = 0; process < processes.Length; process++)
        {
            _jobs.Workers[process] = new() { Process = process };
            _jobs.Entities[process] = processes[process] with { RunsJobs = _graph.TasksByProcess[process].Length > 0 };
            for (var extra = _jobs.FirstExtraWorker[process]; extra < _jobs.FirstExtraWorker[process + 1]; extra++)
            {
                ref var host = ref state.Hosts[processes[process].Host];
                _jobs.Workers[extra] = _jobs.Workers[process];
                _jobs.Entities[extra] = _jobs.Entities[process] with { IndexOnHost = host.ProcessCount };
                host.ProcessCount++;
            }
        }
    }

    /// <summary>Loads the rest, once the fabric has been reset and the channels have their routes.</summary>
    public void LoadTasksAndQueues(ReadOnlySpan<ChannelEntity> channels)
    {
        _jobs.Jobs.Clear();
        LoadCoreKinds();
        LoadTasks();
        _jobs.Queues.Reset(design, script);
        CheckBlockingQueues();
        LoadLinks(channels);
        _jobs.Chains.Reset(design);
        _jobs.Clocks.Reset(design);
        _jobs.Executor.Reset(design);
        _jobs.Replayer.Reset(script);
        LoadEnd();
        LoadTrackedMeasures();
    }

    private void LoadCoreKinds()
    {
        ReusedBuffer.EnsureLength(ref _jobs.KindByCore, state.CoreCount);
        foreach (ref var host in state.Hosts.AsSpan(0, state.HostCount))
        {
            for (var core = 0; core < host.CoreCount; core++)
                _jobs.KindByCore[host.FirstCore + core] = design.Platform.HostSpecs[host.Index].KindOf(core);
        }
    }

    private void LoadTasks()
    {
        ReusedBuffer.EnsureLength(ref _jobs.Tasks, _graph.Tasks.Length);
        ReusedBuffer.EnsureLength(ref _jobs.Steps, _graph.StepCount);
        foreach (var node in _graph.Tasks)
        {
            ref var host = ref state.Hosts[_jobs.Entities[node.Process].Host];
            var task = _jobs.Tasks[node.Index] ??= new();
            task.Reset(node, design.SettingsOf(node.Spec), DrawsOf(node.ReleaseDrawId));
            task.NextDue = Picoseconds.AddOrNever(task.Settings.Offset, host.TimerLatency);

            var affinity = design.SettingsOf(node.Process).Affinity;
            for (var index = 0; index < node.Steps.Length; index++)
            {
                var step = node.Steps[index];
                var processors = StepPlacement.OfStep(node, step, design.Platform.HostSpecs[host.Index], affinity);
                _jobs.Steps[node.FirstStep + index] = new(new(processors), DrawsOf(step.DrawId), step.FixedCycles);
                host.HasAffinities |= processors != 0;
            }
        }
    }

    private DrawStream DrawsOf(ulong id) => DrawStream.Of(design.RandomSeed, state.Replication, id);

    /// <summary>Throws if a writer that cannot wait has a queue that would make it wait.</summary>
    private void CheckBlockingQueues()
    {
        foreach (var topic in _graph.Topics)
        {
            if (topic.Spec is null || !design.QueueOf(topic).Blocks)
                continue;

            if (topic.HasInput)
                throw CannotWait("the environment", topic);
            foreach (var outlet in topic.Outlets)
            {
                var writer = _graph.Outlets[outlet].Writer;
                if (
                    _graph.IsTask(writer)
                    && _jobs.Tasks[writer].Settings.Communication == Communication.LogicalExecutionTime
                )
                    throw CannotWait($"the logical execution time of '{_graph.NameOf(writer)}'", topic);
            }
        }
    }

    private static CompDseException CannotWait(string writer, TopicNode topic) =>
        new(
            ErrorCode.InvalidValue,
            $"'{topic.Name}' blocks its writers when it is full, but {writer} cannot wait. "
                + "Let the topic drop the oldest or the newest message."
        );

    private void LoadLinks(ReadOnlySpan<ChannelEntity> channels)
    {
        for (var link = 0; link < channels.Length; link++)
            _jobs.Queues.SetRoute(link, channels[link].FirstHop);
        for (var link = channels.Length; link < _graph.Links.Length; link++)
            _jobs.Queues.SetRoute(link, AddRoute(link));
    }

    private Hop AddRoute(int link)
    {
        var source = _graph.Links[link].SourceProcess;
        var inbox = _graph.Inboxes[_graph.Links[link].Inbox];
        if (source == inbox.Process)
            return Hop.Constant(0);

        var sourceHost = _jobs.Entities[source].Host;
        var targetHost = _jobs.Entities[inbox.Process].Host;
        return HostRoutes.Add(design.Platform, state.Fabric, link, sourceHost, targetHost, via: null)
            ?? throw HostRoutes.Missing(
                $"topic '{_graph.Topics[inbox.Topic].Name}'",
                design.Platform,
                sourceHost,
                targetHost
            );
    }

    private void LoadEnd()
    {
        _jobs.End = Moment.Never;
        if (_graph.EndlessCause is null)
            return;

        var given = design.Timing.RunDuration;
        var duration = design.GivenOrTracedDuration ?? throw JobProblems.NoDuration(_graph);
        var hasReplays = _jobs.Replayer.Unfinished > 0;
        _jobs.LeastDuration = hasReplays ? given ?? 0 : duration;

        // The last replayed process to end moves the end forward from this limit.
        var limit = hasReplays ? Picoseconds.Scale(duration, Limits.DurationsForReplays) : duration;
        _jobs.End = JobEvent.BeforeLateEventsAt(Math.Min(limit, Picoseconds.Never - 1));
    }

    private void LoadTrackedMeasures()
    {
        foreach (var probe in design.Timing.Tracked)
        {
            // A measure may be for another mode, and is refused elsewhere if this mode should have it.
            if (probe.Kind is MeasureKind.Backlog or MeasureKind.BacklogBytes)
                TrackBacklog(probe);
            else if (JobMeasurement.SeriesOf(probe, _jobs) is { } series)
                series.TrackLimit(probe.Statistic.Limit);
        }
    }

    private void TrackBacklog(Probe probe)
    {
        foreach (var index in JobMeasurement.TopicOf(probe, _graph).Inboxes)
        {
            var inbox = _jobs.Queues.InboxAt(index);
            inbox.RecordBacklog();
            if (probe.Statistic.Kind == StatisticKind.CountAbove)
                JobMeasurement.BacklogOf(probe, inbox).TrackLimit(probe.Statistic.Limit);
        }
    }
}
