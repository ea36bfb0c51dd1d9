namespace CompDse.Traces.Following;

/// <summary>
/// Follows datagrams through the queues of their sockets, and gives them the addresses that the searches for routes
/// show.
/// </summary>
internal sealed class Datagrams(KernelBuffers buffers)
{
    /// <summary>
    /// No recorded call empties the inbox of another program's socket, so that inbox keeps only this many datagrams.
    /// </summary>
    private const int LongestUnreadInbox = 4096;

    /// <summary>
    /// A search for a route belongs to the datagram that arrives on its core within this many nanoseconds.
    /// </summary>
    private const long LongestTimeFromRouteToArrival = 200_000;

    private readonly Dictionary<int, RouteLookup> _lastRouteByCore = [];
    private readonly Dictionary<int, RouteLookup> _lastRouteByThread = [];

    /// <summary>
    /// Queues a datagram that a recorded call is sending. It arrives before the call ends, and may even be received
    /// before.
    /// </summary>
    public static void Deliver(KernelSocket socket, long time, Invocation call)
    {
        socket.IsDatagram = true;
        var datagram = Enqueue(socket, time, addresses: null);
        call.Delivered ??= [];
        call.Delivered.Add((socket, datagram));
    }

    /// <summary>
    /// Drops the datagrams that arrived before a time at which the socket is known to have been empty.
    /// </summary>
    public static void DropOlderThan(KernelSocket socket, long time)
    {
        while (socket.Inbox.TryPeek(out var oldest) && oldest.Time < time)
            socket.Inbox.Dequeue();
    }

    public static void Receive(RecordedThread thread, KernelSocket socket, int bytes, long now)
    {
        var datagram = socket.Inbox.TryDequeue(out var oldest) ? oldest.Link : new(KindOf(socket));
        socket.LastReceived = datagram;
        if (socket.Owner?.Connected is { } connected)
            datagram.Addresses = connected.Reversed;
        else if (socket.LastSent is { } request)
            CompleteAddresses(datagram, request);

        datagram.Writer = socket.ExternalPeer;
        datagram.CommonId = CommonId(socket, bytes);
        thread.AddTransfer(CallClass.Receive, datagram, bytes, now);
    }

    public void OnRouteLookup(EventContext context, AddressPair addresses)
    {
        var route = new RouteLookup(context.Time, addresses.WithLoopbackSource());
        _lastRouteByCore[context.Core] = route;
        if (!context.IsInSoftInterrupt)
            _lastRouteByThread[context.Thread] = route;
    }

    /// <summary>Queues a datagram that no recorded call has sent.</summary>
    public void DeliverFromOutside(KernelSocket socket, EventContext context)
    {
        var addresses = socket.Key.Transport == Transport.Udp ? TakeRouteOfArrival(context) : null;
        Enqueue(socket, context.Time, addresses);
    }

    public void Send(RecordedThread thread, KernelSocket socket, int bytes, EventContext context)
    {
        var call = thread.CurrentCall;
        var isUdp = socket.Key.Transport == Transport.Udp;
        if (socket.PendingBytes is null)
            socket.LastSent = isUdp ? TakeRouteOfSend(call, socket, context) : null;

        // With MSG_MORE, several sends make one UDP datagram.
        var totalBytes = bytes + (socket.PendingBytes ?? 0);
        if (isUdp && call is { AnnouncesMore: true })
        {
            socket.PendingBytes = totalBytes;
            return;
        }

        socket.PendingBytes = null;
        if (socket is { LastSent: { } reply, LastReceived: { } request })
            CompleteAddresses(request, reply);

        var sizes = SegmentSizes(totalBytes, call?.File?.Options.SegmentBytes ?? 0);
        if (call?.Delivered is not { Count: > 0 } delivered)
        {
            foreach (var size in sizes)
                AddSend(thread, socket, new(KindOf(socket)) { IsUndelivered = true }, size, context.Time);
            return;
        }

        foreach (var arrivals in delivered.GroupBy(arrival => arrival.Socket, arrival => arrival.Link))
        {
            // Several arrivals at one socket are segments. If their size was not seen, the reads show it later.
            var segments = arrivals.ToList();
            var areSizesKnown = segments.Count == sizes.Count;
            foreach (var (index, segment) in segments.Index())
            {
                segment.IsSegment = !areSizesKnown && segments.Count > 1;
                if (socket.Key.Transport == Transport.Unix)
                    segment.Queue = QueueOf(thread, call.File, receiver: arrivals.Key);

                var size = areSizesKnown ? sizes[index] : totalBytes / segments.Count;
                AddSend(thread, socket, segment, size, context.Time);
            }
        }

        delivered.Clear();
    }

