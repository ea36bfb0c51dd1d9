namespace CompDse.Traces;

/// <summary>
/// Supplies the publications that have no trace point: all those of Foxy, and those within a program up to Humble. The
/// publisher is the callback of a publishing node that began a run shortly before nearly every delivery.
/// </summary>
internal static class InferredPublications
{
    private const double LeastShareExplained = 0.9;

    /// <summary>With fewer deliveries than this, a callback may precede each by chance.</summary>
    private const int FewestDeliveries = 3;

    /// <returns>Whether a publishing callback was found.</returns>
    public static bool Add(TracedTopic topic, ILookup<Ros2Node?, Ros2Callback> callbacksByNode)
    {
        var deliveries = topic.Subscriptions.Select(subscription => subscription.Deliveries).MaxBy(list => list.Count)!;
        if (deliveries.Count < FewestDeliveries)
            return false;

        var candidates =
            from publisher in topic.Publishers
            where publisher.Node is not null
            from callback in callbacksByNode[publisher.Node]
            where callback.Subscription?.Topic != topic.Name
            select new Candidate(publisher, RunsBefore(deliveries, callback));

        var plausible = candidates.Where(candidate => candidate.Pairs.Count >= LeastShareExplained * deliveries.Count);
        var best = plausible.MinBy(candidate =>
            candidate.Pairs.Average(pair => (double)Math.Abs(pair.Delivery.Time - pair.Run.End))
        );
        if (best is null)
            return false;

        foreach (var (run, delivery) in best.Pairs)
        {
            var message = new Publication(Math.Min(run.End, delivery.Time)) { Publisher = best.Publisher, Run = run };
            best.Publisher.Publications.Add(message);
            run.Publications.Add(message);
        }

        return true;
    }

    /// <summary>Pairs each delivery with the callback's latest run before it that no later delivery has.</summary>
    private static List<(CallbackRun Run, Delivery Delivery)> RunsBefore(
        List<Delivery> deliveries,
        Ros2Callback callback
    )
    {
        var starts = callback.Runs.ConvertAll(run => run.Start);
        var newest = OrderPairing.NewestPossible(starts, deliveries);
        return
        [
            .. newest
                .Zip(deliveries)
                .Where(pair => pair.First >= 0)
                .Select(pair => (callback.Runs[pair.First], pair.Second)),
        ];
    }

    private sealed record Candidate(Ros2Publisher Publisher, List<(CallbackRun Run, Delivery Delivery)> Pairs);
}
