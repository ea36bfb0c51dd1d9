namespace CompDse.Traces;

/// <summary>What an event of a ROS 2 trace says, with the meaning of its handle and its value.</summary>
internal enum Ros2EventKind : byte
{
    /// <summary>
    /// An object was created or linked to another. The value is the index of the <see cref="Ros2Declaration"/>.
    /// </summary>
    Declaration,

    /// <summary>The handle is the callback. The value is 1 for a message from within the program.</summary>
    CallbackStart,

    /// <summary>The handle is the callback.</summary>
    CallbackEnd,

    /// <summary>A message goes to the middleware. The handle is the publisher.</summary>
    Publish,

    /// <summary>
    /// A message goes to subscriptions within the program. The handle is the publisher, and the value the message's
    /// address.
    /// </summary>
    IntraProcessPublish,

    /// <summary>The value is the source time stamp of the message that the thread has just published.</summary>
    PublishedStamp,

    /// <summary>
    /// The handle is the middleware's subscription, and the value the source time stamp of the message that it took.
    /// </summary>
    Take,

    /// <summary>The value is the source time stamp of the message for the thread's next callback.</summary>
    Dispatch,

    /// <summary>The value is the address of the message for the thread's next callback.</summary>
    IntraProcessDispatch,

    /// <summary>
    /// The handle is a subscription's buffer, and the value the slot that gets the message just published.
    /// </summary>
    Enqueue,

    /// <summary>
    /// The handle is a subscription's buffer, and the value the slot with the message for the thread's next callback.
    /// </summary>
    Dequeue,
}

/// <summary>
/// An event of a ROS 2 trace. It is small, as all events are sorted by time before any is interpreted.
/// </summary>
internal readonly record struct Ros2Event(long Time, Ros2EventKind Kind, Ros2Thread Thread, long Handle, long Value);
