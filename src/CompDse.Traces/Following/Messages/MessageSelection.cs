using System.Net;
using System.Runtime.InteropServices;

namespace CompDse.Traces.Following;

/// <summary>
/// Removes the calls that are no messages. The reads and writes of plain files, for example, are only computation.
/// </summary>
internal sealed class MessageSelection(List<RecordedThread> threads, Gaps gaps)
{
    private readonly HashSet<IPEndPoint> _recordedAddresses = [];

    public void RemoveOtherCalls()
    {
        foreach (var thread in threads)
            thread.Calls.RemoveAll(IsUnnoticedClose);

        AddUpBytes();
        threads.ForEach(SetDatagramSizes);

        var balance = new ByteBalance(gaps, HasRecordedPeer);
        foreach (var thread in threads)
        {
            balance.Check(thread);
            thread.Calls.RemoveAll(call => !IsMessage(call));
        }
    }

    private static bool IsClose(RecordedCall call) => call is { Class: CallClass.Send, Amount: 0, Link.Capacity: > 0 };

    // A close counts only where a reader has found the stream's end, or may have found it on another host.
    private static bool IsUnnoticedClose(RecordedCall call) =>
        IsClose(call) && call.Link!.Root is { Ended: null, Addresses: null };

    private static void AddBytesToLink(RecordedCall call)
    {
        var link = call.Link!.Root;
        if (call.Class == CallClass.Send)
            link.Sent = (link.Sent ?? 0) + call.Amount;
        else
            link.Received = (link.Received ?? 0) + call.Amount;
    }

    private static void SetDatagramSizes(RecordedThread thread)
    {
        foreach (ref var call in CollectionsMarshal.AsSpan(thread.Calls))
        {
            if (call.Link is not { Capacity: 0, Sent: { } sent, Received: { } received } datagram)
                continue;

            // A segment has the size that its read shows. Any other datagram has the size that was sent, as a read may
            // cut it short.
            call = call with { Amount = datagram.IsSegment ? received : sent };

            // The datagrams of a Unix socket become a stream, whose buffer holds the sender back.
            if (datagram.Queue is { } queue && call.Amount > 0)
            {
                call = call with { Link = queue };
                AddBytesToLink(call);
            }
        }
    }

    private void AddUpBytes()
    {
        foreach (var call in threads.SelectMany(thread => thread.Calls))
        {
            AddBytesToLink(call);
            if (call.Link!.Root.Addresses is { } addresses)
                _recordedAddresses.Add(call.Class == CallClass.Send ? addresses.From : addresses.To);
        }
    }

    private bool HasRecordedPeer(RecordedCall call)
    {
        var link = call.Link!.Root;
        if (link.Addresses is { } addresses)
            return _recordedAddresses.Contains(call.Class == CallClass.Send ? addresses.To : addresses.From);

        var isPipeMadeInRecording = link is { Kind: Link.Pipe, Reader: null };
        return link.IsOfAPair || link.Queue is { IsInternal: true } || isPipeMadeInRecording;
    }

    private bool IsMessage(RecordedCall call)
    {
        var link = call.Link!.Root;
        if (link.IsInternal)
            return !IsClose(call) || link.Ended is not null;

        // A Unix connection that carried no byte shows nothing of its peer. A wait for its end becomes a wake-up or a
        // timer.
        if (link is { Kind: Link.Unix, Capacity: > 0, Sent: null, Received: 0 })
            return false;

        // A recorded peer that never read a message does not become part of the environment.
        return link.IsExternal && !HasRecordedPeer(call);
    }
}
