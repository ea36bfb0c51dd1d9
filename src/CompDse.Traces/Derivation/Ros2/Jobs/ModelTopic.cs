namespace CompDse.Traces;

/// <summary>
/// A topic of the model: those subscriptions to a traced topic that have the same depth and nearly the same messages.
/// A message that reached none of them, such as one from before their discovery, is not written.
/// </summary>
internal sealed class ModelTopic
{
    private readonly Period _span;
    private readonly HashSet<Publication> _written;
    private readonly Dictionary<Ros2Subscription, SubscriptionQueue> _queues;

    /// <param name="name">The name in the model.</param>
    /// <param name="tracedName">The name of the traced topic.</param>
    /// <param name="all">All messages of the traced topic, in order of time.</param>
    /// <param name="queues">What reached each subscription.</param>
    /// <param name="span">The time of the trace.</param>
    public ModelTopic(
        string name,
        string tracedName,
        List<Publication> all,
        List<SubscriptionQueue> queues,
        Period span
    )
    {
        _span = span;
        _queues = queues.ToDictionary(queue => queue.Subscription);
        _written = [.. queues.SelectMany(queue => queue.Arrived)];
        Subscriptions = [.. _queues.Keys];
        TracedName = tracedName;
        Messages = all.FindAll(_written.Contains);
        UnwrittenMessages = all.Count(message => message.Publisher is not null && !_written.Contains(message));
        Spec = Describe(name, Subscriptions[0].Depth);
    }

    public int UnwrittenMessages { get; }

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
        var kept = Messages.Where(message => !_queues[subscription].Dropped.Contains(message));
        var jobs = kept.Select(message => new TracedJob(arrivalOf(message), runs[message].FirstOrDefault())).ToList();
        if (Spec.InputInterval is not null)
            jobs.Add(new(TracedInput.ClosingTime(_span), Run: null));
        return jobs;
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
