using System.Net;
using System.Runtime.InteropServices;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>
/// Leaves the calls that are messages. The reads and writes of plain files, for example, are only computation.
/// </summary>
internal sealed class KeptCalls(List<RecordedThread> threads, Gaps gaps)
{
    /// <summary>The addresses of recorded sockets.</summary>
    private readonly HashSet<IPEndPoint> _own = [];

    public void Select()
    {
        // A close counts only where somebody waited for it, or may have on another host.
        threads.ForEach(thread =>
            thread.Calls.RemoveAll(call => IsClose(call) && call.Link!.Root is { Ended: null, Ends: null })
        );
        AddUpBytes();
        threads.ForEach(SettleDatagrams);

        var balance = new ByteBalance(gaps, HasRecordedPeer);
        foreach (var thread in threads)
        {
            balance.Check(thread);
            thread.Calls.RemoveAll(call => !IsKept(call));
        }
    }

    private static bool IsClose(RecordedCall call) => call is { Class: CallClass.Send, Amount: 0, Link.Capacity: > 0 };

    private static void Count(RecordedCall call)
    {
        var link = call.Link!.Root;
        if (call.Class == CallClass.Send)
            link.Sent = (link.Sent ?? 0) + call.Amount;
        else
            link.Received = (link.Received ?? 0) + call.Amount;
    }

    // A segment has the size that its read shows. Any other datagram has the size that was sent, as a read may cut it
    // short. The datagrams of a Unix socket become a stream, whose buffer holds the sender back.
    private static void SettleDatagrams(RecordedThread thread)
    {
        foreach (ref var call in CollectionsMarshal.AsSpan(thread.Calls))
        {
            if (call.Link is not { Capacity: 0, Sent: { } sent, Received: { } received } datagram)
                continue;

            call = call with { Amount = datagram.IsSegment ? received : sent };
            if (datagram.Queue is { } queue && call.Amount > 0)
            {
                call = call with { Link = queue };
                Count(call);
            }
        }
    }

    private void AddUpBytes()
    {
        foreach (var call in threads.SelectMany(thread => thread.Calls))
        {
            Count(call);
            if (call.Link!.Root.Ends is { } ends)
                _own.Add(call.Class == CallClass.Send ? ends.From : ends.To);
        }
    }

    private bool HasRecordedPeer(RecordedCall call) =>
        call.Link!.Root switch
        {
            { Ends: { } ends } => _own.Contains(call.Class == CallClass.Send ? ends.To : ends.From),
            { IsOfAPair: true } or { Queue.IsInternal: true } or { Kind: Link.Pipe, Reader: null } => true,
            _ => false,
        };

    private bool IsKept(RecordedCall call)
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
