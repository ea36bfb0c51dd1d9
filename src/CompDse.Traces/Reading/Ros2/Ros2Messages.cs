namespace CompDse.Traces;

/// <summary>A node's publisher on a topic.</summary>
internal sealed class Ros2Publisher(string topic, Ros2Node? node)
{
    public string Topic => topic;

    public Ros2Node? Node => node;

    public List<Publication> Publications { get; } = [];
}

/// <summary>A node's subscription to a topic.</summary>
/// <param name="topic">The topic's full name.</param>
/// <param name="depth">
/// The number of messages that its queue keeps, or 0 for all or for the middleware's default.
/// </param>
/// <param name="createdAt">The time from which it can get messages.</param>
internal sealed class Ros2Subscription(string topic, long depth, long createdAt)
{
    public string Topic => topic;

    public long Depth { get; set; } = depth;

    public long CreatedAt => createdAt;

    /// <summary>
    /// The messages that the model's callbacks took, in order of time. The derivation fills the list.
    /// </summary>
    public List<Delivery> Deliveries { get; } = [];
}

/// <summary>One message, as its publisher sent it.</summary>
internal sealed class Publication(long time)
{
    public long Time => time;

    /// <summary>The publisher, or null if only the message's deliveries are in the trace.</summary>
    public Ros2Publisher? Publisher { get; init; }

    /// <summary>The run that published the message, or null if it came from outside all traced callbacks.</summary>
    public CallbackRun? Run { get; set; }

    /// <summary>The source time stamp that the middleware gave the message, in nanoseconds since 1970.</summary>
    public long? Stamp { get; set; }
}

/// <summary>One message, as a subscription took it.</summary>
/// <param name="subscription">The subscription.</param>
/// <param name="run">The run that got the message.</param>
/// <param name="time">The start of the run, or the time at which the run took the message by itself.</param>
internal sealed class Delivery(Ros2Subscription subscription, CallbackRun run, long time)
{
    public Ros2Subscription Subscription => subscription;

    public CallbackRun Run => run;

    public long Time => time;

    /// <summary>The message's source time stamp, if the trace shows it.</summary>
    public long? Stamp { get; init; }

    public bool IsIntraProcess { get; init; }

    /// <summary>The message, once it is known.</summary>
    public Publication? Message { get; set; }

    /// <summary>Whether another callback than the subscription's own took the message.</summary>
    public bool IsPolled => run.Callback.Subscription != subscription;
}
