namespace CompDse.Traces;

/// <summary>
/// The shortest times from publishing a message to taking it, on each host and between hosts. They become the
/// platform's delays, and what a message took beyond them is its job's own delay.
/// </summary>
internal sealed class MessageDelays
{
    /// <summary>
    /// The nanoseconds beyond the platform's delays from which a subscription's messages get a transport.
    /// </summary>
    private const long ShortestTransport = 1_000_000;

    /// <summary>With fewer messages than this, the shortest delay may be chance.</summary>
    private const int FewestTransported = 3;

    private readonly ExecutorTable _executors;
    private readonly Dictionary<Ros2Subscription, (long Whole, long Own)> _transports = [];
    private readonly Dictionary<Ros2Host, long?> _local;

    public MessageDelays(List<TracedTopic> topics, ExecutorTable executors)
    {
        _executors = executors;

        var deliveries = topics.SelectMany(topic => topic.Deliveries).Where(ShowsDelay);
        var betweenExecutors = deliveries.Where(delivery => CrossesExecutors(delivery.Message!, delivery.Run.Callback));
        var byLocality = betweenExecutors.ToLookup(delivery => HostOf(delivery.Message!) == HostOf(delivery));
        _local = byLocality[true].GroupBy(HostOf).ToDictionary(ofHost => ofHost.Key, ofHost => ShortestOf([.. ofHost]));

        List<Delivery> remote = [.. byLocality[false]];
        Remote = ShortestOf(remote);
        CrossesHosts = remote.Count > 0;
        ClockError = Math.Max(0, -remote.Select(DelayOf).DefaultIfEmpty().Min());

        foreach (var subscription in topics.SelectMany(topic => topic.Subscriptions))
            FindTransport(subscription);
    }

    /// <summary>The nanoseconds between hosts, or null if no message shows them.</summary>
    public long? Remote { get; }

    public bool CrossesHosts { get; }

    /// <summary>
    /// The most nanoseconds by which a message seems to have been taken before another host published it.
    /// </summary>
    public long ClockError { get; }

    /// <summary>The nanoseconds on a host, or null if no message shows them.</summary>
    public long? LocalOn(Ros2Host host) => _local.GetValueOrDefault(host);

    /// <summary>
    /// The nanoseconds that every message of a subscription takes beyond the platform's delays, if they are many.
    /// </summary>
    public long? TransportOf(Ros2Subscription subscription) =>
        _transports.TryGetValue(subscription, out var transport) ? transport.Own : null;

    /// <summary>The time at which the model has a message in the queue of a subscription's callback.</summary>
    public long ArrivalOf(Publication message, Ros2Callback reader)
    {
        if (_transports.TryGetValue(reader.Subscription!, out var transport))
            return message.Time + transport.Whole;

        return message.Time + (CrossesExecutors(message, reader) ? PlatformDelay(message, reader.Program.Host) : 0);
    }

    /// <summary>A latched message may be far older than its subscription.</summary>
    private static bool ShowsDelay(Delivery delivery) =>
        delivery.Message!.Publisher is not null && delivery.Message.Time >= delivery.Subscription.CreatedAt;

    private static Ros2Host HostOf(Publication message) => message.Run!.Callback.Program.Host;

    private static Ros2Host HostOf(Delivery delivery) => delivery.Run.Callback.Program.Host;

    private static long DelayOf(Delivery delivery) => delivery.Time - delivery.Message!.Time;

    /// <summary>The environment's messages arrive at once.</summary>
    private long PlatformDelay(Publication message, Ros2Host target)
    {
        if (message.Run is null)
            return 0;

        return (HostOf(message) == target ? LocalOn(target) : Remote) ?? 0;
    }

    private void FindTransport(Ros2Subscription subscription)
    {
        var deliveries = subscription.Deliveries;
        if (
            deliveries.Count < FewestTransported
            || deliveries.Exists(delivery => delivery.IsPolled || !ShowsDelay(delivery))
        )
            return;

        // The transport is a process of its own, so a message has the local delay once more after it.
        var fastest = deliveries.MinBy(DelayOf)!;
        var host = HostOf(fastest);
        var own = DelayOf(fastest) - PlatformDelay(fastest.Message!, host) - (LocalOn(host) ?? 0);
        var wasMostlyIdle =
            2 * _executors[subscription].IdleTime(fastest.Message!.Time, fastest.Time) > DelayOf(fastest);
        if (own >= ShortestTransport && wasMostlyIdle)
            _transports.Add(subscription, (DelayOf(fastest), own));
    }

    private bool CrossesExecutors(Publication message, Ros2Callback reader) =>
        message.Run is { } writer && _executors[writer.Callback] != _executors[reader];

    /// <summary>
    /// A message that may have waited for other callbacks shows only that the delay is no longer than its own.
    /// </summary>
    private long? ShortestOf(List<Delivery> deliveries) =>
        deliveries.Exists(FoundExecutorIdle) ? Math.Max(0, deliveries.Min(DelayOf)) : null;

    private bool FoundExecutorIdle(Delivery delivery) =>
        _executors[delivery.Run.Callback].IdleTime(delivery.Message!.Time, delivery.Time) == DelayOf(delivery);
}
