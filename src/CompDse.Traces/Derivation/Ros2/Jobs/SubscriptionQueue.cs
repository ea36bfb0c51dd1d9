namespace CompDse.Traces;

/// <summary>
/// The messages that reached one subscription's queue: those that it took, and those that it dropped.
/// </summary>
internal sealed class SubscriptionQueue
{
    /// <summary>
    /// Subscriptions share a topic of the model if each got at least this share of their joint messages.
    /// </summary>
    private const double LeastCommonShare = 0.95;

    /// <param name="subscription">The subscription.</param>
    /// <param name="executor">The executor that took its messages.</param>
    /// <param name="messages">All messages of its topic, in order of time.</param>
    /// <param name="span">The time of the trace.</param>
    public SubscriptionQueue(Ros2Subscription subscription, Executor executor, List<Publication> messages, Period span)
    {
        Subscription = subscription;

        var takenAt = new Dictionary<Publication, long>();
        foreach (var delivery in subscription.Deliveries)
            takenAt.TryAdd(delivery.Message!, delivery.Time);

        if (subscription.Depth > 0)
        {
            var afterLast = messages.FindLastIndex(takenAt.ContainsKey) + 1;
            Dropped.UnionWith(PushedOut(messages, afterLast, takenAt));
            Dropped.UnionWith(Starved(messages[afterLast..], executor, span));
        }

        Arrived = [.. takenAt.Keys, .. Dropped];
    }

    public Ros2Subscription Subscription { get; }

    public HashSet<Publication> Dropped { get; } = [];

    public HashSet<Publication> Arrived { get; }

    /// <summary>
    /// Groups the queues that have the same depth and nearly the same messages, the largest group first.
    /// </summary>
    public static List<List<SubscriptionQueue>> GroupAlike(IEnumerable<SubscriptionQueue> queues)
    {
        var groups = new List<List<SubscriptionQueue>>();
        foreach (var queue in queues.OrderByDescending(queue => queue.Arrived.Count))
        {
            var group = groups.Find(members => members[0].IsLike(queue));
            if (group is null)
                groups.Add([queue]);
            else
                group.Add(queue);
        }

        return [.. groups.OrderByDescending(group => group.Count)];
    }

    /// <summary>
    /// After its last message, a subscription has either gone or starved. It starved while its executor was busy.
    /// </summary>
    private static IEnumerable<Publication> Starved(List<Publication> untaken, Executor executor, Period span)
    {
        var nextTimes = untaken.Skip(1).Select(message => message.Time).Append(span.End);
        return untaken
            .Zip(nextTimes)
            .Where(pair => executor.WasBusy(pair.First.Time, pair.Second))
            .Select(pair => pair.First);
    }

    /// <summary>
    /// The messages between two taken ones that a queue's length of newer messages followed before the next take.
    /// </summary>
    private IEnumerable<Publication> PushedOut(
        List<Publication> messages,
        int afterLast,
        Dictionary<Publication, long> takenAt
    )
    {
        var first = messages.FindIndex(takenAt.ContainsKey);
        var nextTake = 0L;
        for (var index = afterLast - 1; index > first; index--)
        {
            if (takenAt.TryGetValue(messages[index], out var time))
            {
                nextTake = time;
                continue;
            }

            var newerMessages = messages.Count - 1 - index;
            if (newerMessages >= Subscription.Depth && messages[index + (int)Subscription.Depth].Time <= nextTake)
                yield return messages[index];
        }
    }

    /// <param name="smaller">A queue that has no more messages than this one.</param>
    private bool IsLike(SubscriptionQueue smaller)
    {
        var fewestCommon = LeastCommonShare * Arrived.Count;
        if (smaller.Subscription.Depth != Subscription.Depth || smaller.Arrived.Count < fewestCommon)
            return false;

        return smaller.Arrived.Count(Arrived.Contains) >= fewestCommon;
    }
}
