namespace CompDse.Traces;

/// <summary>
/// Gives the events and message times of the derived modes the numbers that the whole workload has for its processes
/// and channels.
/// </summary>
internal sealed class ModeRenumbering(List<DerivedMode> modes, PeerNames names)
{
    /// <summary>Renumbers a mode's events in place, so it must be called only once for each mode.</summary>
    public ModeEvents TakeEvents(Workload workload, Mode mode)
    {
        var derived = Find(mode);
        var channelIndices = derived.Channels.ConvertAll(channel => IndexOf(channel, workload));
        var topicIndices = derived.Tasks.Topics.ConvertAll(topic => workload.TaskSet.IndexOfTopic(topic.Name));
        var eventsByProcess = new WorkloadEvent[]?[workload.Processes.Count];
        foreach (var process in derived.Processes)
        {
            foreach (ref var workloadEvent in process.Events.AsSpan())
            {
                if (workloadEvent.Kind is EventKind.Read or EventKind.Write)
                    workloadEvent = workloadEvent with { Subject = channelIndices[workloadEvent.Subject] };
                else if (workloadEvent.IsOfTopic)
                    workloadEvent = workloadEvent with { Subject = topicIndices[workloadEvent.Subject] };
            }

            var processIndex = workload.IndexOf(Process.Named(names[process.Peer]));
            eventsByProcess[processIndex] = process.Events;
        }

        return new(eventsByProcess);
    }

    /// <summary>The times of a mode's messages, for each channel of the workload.</summary>
    public long[][] MessageTimes(Workload workload, Mode mode)
    {
        var timesByChannel = Find(mode)
            .Channels.ToDictionary(channel => IndexOf(channel, workload), channel => channel.Times);
        var times = new long[workload.Channels.Count][];
        for (var channel = 0; channel < times.Length; channel++)
            times[channel] = [.. timesByChannel.GetValueOrDefault(channel, [])];
        return times;
    }

    private DerivedMode Find(Mode mode) => modes.Single(derived => derived.Name == mode.Name);

    private int IndexOf(TracedChannel channel, Workload workload) =>
        workload.IndexOf(Channel.Between(PeerOf(channel.Source), PeerOf(channel.Target)));

    private Peer PeerOf(TracedPeer peer) =>
        peer.Host is null ? Endpoint.Named(names[peer]) : Process.Named(names[peer]);
}
