namespace CompDse;

/// <summary>
/// A process with one mailbox reads its messages in the order in which they happened to come. Replaying that order
/// under another design makes it wait for messages that it does not need yet. Two patterns of events show what it
/// really depends on.
/// </summary>
internal static class OrderRelaxation
{
    /// <returns>The same array if neither pattern is there.</returns>
    public static WorkloadEvent[] Apply(WorkloadEvent[] events, Workload workload)
    {
        var sources = events.Where(e => IsRequest(e, workload)).Select(e => e.Subject).Distinct().ToList();
        return sources.Count > 1 && IsServer(events, workload)
            ? Array.ConvertAll(events, e => IsRequest(e, workload) ? e with { Kind = EventKind.Serve } : e)
            : sources.Aggregate(events, DeferUnused);
    }

    private static bool IsRequest(WorkloadEvent e, Workload workload) =>
        e.Kind == EventKind.Read && workload.Wiring[e.Subject].Source >= 0;

    private static bool IsOutput(WorkloadEvent e) => e.Kind is EventKind.Write or EventKind.SetTimer;

    private static bool IsWait(WorkloadEvent e) => e.Kind is EventKind.Read or EventKind.HandleTimer;

    // A server does the same for every message of one source, whatever came before it.
    private static bool IsServer(WorkloadEvent[] events, Workload workload)
    {
        var starts = Enumerable
            .Range(0, events.Length)
            .Where(at => IsRequest(events[at], workload))
            .Append(events.Length)
            .ToList();
        var sources = starts
            .Zip(starts.Skip(1), (start, end) =>
                (
                    Source: events[start].Subject,
                    Reaction: events[(start + 1)..end].Where(e => e.Kind != EventKind.Compute).ToList()
                )
            )
            .GroupBy(request => request.Source, request => request.Reaction)
            .Select(requests => requests.ToList())
            .ToList();
        if (
            !sources.TrueForAll(reactions =>
                reactions.TrueForAll(reaction =>
                    Shape(reaction).SequenceEqual(Shape(reactions[0])) && KeepsItsTimers(reaction)
                )
            )
        )
        {
            return false;
        }

        // A source that gets no reaction, but sends as often as one that does, may be the other half of a join.
        var silent = sources.FindAll(reactions => reactions[0].Count == 0);
        var answered = sources.FindAll(reactions => reactions[0].Count > 0);
        if (silent.Exists(quiet => answered.Exists(other => other.Count == quiet.Count)))
            return false;

        // What several sources cause on one channel changes places. That must not move a size, nor the start of an
        // endpoint's Δ.
        var messages = sources.SelectMany(
            (reactions, source) =>
                reactions
                    .SelectMany(reaction => reaction)
                    .Where(e => e.Kind is EventKind.Read or EventKind.Write)
                    .Select(e => (e, source))
        );
        return messages
            .GroupBy(message =>
                message.e.Kind == EventKind.Write
                    ? workload.Wiring[message.e.Subject].Target
                    : workload.Wiring[message.e.Subject].Source
            )
            .All(peer =>
                peer.DistinctBy(message => message.source).Count() == 1
                || (
                    peer.All(message => message.e.Kind == EventKind.Write)
                    && peer.DistinctBy(message => message.e.Bytes).Count() == 1
                )
            );

        static IEnumerable<(EventKind, int)> Shape(List<WorkloadEvent> reaction) =>
            reaction.Select(e => (e.Kind, e.Subject));

        static bool KeepsItsTimers(List<WorkloadEvent> reaction) =>
            reaction
                .Index()
                .All(entry =>
                    entry.Item.Kind != EventKind.HandleTimer
                    || reaction
                        .Take(entry.Index)
                        .Any(e => e.Kind == EventKind.SetTimer && e.Subject == entry.Item.Subject)
                );
    }

    // The outputs cut a sequence into gaps, each known by the outputs around it. If a channel's reads float among gaps
    // without any output following from them, they were put aside. They are used in the kind of gap that occurs once
    // for each message: the earliest such that no message is used before it was read. The cycles of a read stay where
    // they were, and its wait moves.
    private static WorkloadEvent[] DeferUnused(WorkloadEvent[] events, int channel)
    {
        var outputs = Enumerable.Range(0, events.Length).Where(at => IsOutput(events[at])).ToList();
        var reads = Enumerable
            .Range(0, events.Length)
            .Where(at => events[at] is { Kind: EventKind.Read } e && e.Subject == channel)
            .ToList();
        var gaps = reads.ConvertAll(at => ~outputs.BinarySearch(at));
        var isActedOn = reads
            .Zip(gaps, (at, gap) => gap < outputs.Count && !events.AsSpan((at + 1)..outputs[gap]).ToArray().Any(IsWait))
            .ToList();
        var uses = Enumerable
            .Range(1, Math.Max(0, outputs.Count - 1))
            .GroupBy(gap => (Before: Name(gap - 1), After: Name(gap)))
            .Select(kind =>
                kind.Key.After == Name(0) && kind.Count() == reads.Count - 1 ? kind.Prepend(0).ToList() : [.. kind]
            )
            .Where(kind =>
                kind.Count == reads.Count
                && kind.Index()
                    .All(use => isActedOn[use.Index] ? use.Item == gaps[use.Index] : use.Item >= gaps[use.Index])
            )
            .MinBy(kind => kind.Sum(gap => (long)gap));
        if (
            uses is null
            || uses.SequenceEqual(gaps)
            || gaps.DistinctBy(gap => gap < outputs.Count ? Name(gap) : default).Count() < 2
        )
        {
            return events;
        }

        var moved = Enumerable.Range(0, reads.Count).Where(n => uses[n] != gaps[n]).ToList();
        var leaving = moved.Select(n => reads[n]).ToHashSet();
        var arriving = moved.Select(n => AfterLastWait(uses[n])).ToHashSet();
        return
        [
            .. events.SelectMany(
                (e, at) =>
                    (WorkloadEvent[])
                        [
                            .. arriving.Contains(at) ? [new(EventKind.Read, channel)] : Array.Empty<WorkloadEvent>(),
                            leaving.Contains(at) ? new(EventKind.Compute, Cycles: e.Cycles) : e,
                        ]
            ),
        ];

        (EventKind, int) Name(int output) => (events[outputs[output]].Kind, events[outputs[output]].Subject);

        int AfterLastWait(int gap) =>
            Array.FindLastIndex(events, outputs[gap] - 1, e =>
                IsOutput(e) || (IsWait(e) && (e.Kind != EventKind.Read || e.Subject != channel))
            ) + 1;
    }
}
