namespace CompDse.Traces;

/// <summary>
/// A message between two hosts: the start of its send and the end of its receive, each on its own host's clock.
/// </summary>
internal readonly record struct RemoteMessage(long Sent, long Received)
{
    /// <summary>
    /// The delay that the two clocks show. It is negative if the receiver's clock is far enough behind.
    /// </summary>
    public long ApparentDelay => Received - Sent;
}
