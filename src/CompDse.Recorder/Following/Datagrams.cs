using System.Net;
using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>
/// Follows datagrams through the queues of their sockets, and gives them the addresses that the searches for routes
/// show.
/// </summary>
internal sealed class Datagrams(KernelBuffers buffers)
{
    /// <summary>Nobody empties the inbox of a socket that is not recorded.</summary>
    private const int MostForAStranger = 4096;

    /// <summary>
    /// A search for a route belongs to the datagram that arrives on its core within this many nanoseconds.
    /// </summary>
    private const long Promptly = 200_000;

    private readonly Dictionary<int, (long Time, Ends Ends)> _lastOnCore = [],
        _lastOfThread = [];

    /// <summary>A search leaves the source open. On loopback it is known all the same.</summary>
    public static Ends Completed(Ends ends) =>
        IPAddress.IsLoopback(ends.To.Address) && IsOpen(ends.From.Address)
            ? ends with
            {
                From = new(ends.To.Address, ends.From.Port),
            }
            : ends;

    /// <summary>The message is queued before the sender's call ends, and may even be received before.</summary>
    public static void Deliver(KernelSocket socket, long time, Invocation call)
    {
        socket.IsDatagram = true;
        (call.Delivered ??= []).Add((socket, Queue(socket, time, null)));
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

    public void DeliverFromOutside(KernelSocket socket, Moment at) =>
        Queue(
            socket,
            at.Time,
            socket.Key.Transport == Transport.Udp
            && _lastOnCore.Remove(at.Core, out var route)
            && at.Time - route.Time < Promptly
                ? route.Ends
                : null
        );

    public void Send(RecordedThread thread, KernelSocket socket, int bytes, Moment at)
    {
        var call = thread.Current;
        var isUdp = socket.Key.Transport == Transport.Udp;
        if (socket.Unfinished is null)
            socket.LastSent = isUdp ? EndsOfSend(call, socket, at) : null;

        var ends = socket.LastSent;
        bytes += socket.Unfinished ?? 0;
        socket.Unfinished = isUdp && call is { AnnouncesMore: true } ? bytes : null;
        if (socket.Unfinished is not null)
            return;

        // A datagram from elsewhere shows no ports, but the answer to it does.
        if (ends is not null && socket.LastReceived is { } question && CouldAnswer(question, ends))
            question.Ends = Answering(question, ends);

        var sizes = Segments(bytes, call?.File?.Options.SegmentBytes ?? 0);
        if (call?.Delivered is not { Count: > 0 } delivered)
        {
            sizes.ForEach(size => Note(new(KindOf(socket)) { IsUndelivered = true }, size));
            return;
        }

        foreach (var arrivals in delivered.GroupBy(arrival => arrival.Socket, arrival => arrival.Link))
        {
            // Several arrivals at one socket are segments. If their size was not seen, the reads show it later.
            var links = arrivals.ToList();
            var areSizesKnown = links.Count == sizes.Count;
            foreach (var (index, link) in links.Index())
            {
                link.IsSegment = !areSizesKnown && links.Count > 1;
                link.Queue = socket.Key.Transport == Transport.Unix ? QueueOf(thread, call.File, arrivals.Key) : null;
                Note(link, areSizesKnown ? sizes[index] : bytes / links.Count);
            }
        }

        delivered.Clear();

        void Note(Link link, int size)
        {
            link.Ends = ends;
            link.Reader = socket.Outside;
            link.CommonId = CommonId(socket, size);
            thread.Move(CallClass.Send, link, size, at.Time);
        }
    }

    // A connected socket keeps its route, and searches for none.
    private Ends? EndsOfSend(Invocation? call, KernelSocket socket, Moment at) =>
        _lastOfThread.Remove(at.Thread, out var route) && route.Time >= call?.Covered
            ? route.Ends
            : socket.Owner?.Connected;

    private static List<int> Segments(int bytes, int segmentBytes)
    {
        var sizes = new List<int>();
        for (; segmentBytes > 0 && bytes > segmentBytes; bytes -= segmentBytes)
            sizes.Add(segmentBytes);
        sizes.Add(bytes);
        return sizes;
    }

    // Unlike UDP, a Unix socket drops nothing, and holds its sender back.
    private Link QueueOf(RecordedThread sender, OpenFile? file, KernelSocket receiver)
    {
        if (!receiver.Queues.TryGetValue(sender, out var queue))
        {
            var isConnection = file is { Pair: not null } or { SocketType: SocketType.SequencedPackets };
            receiver.Queues[sender] = queue = new(Link.Unix, buffers.Unix)
            {
                MostMessages = isConnection ? null : buffers.UnixDatagrams,
            };
        }

        queue.ChosenBuffers = (file?.Options.SendBuffer, null);
        return queue;
    }

    private static bool IsOpen(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static bool CouldAnswer(Link received, Ends sent) =>
        received.Ends is null || (received.Ends.From.Port == 0 && received.Ends.From.Address.Equals(sent.To.Address));

    private static Ends Answering(Link received, Ends sent) =>
        new(sent.To, new(received.Ends?.To.Address ?? sent.From.Address, sent.From.Port));

    // Between hosts, datagrams of one size pair in order.
    private static string? CommonId(KernelSocket socket, int bytes) =>
        socket.Key.Transport == Transport.Udp ? $"udp {bytes}" : null;

    private static Link New(KernelSocket socket, Ends? ends) => new(KindOf(socket)) { Ends = ends };

    private static string KindOf(KernelSocket socket) => socket.Key.Transport == Transport.Udp ? Link.Udp : Link.Unix;

    private static Link Queue(KernelSocket socket, long time, Ends? ends)
    {
        if (socket.Inbox.Count >= MostForAStranger && socket is { Owner: null } or { IsClosed: true })
            socket.Inbox.Dequeue();
        var link = New(socket, ends);
        socket.Inbox.Enqueue((time, link));
        return link;
    }
}