    private static void AddSend(RecordedThread thread, KernelSocket socket, Link datagram, int bytes, long now)
    {
        datagram.Addresses = socket.LastSent;
        datagram.Reader = socket.ExternalPeer;
        datagram.CommonId = CommonId(socket, bytes);
        thread.AddTransfer(CallClass.Send, datagram, bytes, now);
    }

    /// <summary>The sizes into which the kernel cuts a send. A segment size of 0 means that it does not cut.</summary>
    private static List<int> SegmentSizes(int bytes, int segmentBytes)
    {
        var sizes = new List<int>();
        var remaining = bytes;
        while (segmentBytes > 0 && remaining > segmentBytes)
        {
            sizes.Add(segmentBytes);
            remaining -= segmentBytes;
        }

        sizes.Add(remaining);
        return sizes;
    }

    // A datagram from elsewhere shows no ports, but a datagram that its socket sends to the same peer does.
    private static void CompleteAddresses(Link received, AddressPair sent)
    {
        var known = received.Addresses;
        var mayBeFromSamePeer = known is null || (known.From.Port == 0 && known.From.Address.Equals(sent.To.Address));
        if (!mayBeFromSamePeer)
            return;

        var localAddress = known?.To.Address ?? sent.From.Address;
        received.Addresses = new(From: sent.To, To: new(localAddress, sent.From.Port));
    }

    // Between hosts, datagrams of one size pair in order.
    private static string? CommonId(KernelSocket socket, int bytes) =>
        socket.Key.Transport == Transport.Udp ? $"udp {bytes}" : null;

    private static string KindOf(KernelSocket socket) => socket.Key.Transport == Transport.Udp ? Link.Udp : Link.Unix;

    private static Link Enqueue(KernelSocket socket, long time, AddressPair? addresses)
    {
        var hasRecordedReader = socket.Owner is not null && !socket.IsClosed;
        if (!hasRecordedReader && socket.Inbox.Count >= LongestUnreadInbox)
            socket.Inbox.Dequeue();

        var datagram = new Link(KindOf(socket)) { Addresses = addresses };
        socket.Inbox.Enqueue((time, datagram));
        return datagram;
    }

    private AddressPair? TakeRouteOfArrival(EventContext context)
    {
        if (!_lastRouteByCore.Remove(context.Core, out var route))
            return null;
        return context.Time - route.Time < LongestTimeFromRouteToArrival ? route.Addresses : null;
    }

    // A connected socket keeps its route, and searches for none.
    private AddressPair? TakeRouteOfSend(Invocation? call, KernelSocket socket, EventContext context)
    {
        var hasRoute = _lastRouteByThread.Remove(context.Thread, out var route);
        return hasRoute && route.Time >= call?.NextMessageStart ? route.Addresses : socket.Owner?.Connected;
    }

    // Unlike UDP, a Unix socket drops nothing, and holds its sender back.
    private Link QueueOf(RecordedThread sender, OpenFile? file, KernelSocket receiver)
    {
        if (!receiver.QueuesBySender.TryGetValue(sender, out var queue))
        {
            var isConnection = file is { Pair: not null } or { SocketType: SocketType.SequencedPackets };
            queue = new(Link.Unix, buffers.Unix) { MostMessages = isConnection ? null : buffers.UnixDatagrams };
            receiver.QueuesBySender[sender] = queue;
        }

        queue.ChosenSendBuffer = file?.Options.SendBuffer;
        return queue;
    }

    /// <summary>One search for a route, with the addresses that it was for.</summary>
    private readonly record struct RouteLookup(long Time, AddressPair Addresses);
}
