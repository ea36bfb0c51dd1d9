namespace CompDse;

/// <summary>How a message relates to the target frame at a port. A train has its messages in this order.</summary>
internal enum InterfererKind
{
    /// <summary>The message has the target frame's class, and leaves its route after this port.</summary>
    Leaving,

    /// <summary>The message has the target frame's class, and shares the next port too.</summary>
    Staying,

    /// <summary>The message has a more urgent class, so it may arrive while the target frame waits.</summary>
    MoreUrgent,
}

/// <summary>
/// A message that an <see cref="InterferencePlanner"/> sends to a port to delay the target frame. Times are
/// picoseconds.
/// </summary>
/// <param name="Stream">The index of the message's stream.</param>
/// <param name="Leg">The stream's leg at the port.</param>
/// <param name="InputEdge">The edge over which the message arrives, or none if it starts at the port's node.</param>
/// <param name="InputBusyTime">The time for which the message holds that edge.</param>
/// <param name="Kind">How the message relates to the target frame.</param>
/// <param name="Rank">Among messages of one kind on one input, the lower rank arrives first.</param>
internal record struct Interferer(
    int Stream,
    int Leg,
    int InputEdge,
    long InputBusyTime,
    InterfererKind Kind,
    double Rank
)
{
    /// <summary>When the message should reach the port.</summary>
    public long Due { get; set; }
}
