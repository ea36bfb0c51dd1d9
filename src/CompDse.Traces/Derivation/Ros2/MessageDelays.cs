namespace CompDse.Traces;

/// <summary>
/// The shortest times from publishing a message to taking it, on each host and between hosts. They become the
/// platform's delays, and what a message took beyond them is its job's own delay.
/// </summary>
internal sealed class MessageDelays
{
    private readonly ExecutorTable _executors;
    private readonly Dictionary<Ros2Host, long> _local = [];

    public MessageDelays(List<TracedTopic> topics, ExecutorTable executors)
    {
        _executors = executors;
        foreach (var delivery in topics.SelectMany(topic => topic.Deliveries))
        {
            if (
                delivery.Message!.Run?.Callback is not { } writer
                || executors[writer] == executors[delivery.Run.Callback]
            )
                continue;

            var delay = delivery.Time - delivery.Message.Time;
            var host = writer.Program.Host;
            if (host == delivery.Run.Callback.Program.Host)
                _local[host] = Math.Min(delay, _local.GetValueOrDefault(host, long.MaxValue));
            else
                Remote = Math.Min(delay, Remote ?? long.MaxValue);
        }
    }

    /// <summary>
    /// The nanoseconds between hosts, or null if no message shows them. They are negative if the clocks differ.
    /// </summary>
    public long? Remote { get; }

    /// <summary>The nanoseconds on a host, or null if no message shows them.</summary>
    public long? LocalOn(Ros2Host host) => _local.TryGetValue(host, out var delay) ? Math.Max(0, delay) : null;

    /// <summary>The time at which the model has a message in a callback's queue.</summary>
    public long ArrivalOf(Publication message, Ros2Callback reader)
    {
        if (message.Run?.Callback is not { } writer || _executors[writer] == _executors[reader])
            return message.Time;

        var delay = writer.Program.Host == reader.Program.Host ? LocalOn(writer.Program.Host) : Remote;
        return message.Time + Math.Max(0, delay ?? 0);
    }
}
