namespace CompDse.Traces;

/// <summary>
/// Pairs the messages that a subscription took without a time stamp with the topic's publications, by their order. The
/// n-th message taken need not be the n-th published: a subscription misses those before it is discovered, and its
/// queue may overflow.
/// </summary>
/// <param name="subscription">The subscription.</param>
/// <param name="executor">The executor that ran its callback.</param>
internal sealed class OrderPairing(Ros2Subscription subscription, Executor executor)
{
    private const int None = -1;

    /// <returns>The number of messages that were paired.</returns>
    public int Pair(List<Publication> published)
    {
        var deliveries = subscription.Deliveries.FindAll(delivery => delivery is { Stamp: null, Message: null });
        if (deliveries.Count == 0)
            return 0;

        var taken = subscription.Deliveries.Select(delivery => delivery.Message).ToHashSet();
        var messages = published.FindAll(message => message.Time >= subscription.CreatedAt && !taken.Contains(message));

        var hasUntracedPublisher = deliveries.Count > messages.Count;
        if (hasUntracedPublisher)
            PairWithFirstDeliveries(messages, deliveries);
        else
            PairWithWaitingMessages(messages, deliveries);

        return deliveries.Count(delivery => delivery.Message is not null);
    }

    /// <summary>Gives each message to the first free delivery after it.</summary>
    private static void PairWithFirstDeliveries(List<Publication> messages, List<Delivery> deliveries)
    {
        var next = 0;
        foreach (var delivery in deliveries)
        {
            if (next < messages.Count && messages[next].Time <= delivery.Time)
            {
                delivery.Message = messages[next];
                next++;
            }
        }
    }

    /// <summary>
    /// For each delivery, the index of the newest message before it that no later delivery has, or -1.
    /// </summary>
    public static int[] NewestPossible(List<long> times, List<Delivery> deliveries)
    {
        var newest = new int[deliveries.Count];
        var limit = times.Count - 1;
        var hint = 0;
        for (var index = deliveries.Count - 1; index >= 0; index--)
        {
            newest[index] = Math.Max(None, Math.Min(limit, times.Seek(deliveries[index].Time, ref hint)));
            limit = newest[index] - 1;
        }

        return newest;
    }

    /// <summary>Gives each delivery the oldest message that was still in the queue.</summary>
    private void PairWithWaitingMessages(List<Publication> messages, List<Delivery> deliveries)
    {
        var times = messages.ConvertAll(message => message.Time);
        var previous = None;
        var hint = 0;
        foreach (var (delivery, newest) in deliveries.Zip(NewestPossible(times, deliveries)))
        {
            if (newest == None)
                continue;

            var arrived = times.Seek(delivery.Time, ref hint) + 1;
            var overflowed = subscription.Depth > 0 ? Math.Max(0, arrived - subscription.Depth) : 0;
            var chosen = (int)Math.Min(Math.Max(previous + 1, overflowed), newest);
            while (chosen < newest && !executor.WasBusy(times[chosen], times[chosen + 1]))
                chosen++;

            delivery.Message = messages[chosen];
            previous = chosen;
        }
    }
}
