using System.Net;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>Follows datagrams through the queues of their sockets, and gives them the addresses that the searches for routes show.</summary>
internal sealed class Datagrams
{
    /// <summary>Nobody empties the inbox of a socket that is not recorded.</summary>
    private const int MostForAStranger = 4096;

    /// <summary>A search for a route belongs to the datagram that arrives on its core within this many nanoseconds.</summary>
    private const long Promptly = 200_000;

    private readonly Dictionary<int, (long Time, Ends Ends)> _lastOnCore = [], _lastOfThread = [];

    /// <summary>A search leaves the source open. On loopback it is known all the same.</summary>
    public static Ends Completed(Ends ends) =>
        IPAddress.IsLoopback(ends.To.Address) && IsOpen(ends.From.Address) ? ends with { From = new(ends.To.Address, ends.From.Port) } : ends;

    /// <summary>The message is queued before the sender's call ends, and may even be received before.</summary>
    public static void Deliver(KernelSocket socket, long time, Invocation call)
    {
        socket.IsDatagram = true;
        (call.Delivered ??= []).Add(Queue(socket, time, null));
    }

    public static void Forget(KernelSocket socket, long before)
    {
        while (socket.Inbox.TryPeek(out var oldest) && oldest.Time < before)
            socket.Inbox.Dequeue();
    }

    public static void Receive(RecordedThread thread, KernelSocket socket, int bytes, long now)
    {
        var link = socket.LastReceived = socket.Inbox.TryDequeue(out var oldest) ? oldest.Link : New(socket, null);
        if (socket.Owner?.Connected is { } connected)
            link.Ends = connected.Reversed;
        else if (socket.LastSent is { } asked && CouldAnswer(link, asked))
            link.Ends = Answering(link, asked);
        (link.Writer, link.CommonId) = (socket.Outside, CommonId(socket, bytes));
        thread.Move(CallClass.Receive, link, bytes, now);
    }

    public void Routed(Moment at, Ends ends)
    {
        _lastOnCore[at.Core] = (at.Time, Completed(ends));
        if (!at.IsInSoftInterrupt)
            _lastOfThread[at.Thread] = (at.Time, Completed(ends));
    }

    public void DeliverFromOutside(KernelSocket socket, Moment at) => Queue(
        socket,
        at.Time,
        socket.Key.Transport == Transport.Udp && _lastOnCore.Remove(at.Core, out var route) && at.Time - route.Time < Promptly ? route.Ends : null);

    public void Send(RecordedThread thread, KernelSocket socket, int bytes, Moment at)
    {
        var call = thread.Current;
        var ends = socket.LastSent = socket.Key.Transport != Transport.Udp ? null
            : _lastOfThread.Remove(at.Thread, out var route) && route.Time >= call?.Covered ? route.Ends
            : socket.Owner?.Connected;

        // A datagram from elsewhere shows no ports, but the answer to it does.
        if (ends is not null && socket.LastReceived is { } question && CouldAnswer(question, ends))
            question.Ends = Answering(question, ends);

        foreach (var link in call?.Delivered is { Count: > 0 } delivered ? delivered : [New(socket, null)])
        {
            (link.Ends, link.Reader, link.CommonId) = (ends, socket.Outside, CommonId(socket, bytes));
            thread.Move(CallClass.Send, link, bytes, at.Time);
        }

        call?.Delivered?.Clear();
    }

    private static bool IsOpen(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static bool CouldAnswer(Link received, Ends sent) =>
        received.Ends is null || (received.Ends.From.Port == 0 && received.Ends.From.Address.Equals(sent.To.Address));

    private static Ends Answering(Link received, Ends sent) => new(sent.To, new(received.Ends?.To.Address ?? sent.From.Address, sent.From.Port));

    // Between hosts, datagrams of one size pair in order.
    private static string? CommonId(KernelSocket socket, int bytes) => socket.Key.Transport == Transport.Udp ? $"udp {bytes}" : null;

    private static Link New(KernelSocket socket, Ends? ends) => new(socket.Key.Transport == Transport.Udp ? "udp" : "unix") { Ends = ends };

    private static Link Queue(KernelSocket socket, long time, Ends? ends)
    {
        if (socket.Inbox.Count >= MostForAStranger && socket is { Owner: null } or { IsClosed: true })
            socket.Inbox.Dequeue();
        var link = New(socket, ends);
        socket.Inbox.Enqueue((time, link));
        return link;
    }
}
