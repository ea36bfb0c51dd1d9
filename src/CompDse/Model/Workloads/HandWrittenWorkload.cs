namespace CompDse;

/// <summary>Joins behaviours and tasks into a workload: finds the channels and numbers the timers.</summary>
internal static class HandWrittenWorkload
{
    public static Workload Assemble(List<Behaviour> behaviours, List<TaskSpec> tasks)
    {
        if (behaviours.Count == 0 && tasks.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                "the workload has no process. Pass at least one behaviour or task."
            );
        }

        CheckBehaviours(behaviours);

        var processNames = behaviours.Select(behaviour => behaviour.Process.Name).ToHashSet();
        var channels = FindChannels(behaviours);
        var peers = channels.SelectMany(channel => new[] { channel.Source, channel.Target }).Distinct().ToList();
        foreach (var peer in peers)
            CheckPeer(peer, processNames, tasks);

        var topics = behaviours.SelectMany(behaviour => behaviour.Events).Select(named => named.Topic);
        var modes = behaviours
            .Select(behaviour => behaviour.Mode.Name)
            .Union(tasks.Select(task => task.Mode).OfType<string>());
        return new Workload(
            processNames.Union(tasks.Select(task => task.Process)),
            endpoints: peers.OfType<Endpoint>().Select(endpoint => endpoint.Name),
            channels: channels.Select(channel => (channel.Source.Name, channel.Target.Name, Via: (string?)null)),
            modes: modes.DefaultIfEmpty(Mode.Default.Name),
            events: (workload, mode) => CollectEvents(behaviours, workload, mode),
            new TaskSet(tasks, topics.OfType<TopicSpec>(), chains: [])
        );
    }

    private static void CheckBehaviours(List<Behaviour> behaviours)
    {
        foreach (var group in behaviours.GroupBy(behaviour => (behaviour.Process, behaviour.Mode)))
        {
            if (group.Count() > 1)
            {
                throw new CompDseException(
                    ErrorCode.DuplicateName,
                    $"'{group.Key.Process}' has two behaviours in mode '{group.Key.Mode}'. Join them, or give one another mode."
                );
            }
        }
    }

    private static void CheckPeer(Peer peer, HashSet<string> processNames, List<TaskSpec> tasks)
    {
        var hasBehaviour = processNames.Contains(peer.Name);
        if (peer is Process && !hasBehaviour && tasks.Exists(task => task.Process == peer.Name))
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                $"a behaviour reads or writes '{peer}', which runs tasks. Tasks communicate through topics, so use a Topic."
            );
        }
        if (peer is Process && !hasBehaviour)
        {
            throw Spelling.Unknown(
                "process",
                peer.Name,
                processNames,
                "Give it a behaviour, or make it an Endpoint if it is part of the environment."
            );
        }
        if (peer is Endpoint && hasBehaviour)
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"'{peer}' names both a process and an endpoint. Rename one of them."
            );
        }
    }

    private static HashSet<Channel> FindChannels(List<Behaviour> behaviours)
    {
        var channels = new HashSet<Channel>();
        foreach (var behaviour in behaviours)
        {
            foreach (var named in behaviour.Events)
            {
                if (ChannelOf(behaviour.Process, named) is { } channel)
                    channels.Add(channel);
            }
        }

        return channels;
    }

    /// <summary>The channel that an event reads or writes, or null for any other event.</summary>
    private static Channel? ChannelOf(Process process, NamedEvent named)
    {
        if (named.Peer is not { } peer)
            return null;

        return named.Event.Kind == EventKind.Write ? Channel.Between(process, peer) : Channel.Between(peer, process);
    }

    private static ModeEvents CollectEvents(List<Behaviour> behaviours, Workload workload, Mode mode)
    {
        var eventsByProcess = workload.EventsOfTaskProcesses(mode);
        foreach (var behaviour in behaviours.Where(behaviour => behaviour.Mode == mode))
            eventsByProcess[workload.IndexOf(behaviour.Process)] = NumberEvents(behaviour, workload);
        return new ModeEvents(eventsByProcess);
    }

    /// <summary>
    /// Replaces the names of a behaviour's peers and timers by the numbers of its channels and timers.
    /// </summary>
    private static WorkloadEvent[] NumberEvents(Behaviour behaviour, Workload workload)
    {
        var timerNumbers = new Dictionary<string, int>();
        return [.. behaviour.Events.Select(named => named.Event with { Subject = NumberSubject(named) })];

        int NumberSubject(NamedEvent named)
        {
            if (named.Topic is { } topic)
                return workload.TaskSet.IndexOfTopic(topic.Name);
            if (named.Timer is not { } timer)
                return ChannelOf(behaviour.Process, named) is { } channel ? workload.IndexOf(channel) : 0;

            if (named.Event.Kind == EventKind.SetTimer)
                timerNumbers.TryAdd(timer, timerNumbers.Count);
            if (timerNumbers.TryGetValue(timer, out var number))
                return number;

            // The timer with the empty name belongs to Sleep, and is no name to suggest.
            var usersTimers = timerNumbers.Keys.Where(name => name != "");
            throw Spelling.Unknown(
                "timer",
                timer,
                usersTimers,
                $"'{behaviour.Process}' must set it before waiting for it."
            );
        }
    }
}
