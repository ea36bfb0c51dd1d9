namespace CompDse;

/// <summary>
/// Recognises a server: a process that reacts in the same way to every request of one client, whatever came before the
/// request. A server may therefore take its requests as they come.
/// </summary>
internal static class ServerPattern
{
    /// <summary>Whether an event reads a message from a process, as opposed to an endpoint.</summary>
    public static bool IsRequest(WorkloadEvent candidate, Workload workload) =>
        candidate.Kind == EventKind.Read && workload.Wiring[candidate.Subject].Source >= 0;

    public static bool Matches(WorkloadEvent[] events, Workload workload)
    {
        var clients = GroupReactionsByClient(events, workload);
        return clients.TrueForAll(GetsUniformReactions) && !MayBeJoin(clients) && CanReorderMessages(clients, workload);
    }

    /// <summary>
    /// Returns a copy of the events in which each request has the kind <see cref="EventKind.Serve"/>.
    /// </summary>
    public static WorkloadEvent[] MarkRequests(WorkloadEvent[] events, Workload workload) =>
        Array.ConvertAll(events, original =>
            IsRequest(original, workload) ? original with { Kind = EventKind.Serve } : original
        );

    private static List<ClientReactions> GroupReactionsByClient(WorkloadEvent[] events, Workload workload)
    {
        var clientsByChannel = new Dictionary<int, ClientReactions>();
        List<WorkloadEvent>? currentReaction = null;
        foreach (var next in events)
        {
            if (IsRequest(next, workload))
            {
                if (!clientsByChannel.ContainsKey(next.Subject))
                    clientsByChannel[next.Subject] = new ClientReactions(next.Subject, []);

                currentReaction = [];
                clientsByChannel[next.Subject].Reactions.Add(currentReaction);
            }
            else if (next.Kind != EventKind.Compute)
            {
                currentReaction?.Add(next);
            }
        }

        return [.. clientsByChannel.Values];
    }

    private static bool GetsUniformReactions(ClientReactions client)
    {
        var firstShape = ShapeOf(client.Reactions[0]);
        return client.Reactions.TrueForAll(reaction =>
            ShapeOf(reaction).SequenceEqual(firstShape) && WaitsOnlyForOwnTimers(reaction)
        );
    }

    /// <summary>What a reaction does, without its cycles, sizes and times.</summary>
    private static IEnumerable<(EventKind Kind, int Subject)> ShapeOf(List<WorkloadEvent> reaction) =>
        reaction.Select(step => (step.Kind, step.Subject));

    /// <summary>Whether a reaction has itself set every timer that it waits for.</summary>
    private static bool WaitsOnlyForOwnTimers(List<WorkloadEvent> reaction)
    {
        foreach (var (index, step) in reaction.Index())
        {
            if (step.Kind == EventKind.HandleTimer && !SetsTimer(reaction.Take(index), step.Subject))
                return false;
        }

        return true;
    }

    private static bool SetsTimer(IEnumerable<WorkloadEvent> steps, int timer) =>
        steps.Any(step => step.Kind == EventKind.SetTimer && step.Subject == timer);

    /// <summary>
    /// A client that gets no reaction, but sends as often as a client that does, may be the other half of a join.
    /// </summary>
    private static bool MayBeJoin(List<ClientReactions> clients)
    {
        var answeredCounts = clients
            .Where(client => client.IsAnswered)
            .Select(client => client.Reactions.Count)
            .ToHashSet();
        return clients.Exists(client => !client.IsAnswered && answeredCounts.Contains(client.Reactions.Count));
    }

    /// <summary>
    /// When requests change places, so do the messages that several clients cause to or from one peer. That must move
    /// neither a message's size nor the start of an endpoint's delay (Δ).
    /// </summary>
    private static bool CanReorderMessages(List<ClientReactions> clients, Workload workload)
    {
        var messagesByPeer = clients.SelectMany(MessagesCausedBy).GroupBy(message => PeerOf(message.Event, workload));
        foreach (var messages in messagesByPeer)
        {
            var first = messages.First();
            var haveOneClient = messages.All(message => message.ClientChannel == first.ClientChannel);
            var areEqualWrites = messages.All(message =>
                message.Event.Kind == EventKind.Write && message.Event.Bytes == first.Event.Bytes
            );
            if (!haveOneClient && !areEqualWrites)
                return false;
        }

        return true;
    }

    private static IEnumerable<CausedMessage> MessagesCausedBy(ClientReactions client) =>
        client
            .Reactions.SelectMany(reaction => reaction)
            .Where(step => step.Kind is EventKind.Read or EventKind.Write)
            .Select(step => new CausedMessage(step, client.Channel));

    private static int PeerOf(WorkloadEvent message, Workload workload)
    {
        var ends = workload.Wiring[message.Subject];
        return message.Kind == EventKind.Write ? ends.Target : ends.Source;
    }

    /// <summary>
    /// The reactions to one channel's requests. A reaction is the events between a request and the next request from
    /// any client, without the computations.
    /// </summary>
    private sealed record ClientReactions(int Channel, List<List<WorkloadEvent>> Reactions)
    {
        public bool IsAnswered => Reactions[0].Count > 0;
    }

    /// <summary>A read or write that is part of the reaction to a client's request.</summary>
    private readonly record struct CausedMessage(WorkloadEvent Event, int ClientChannel);
}
