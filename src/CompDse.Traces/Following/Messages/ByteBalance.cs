namespace CompDse.Traces.Following;

/// <summary>
/// Checks the bytes written to each link against the bytes read from it. A difference means that calls were missed.
/// </summary>
/// <param name="gaps">Where differences are counted.</param>
/// <param name="hasRecordedPeer">Whether the other end of a call's link belongs to the recording too.</param>
internal sealed class ByteBalance(Gaps gaps, Func<RecordedCall, bool> hasRecordedPeer)
{
    private readonly HashSet<Link> _reported = [];

    public void Check(RecordedThread thread)
    {
        foreach (var call in thread.Calls.Where(call => call.Amount > 0))
        {
            var link = call.Link!.Root;
            if (link is { Kind: Link.Unseen, IsNamedPipe: false })
                gaps.Add(Gap.UnknownDescriptor, thread, call.Amount);
            else if (link.IsUndelivered && hasRecordedPeer(call))
                gaps.Add(Gap.DroppedDatagram, thread);
            else if (IsUnbalancedStream(call, link))
                CheckStream(thread, call, link);
        }
    }

    // Bytes may stay in a buffer when their reader has had enough. If no call read any, an inherited pipe may have had
    // a reader unseen.
    private static bool MayStayUnread(Link link)
    {
        if (link.Received is not null)
            return link is { IsInternal: true, Ended: null };
        return (link.IsPrivate || link.Kind == Link.Tcp) && link.Sent <= link.Capacity;
    }

    private bool IsUnbalancedStream(RecordedCall call, Link link)
    {
        if (link.Capacity <= 0 || link.Sent == link.Received)
            return false;

        // The bytes must add up only if both ends belong to the recording.
        return link.IsNamedPipe || link.IsInternal || hasRecordedPeer(call);
    }

    // Each stream is reported once, for the first thread that has a call on the side with too many bytes.
    private void CheckStream(RecordedThread thread, RecordedCall call, Link link)
    {
        var surplus = (link.Sent ?? 0) - (link.Received ?? 0);
        if (call.Class == CallClass.Receive && surplus < 0 && _reported.Add(link))
            gaps.Add(Gap.UnwrittenBytes, thread, -surplus);
        else if (call.Class == CallClass.Send && surplus > 0 && !MayStayUnread(link) && _reported.Add(link))
            gaps.Add(Gap.UnreadBytes, thread, surplus);
    }
}
