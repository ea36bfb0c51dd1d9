namespace CompDse.Traces;

/// <summary>
/// Gives every delivery of a trace its message, by the best evidence there is, and reports what was assumed.
/// </summary>
internal sealed class TopicPairing(Ros2Trace trace, ExecutorTable executors, Findings findings)
{
    /// <summary>The share of a trace that its ragged end may take up.</summary>
    private const double RaggedShare = 0.05;

    private ILookup<Ros2Node?, Ros2Callback> CallbacksByNode =>
        field ??= executors.Callbacks.ToLookup(callback => callback.Node);

    public void Pair(List<TracedTopic> topics)
    {
        foreach (var topic in topics)
        {
            InferPublications(topic);
            StampPairing.Pair(topic, trace.Time.Origin ?? 0);
            PairByOrder(topic);
        }

        topics.ForEach(LeaveOutRaggedEnd);
        topics.ForEach(AddUntracedMessages);
        topics.ForEach(SettleDepths);
    }

    /// <summary>
    /// Groups deliveries without stamps by their message. A new message begins where a subscription takes its second.
    /// </summary>
    private static IEnumerable<List<Delivery>> GroupByTurns(IEnumerable<Delivery> deliveries)
    {
        var group = new List<Delivery>();
        foreach (var delivery in deliveries)
        {
            if (group.Exists(other => other.Subscription == delivery.Subscription))
            {
                yield return group;
                group = [];
            }

            group.Add(delivery);
        }

        if (group.Count > 0)
            yield return group;
    }

    private void InferPublications(TracedTopic topic)
    {
        if (HasHiddenPublications(topic) && InferredPublications.Add(topic, CallbacksByNode))
        {
            Report(
                ErrorCode.Ros2Pairing,
                $"the publishing of '{topic.Name}' has no trace point",
                "Each message is taken to come from the end of the callback that runs just before it, "
                    + "in the publisher's node. "
                    + "Publishing is traced from Galactic on, and within a process from Iron on."
            );
        }
    }

    private bool HasHiddenPublications(TracedTopic topic)
    {
        if (topic.Publishers.Exists(publisher => publisher.Publications.Count > 0))
            return false;

        return !trace.ShowsPublishing || topic.Deliveries.All(delivery => delivery.IsIntraProcess);
    }

    private void PairByOrder(TracedTopic topic)
    {
        var published = topic.Published();
        var paired = 0;
        foreach (var subscription in topic.Subscriptions)
        {
            paired += new OrderPairing(subscription, executors[subscription]).Pair(published);
        }

        if (paired > 0)
        {
            Report(
                ErrorCode.Ros2Pairing,
                $"the messages of '{topic.Name}' were paired by their order, as the trace has no time stamps for them",
                "If messages were lost, or some came from untraced programs, the latencies may be wrong. "
                    + "The event ros2:rmw_take has the stamps, from Humble on, "
                    + "and Iron traces the messages within a process."
            );
        }
    }

    /// <summary>
    /// The streams of a trace, and the traces of several hosts, do not end at once. What a subscription took after its
    /// publisher's events had stopped would look like messages from a second publisher.
    /// </summary>
    private void LeaveOutRaggedEnd(TracedTopic topic)
    {
        var raggedFrom = trace.Span.End - (long)(RaggedShare * trace.Span.Length);
        foreach (var deliveries in topic.Subscriptions.Select(subscription => subscription.Deliveries))
        {
            var firstUnpaired = deliveries.FindIndex(delivery => delivery.Message is null);
            if (firstUnpaired <= 0 || deliveries[firstUnpaired].Time < raggedFrom)
                continue;

            var rest = deliveries[firstUnpaired..];
            if (
                rest.Exists(delivery =>
                    delivery.Message is not null || delivery.IsPolled || delivery.Run.Deliveries.Count > 1
                )
            )
                continue;

            deliveries.RemoveRange(firstUnpaired, rest.Count);
            rest[0].Run.Callback.LeaveOutRunsFrom(rest[0].Time);
            Report(
                ErrorCode.UnpairedMessage,
                $"the last {Wording.Count(rest.Count, "message")} that a subscription took from '{topic.Name}' came "
                    + "after the publisher's events had ended",
                "They are left out of the model, with the runs that took them."
            );
        }
    }

    /// <summary>A message whose publishing is not in the trace is taken to arrive when it is first taken.</summary>
    private void AddUntracedMessages(TracedTopic topic)
    {
        var unpaired = topic
            .Deliveries.Where(delivery => delivery.Message is null)
            .OrderBy(delivery => delivery.Time)
            .ToList();
        if (unpaired.Count == 0)
            return;

        var stamped = unpaired
            .Where(delivery => delivery.Stamp is not null)
            .GroupBy(delivery => delivery.Stamp)
            .Select(group => group.ToList());
        var messages = stamped.Concat(GroupByTurns(unpaired.Where(delivery => delivery.Stamp is null))).ToList();
        foreach (var deliveries in messages)
        {
            var message = new Publication(deliveries[0].Time);
            deliveries.ForEach(delivery => delivery.Message = message);
        }

        Report(
            ErrorCode.UnpairedMessage,
            $"the publishing of {Wording.Count(messages.Count, "message")} of '{topic.Name}' is not in the trace",
            "Such messages come from the environment at their traced times, and no chain leads through them. "
                + "To follow them, trace their publishers too, from before they start."
        );
    }

    /// <summary>
    /// The depth 0 means either all messages or the middleware's default of one. Only the first can have a backlog.
    /// </summary>
    private void SettleDepths(TracedTopic topic)
    {
        foreach (var subscription in topic.Subscriptions.Where(subscription => subscription.Depth <= 0))
        {
            var deliveries = subscription.Deliveries;
            if (deliveries.Zip(deliveries.Skip(1)).Any(pair => pair.Second.Message!.Time < pair.First.Time))
                continue;

            subscription.Depth = 1;
            Report(
                ErrorCode.Ros2Pairing,
                $"a subscription to '{topic.Name}' has the queue depth 0, and never had two messages waiting",
                "It is taken to have the middleware's default of one message. If it keeps all, give --capacity."
            );
        }
    }

    private void Report(ErrorCode code, string cause, string remedy) =>
        findings.Add(code, trace.Location, cause, remedy);
}
