namespace CompDse;

/// <summary>Joins behaviours into a workload: finds the channels and numbers the timers.</summary>
internal static class HandWrittenWorkload
{
    public static Workload Assemble(List<Behaviour> behaviours)
    {
        if (behaviours.Count == 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidWorkload,
                "the workload has no process. Pass at least one behaviour."
            );
        }
        if (
            behaviours
                .GroupBy(behaviour => (behaviour.Process, behaviour.Mode))
                .FirstOrDefault(group => group.Count() > 1) is
            { Key: var twice }
        )
        {
            throw new CompDseException(
                ErrorCode.DuplicateName,
                $"'{twice.Process}' has two behaviours in mode '{twice.Mode}'. Join them, or give one another mode."
            );
        }

        var processes = behaviours.Select(behaviour => behaviour.Process.Name).ToHashSet();
        var channels = behaviours
            .SelectMany(behaviour => behaviour.Events.Select(e => ChannelOf(behaviour, e)))
            .OfType<Channel>()
            .ToHashSet();
        var peers = channels.SelectMany(channel => new[] { channel.Source, channel.Target }).Distinct().ToList();
        foreach (var peer in peers)
        {
            if (peer is Process && !processes.Contains(peer.Name))
            {
                throw Spelling.Unknown(
                    "process",
                    peer.Name,
                    processes,
                    "Give it a behaviour, or make it an Endpoint if it is part of the environment."
                );
            }
            if (peer is Endpoint && processes.Contains(peer.Name))
            {
                throw new CompDseException(
                    ErrorCode.DuplicateName,
                    $"'{peer}' names both a process and an endpoint. Rename one of them."
                );
            }
        }

        return new Workload(
            processes,
            peers.OfType<Endpoint>().Select(endpoint => endpoint.Name),
            channels.Select(channel => (channel.Source.Name, channel.Target.Name, (string?)null)),
            behaviours.Select(behaviour => behaviour.Mode.Name).Distinct(),
            (workload, mode) =>
            {
                var events = new WorkloadEvent[]?[workload.Processes.Count];
                foreach (var behaviour in behaviours.Where(behaviour => behaviour.Mode == mode))
                    events[workload.IndexOf(behaviour.Process)] = Number(behaviour, workload);
                return new(events);
            }
        );
    }

    private static Channel? ChannelOf(Behaviour behaviour, NamedEvent e) =>
        e.Peer is null ? null
        : e.Event.Kind == EventKind.Write ? Channel.Between(behaviour.Process, e.Peer)
        : Channel.Between(e.Peer, behaviour.Process);

    private static WorkloadEvent[] Number(Behaviour behaviour, Workload workload)
    {
        var timers = new Dictionary<string, int>();
        return [.. behaviour.Events.Select(e => e.Event with { Subject = SubjectOf(e) })];

        int SubjectOf(NamedEvent e)
        {
            if (e.Timer is null)
                return ChannelOf(behaviour, e) is { } channel ? workload.IndexOf(channel) : 0;
            if (e.Event.Kind == EventKind.SetTimer)
                timers.TryAdd(e.Timer, timers.Count);
            return timers.TryGetValue(e.Timer, out var number)
                ? number
                : throw Spelling.Unknown(
                    "timer",
                    e.Timer,
                    timers.Keys.Where(name => name != ""),
                    $"'{behaviour.Process}' must set it before waiting for it."
                );
        }
    }
}
