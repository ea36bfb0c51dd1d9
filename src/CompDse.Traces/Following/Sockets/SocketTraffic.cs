namespace CompDse.Traces.Following;

/// <summary>
/// Turns the events of sockets into sends and receives. Over Unix sockets and UDP within a machine, the kernel tells
/// the receiving socket of new data from inside the sender's call, which shows who talks to whom.
/// </summary>
/// <param name="buffers">The sizes of the kernel's buffers.</param>
/// <param name="threadOf">Gives the recorded thread of an id, or null.</param>
internal sealed class SocketTraffic(KernelBuffers buffers, Func<int, RecordedThread?> threadOf)
{
    // These flags of a receive are MSG_PEEK and MSG_ERRQUEUE. With either, the receive takes no data.
    private const int Peek = 2;
    private const int ErrorQueue = 0x2000;

    private readonly SocketTable _sockets = new(buffers);
    private readonly Datagrams _datagrams = new(buffers);
    private readonly Dictionary<int, KernelSocket> _lastAcceptedByCore = [];

    public void OnTcpStateChange(EventContext context, long address, TcpState state, AddressPair addresses)
    {
        var key = new SocketKey(address, Transport.Tcp);
        if (state == TcpState.Established)
        {
            if (_sockets.Find(key) is { } known)
                _sockets.ConnectTcp(known, addresses);
            return;
        }

        var socket = _sockets.AddNew(key);
        if (state == TcpState.Accepting)
        {
            _lastAcceptedByCore[context.Core] = socket;
            return;
        }

        socket.Opening = new("connect");
        if (CallerOf(context) is { CurrentCall: { Kind: CallKind.Connect } call } thread)
        {
            _sockets.Bind(key, call.File);
            thread.AddTransfer(CallClass.Send, socket.Opening, bytes: 0, context.Time);
        }
    }

    /// <summary>
    /// A multipath connection is followed as its first TCP connection, whose socket the kernel has made just before.
    /// </summary>
    public void OnMultipathAccept(EventContext context, long address)
    {
        if (_lastAcceptedByCore.Remove(context.Core, out var first))
            _sockets.AddAlias(new(address, Transport.MultipathTcp), first);
    }

    public void OnRouteLookup(EventContext context, AddressPair addresses)
    {
        _datagrams.OnRouteLookup(context, addresses);
        if (!context.IsInSoftInterrupt && CallerOf(context)?.CurrentCall is { Kind: CallKind.Connect, File: { } file })
            file.Connected = addresses.WithLoopbackSource();
    }

    /// <summary>Follows the arrival of data at a Unix or UDP socket.</summary>
    public void OnDataReady(EventContext context, SocketKey key)
    {
        var isUdp = key.Transport == Transport.Udp;
        if (FindSendingCall(context, key) is { } call)
        {
            var socket = _sockets.FindOrAdd(key);
            call.Reached = socket;
            if (isUdp || SendsDatagrams(call))
                Datagrams.Deliver(socket, context.Time, call);
        }
        else if (isUdp || _sockets.Find(key) is { IsDatagram: true })
        {
            _datagrams.DeliverFromOutside(_sockets.FindOrAdd(key), context);
        }
    }

    /// <summary>Follows the end of a send or a receive, whose result is its bytes or a negated error number.</summary>
    public void OnTransfer(EventContext context, bool isSend, SocketKey key, int result, int flags)
    {
        if (threadOf(context.Thread) is not { } thread)
            return;

        var socket = _sockets.Bind(key, thread.CurrentCall?.File);
        socket.Usage.HasMovedBytes |= result > 0;
        if (isSend)
        {
            if (result >= 0)
                AddSend(thread, socket, result, context);
            return;
        }

        var foundNoDatagram = result == -ErrorNumbers.TryAgain && socket.IsDatagram && (flags & ErrorQueue) == 0;
        var wasReset = result == -ErrorNumbers.ConnectionReset && !socket.IsDatagram;
        if (foundNoDatagram)
            Datagrams.DropOlderThan(socket, thread.CurrentCall?.NextMessageStart ?? 0);
        else if (wasReset)
            AddReceive(thread, socket, bytes: 0, context.Time);
        else if (result >= 0 && (flags & (Peek | ErrorQueue)) == 0)
            AddReceive(thread, socket, result, context.Time);
    }

    private static bool SendsDatagrams(Invocation call) =>
        call.File is { IsDatagram: true } or { Socket.IsDatagram: true };

    private static bool HasConnection(KernelSocket socket, Invocation? call) =>
        !socket.IsDatagram || call?.File?.SocketType == SocketType.SequencedPackets;

    private RecordedThread? CallerOf(EventContext context) =>
        context.IsInHardInterrupt ? null : threadOf(context.Thread);

    /// <summary>The recorded call that has sent the data which now arrives at a socket, if there is one.</summary>
    private Invocation? FindSendingCall(EventContext context, SocketKey key)
    {
        if (CallerOf(context)?.CurrentCall is not { Kind: CallKind.Write or CallKind.Splice } call)
            return null;

        // An interrupt may deliver another program's UDP datagram during any call.
        var isFromThisCall = key.Transport == Transport.Unix || (context.IsInSoftInterrupt && SendsDatagrams(call));
        return isFromThisCall ? call : null;
    }

    private void AddSend(RecordedThread thread, KernelSocket socket, int bytes, EventContext context)
    {
        // A splice sends only after it has waited for its input.
        var call = thread.CurrentCall;
        if (call is { Kind: CallKind.Splice })
            call.NextMessageStart = Math.Max(call.NextMessageStart, thread.LastResumed);

        if (HasConnection(socket, call))
        {
            if (socket.Key.Transport == Transport.Unix && call?.Reached is { } peer)
                _sockets.ConnectUnix(socket, peer, context.Time);
            call?.File?.Writers.Add(thread.Group);
        }

        if (socket.IsDatagram)
        {
            _datagrams.Send(thread, socket, bytes, context);
        }
        else if (bytes > 0)
        {
            var output = _sockets.OutputOf(socket).Root;
            output.Reader = socket.ExternalPeer;
            output.ChosenSendBuffer = call?.File?.Options.SendBuffer;
            thread.AddTransfer(CallClass.Send, output, bytes, context.Time);
        }
    }

    // A read that gives no bytes and takes no datagram has found the end: its own process has shut the socket, or the
    // peer has closed it.
    private void AddReceive(RecordedThread thread, KernelSocket socket, int bytes, long now)
    {
        var call = thread.CurrentCall;
        if (socket.IsDatagram && (bytes > 0 || socket.Inbox.Count > 0))
        {
            Datagrams.Receive(thread, socket, bytes, now);
        }
        else if (bytes == 0 && call?.File?.ShutForReading is { } shutdown)
        {
            if (shutdown.Thread != thread)
                thread.DependOn(shutdown.Thread, shutdown.Time, "shutdown", call.NextMessageStart, now);
        }
        else if (HasConnection(socket, call))
        {
            var input = _sockets.InputOf(socket).Root;
            input.Writer = socket.ExternalPeer;
            input.ChosenReceiveBuffer = call?.File?.Options.ReceiveBuffer;
            thread.AddTransfer(CallClass.Receive, input, bytes, now);
        }
    }
}
