namespace CompDse;

/// <summary>
/// A process with one mailbox reads its messages in the order in which they happened to come. Replaying that order
/// under another design makes it wait for messages that it does not need yet. Two patterns of events show what it
/// really depends on: <see cref="ServerPattern"/> and <see cref="DeferredReadPattern"/>.
/// </summary>
internal static class OrderRelaxation
{
    /// <summary>
    /// Returns a process's events with their order relaxed, or the same array if they show neither pattern.
    /// </summary>
    public static WorkloadEvent[] Apply(WorkloadEvent[] events, Workload workload)
    {
        // The patterns know only channels, and so cannot tell what a topic's messages depend on.
        if (!workload.TaskSet.Topics.IsEmpty && events.Any(next => next.IsOfTopic))
            return events;

        var requests = events.Where(candidate => ServerPattern.IsRequest(candidate, workload));
        var requestChannels = requests.Select(request => request.Subject).Distinct().ToList();
        if (requestChannels.Count > 1 && ServerPattern.Matches(events, workload))
            return ServerPattern.MarkRequests(events, workload);

        var relaxed = events;
        foreach (var channel in requestChannels)
            relaxed = DeferredReadPattern.Apply(relaxed, channel);
        return relaxed;
    }
}
