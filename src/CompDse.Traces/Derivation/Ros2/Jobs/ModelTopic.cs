namespace CompDse.Traces;

/// <summary>
/// A topic of the model: the subscriptions to a traced topic that have the same depth, and the messages that reached
/// any of them. A message that reached none, such as one from before their discovery, is not written.
/// </summary>
internal sealed class ModelTopic
{
    private readonly Period _span;
    private readonly HashSet<Publication> _written;
    private readonly Dictionary<Ros2Subscription, HashSet<Publication>> _dropped = [];

    public ModelTopic(
        string name,
        TracedTopic traced,
        List<Ros2Subscription> subscriptions,
        ExecutorTable executors,
        Period span
    )
    {
        _span = span;
        Subscriptions = subscriptions;
        TracedName = traced.Name;

        var taken = subscriptions
            .SelectMany(subscription => subscription.Deliveries)
            .Select(delivery => delivery.Message!)
            .ToList();
        var all = traced.Published().Union(taken).OrderBy(message => message.Time).ToList();
        foreach (var subscription in subscriptions)
            _dropped[subscription] = DroppedBy(subscription, executors[subscription], all);

        _written = [.. taken, .. _dropped.Values.SelectMany(messages => messages)];
        Messages = all.FindAll(_written.Contains);
        Spec = Describe(name, subscriptions[0].Depth);
    }

    public TopicSpec Spec { get; }

    public string TracedName { get; }

    public List<Ros2Subscription> Subscriptions { get; }

    /// <summary>The messages that the model writes, in order of time.</summary>
    public List<Publication> Messages { get; }

    public bool Has(Publication message) => _written.Contains(message);

    /// <summary>
    /// Gives a subscription's callback a job for each message that its queue does not drop. The job for a message that
    /// only other subscriptions got does nothing.
    /// </summary>
    /// <param name="subscription">One of the topic's subscriptions.</param>
    /// <param name="arrivalOf">The time at which the model has a message in the subscription's queue.</param>
    public List<TracedJob> JobsOf(Ros2Subscription subscription, Func<Publication, long> arrivalOf)
    {
        var runs = subscription
            .Deliveries.Where(delivery => !delivery.IsPolled)
            .ToLookup(delivery => delivery.Message!, delivery => delivery.Run);
        var kept = Messages.Where(message => !_dropped[subscription].Contains(message));
        var jobs = kept.Select(message => new TracedJob(arrivalOf(message), runs[message].FirstOrDefault())).ToList();
        if (Spec.InputInterval is not null)
            jobs.Add(new(TracedInput.ClosingTime(_span), Run: null));
        return jobs;
    }

    /// <summary>
    /// The messages that newer ones pushed out of a subscription's queue after the first that it took.
    /// </summary>
    private HashSet<Publication> DroppedBy(Ros2Subscription subscription, Executor executor, List<Publication> messages)
    {
        var dropped = new HashSet<Publication>();
        if (subscription.Depth <= 0)
            return dropped;

        var takenAt = new Dictionary<Publication, long>();
        foreach (var delivery in subscription.Deliveries)
            takenAt.TryAdd(delivery.Message!, delivery.Time);

        var first = messages.FindIndex(takenAt.ContainsKey);
        var last = messages.FindLastIndex(takenAt.ContainsKey);
        var nextTake = 0L;
        for (var index = last; index > first; index--)
        {
            if (takenAt.TryGetValue(messages[index], out var time))
                nextTake = time;
            else if (
                subscription.Depth < messages.Count - index
                && messages[index + (int)subscription.Depth].Time <= nextTake
            )
                dropped.Add(messages[index]);
        }

        // After its last message, a subscription has either gone or starved. It has starved while its executor was
        // busy.
        var tail = messages[(last + 1)..];
        var nextTimes = tail.Skip(1).Select(message => message.Time).Append(_span.End);
        var starved = tail.Zip(nextTimes).Where(pair => executor.WasBusy(pair.First.Time, pair.Second));
        dropped.UnionWith(starved.Select(pair => pair.First));
        return dropped;
    }

    private TopicSpec Describe(string name, long depth)
    {
        var inputTimes = Messages.Where(message => message.Run is null).Select(message => message.Time).ToList();
        return new(name)
        {
            Queue = depth is > 0 and < int.MaxValue ? new((int)depth, WhenFull.DropOldest) : QueueLimit.None,
            InputInterval = inputTimes.Count > 0 ? TracedInput.IntervalsOf(inputTimes, _span) : null,
        };
    }
}
