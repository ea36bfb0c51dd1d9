namespace CompDse.Traces;

/// <summary>
/// The shortest times from publishing a message to taking it, on each host and between hosts. They become the
/// platform's delays, and what a message took beyond them is its job's own delay.
/// </summary>
internal sealed class MessageDelays
{
    private readonly ExecutorTable _executors;
    private readonly Dictionary<Ros2Host, long?> _local;

    public MessageDelays(List<TracedTopic> topics, ExecutorTable executors)
    {
        _executors = executors;

        var deliveries = topics.SelectMany(topic => topic.Deliveries);
        var betweenExecutors = deliveries.Where(delivery => CrossesExecutors(delivery.Message!, delivery.Run.Callback));
        var byLocality = betweenExecutors.ToLookup(delivery => HostOf(delivery.Message!) == HostOf(delivery));
        _local = byLocality[true].GroupBy(HostOf).ToDictionary(ofHost => ofHost.Key, ofHost => ShortestOf([.. ofHost]));

        List<Delivery> remote = [.. byLocality[false]];
        Remote = ShortestOf(remote);
        CrossesHosts = remote.Count > 0;
        ClockError = Math.Max(0, -remote.Select(DelayOf).DefaultIfEmpty().Min());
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

    /// <summary>The time at which the model has a message in a callback's queue.</summary>
    public long ArrivalOf(Publication message, Ros2Callback reader)
    {
        if (!CrossesExecutors(message, reader))
            return message.Time;

        var delay = HostOf(message) == reader.Program.Host ? LocalOn(reader.Program.Host) : Remote;
        return message.Time + (delay ?? 0);
    }

    private static Ros2Host HostOf(Publication message) => message.Run!.Callback.Program.Host;

    private static Ros2Host HostOf(Delivery delivery) => delivery.Run.Callback.Program.Host;

    private static long DelayOf(Delivery delivery) => delivery.Time - delivery.Message!.Time;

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
