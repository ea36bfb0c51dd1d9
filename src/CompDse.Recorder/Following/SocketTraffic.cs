using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>
/// Finds out which sockets talk to each other. The two ends of a TCP connection have the same addresses. Over Unix
/// sockets and UDP within a machine, the kernel tells the receiving socket of new data from inside the sender's call.
/// </summary>
internal sealed class SocketTraffic(KernelBuffers buffers, Func<int, RecordedThread?> threadOf)
{
    private const int Peek = 2,
        ErrorQueue = 0x2000;

    private readonly Dictionary<SocketKey, KernelSocket> _sockets = [];
    private readonly Dictionary<Ends, KernelSocket> _halfKnown = [];
    private readonly Dictionary<Ends, int> _connections = [];
    private readonly Dictionary<int, KernelSocket> _lastAcceptedOnCore = [];
    private readonly Datagrams _datagrams = new(buffers);

    public void Changed(Moment at, long address, TcpState state, Ends ends)
    {
        var key = new SocketKey(address, Transport.Tcp);
        if (state == TcpState.Established)
        {
            if (_sockets.TryGetValue(key, out var known))
                Establish(known, ends);
            return;
        }

        var socket = Renew(key);
        if (state == TcpState.Accepting)
        {
            _lastAcceptedOnCore[at.Core] = socket;
            return;
        }

        socket.Opening = new("connect");
        if (Caller(at) is { Current: { Kind: CallKind.Connect } call } thread)
        {
            Bind(key, call.File);
            thread.Move(CallClass.Send, socket.Opening, 0, at.Time);
        }
    }

    /// <summary>
    /// A multipath connection is followed as its first TCP connection, whose socket the kernel has made just before.
    /// </summary>
    public void AcceptedMultipath(Moment at, long address)
    {
        if (_lastAcceptedOnCore.Remove(at.Core, out var first))
            _sockets[new(address, Transport.MultipathTcp)] = first;
    }

    public void Routed(Moment at, Ends ends)
    {
        _datagrams.Routed(at, ends);
        if (!at.IsInSoftInterrupt && Caller(at)?.Current is { Kind: CallKind.Connect, File: { } file })
            file.Connected = Datagrams.Completed(ends);
    }

    public void Arrived(Moment at, SocketKey key)
    {
        if (Caller(at)?.Current is { Kind: CallKind.Write or CallKind.Splice } call && IsSendersOwn(at, key, call))
        {
            var socket = call.Reached = _sockets.GetValueOrDefault(key) ?? Renew(key);
            if (key.Transport == Transport.Udp || call.File is { IsDatagram: true } or { Socket.IsDatagram: true })
                Datagrams.Deliver(socket, at.Time, call);
        }
        else if (key.Transport == Transport.Udp || _sockets.GetValueOrDefault(key) is { IsDatagram: true })
        {
            _datagrams.DeliverFromOutside(_sockets.GetValueOrDefault(key) ?? Renew(key), at);
        }
    }

    public void Moved(Moment at, bool isSend, SocketKey key, int result, int flags)
    {
        if (threadOf(at.Thread) is not { } thread)
            return;

        var socket = Bind(key, thread.Current?.File);
        socket.HasMovedBytes |= result > 0;
        if (isSend && result >= 0)
            Sent(thread, socket, result, at);
        else if (result == -Libc.TryAgain && !isSend && socket.IsDatagram && (flags & ErrorQueue) == 0)
            Datagrams.Forget(socket, before: thread.Current?.Covered ?? 0);
        else if (result == -Libc.ConnectionReset && !isSend && !socket.IsDatagram)
            Received(thread, socket, bytes: 0, at.Time);
        else if (result >= 0 && (flags & (Peek | ErrorQueue)) == 0)
            Received(thread, socket, result, at.Time);
    }

    // An interrupt may deliver a stranger's datagram during any call.
    private static bool IsSendersOwn(Moment at, SocketKey key, Invocation call) =>
        key.Transport == Transport.Unix
        || (at.IsInSoftInterrupt && call.File is { IsDatagram: true } or { Socket.IsDatagram: true });

    // One stream may have become known from both its ends, before they were found to belong together.
    private static Link Joined(Link? known, Link link)
    {
        known?.Join(link);
        return link;
    }

    private void Sent(RecordedThread thread, KernelSocket socket, int bytes, Moment at)
    {
        var call = thread.Current;
        if (call is { Kind: CallKind.Splice })
            call.Covered = Math.Max(call.Covered, thread.LastResumed);

        var hasConnection = !socket.IsDatagram || call?.File?.SocketType == SocketType.SequencedPackets;
        if (hasConnection && socket.Key.Transport == Transport.Unix && call?.Reached is { } peer)
            Connect(socket, peer, at.Time);
        if (hasConnection)
            call?.File?.Writers.Add(thread.Group);

        if (socket.IsDatagram)
        {
            _datagrams.Send(thread, socket, bytes, at);
        }
        else if (bytes > 0)
        {
            var output = OutputOf(socket).Root;
            output.Reader = socket.Outside;
            output.ChosenBuffers = (call?.File?.Options.SendBuffer, output.ChosenBuffers.Receive);
            thread.Move(CallClass.Send, output, bytes, at.Time);
        }
    }

    // A read that gives no bytes and takes no datagram has found the end: its own process has shut the socket, or the
    // peer has closed it.
    private void Received(RecordedThread thread, KernelSocket socket, int bytes, long now)
    {
        var call = thread.Current;
        if (socket.IsDatagram && (bytes > 0 || socket.Inbox.Count > 0))
        {
            Datagrams.Receive(thread, socket, bytes, now);
        }
        else if (bytes == 0 && call?.File?.ShutForReading is var (shutter, time))
        {
            if (shutter != thread)
                thread.Follow(shutter, time, "shutdown", call.Covered, now);
        }
        else if (!socket.IsDatagram || call?.File?.SocketType == SocketType.SequencedPackets)
        {
            var input = InputOf(socket).Root;
            input.Writer = socket.Outside;
            input.ChosenBuffers = (input.ChosenBuffers.Send, call?.File?.Options.ReceiveBuffer);
            thread.Move(CallClass.Receive, input, bytes, now);
        }
    }

    private RecordedThread? Caller(Moment at) => at.IsInHardInterrupt ? null : threadOf(at.Thread);

    private KernelSocket Renew(SocketKey key) => _sockets[key] = new(key);

    private Link NewStream(Transport transport) =>
        transport == Transport.Unix ? new(Link.Unix, buffers.Unix) : new(Link.Tcp, buffers.TcpSend);

    private Link InputOf(KernelSocket socket) => socket.Input ??= NewStream(socket.Key.Transport);

    private Link OutputOf(KernelSocket socket) => socket.Output ??= NewStream(socket.Key.Transport);

    private KernelSocket Bind(SocketKey key, OpenFile? file)
    {
        // The file of a multipath connection keeps its first TCP connection.
        if (file?.Socket is { } bound && (bound.Key == key || key.Transport == Transport.MultipathTcp))
            return bound;

        var socket = _sockets.GetValueOrDefault(key) ?? Renew(key);
        if (file is null)
            return socket;

        // A new file on a socket that had one, or that was connected before the file was made, is a new socket at an
        // old address.
        if (file.SocketMade is { } made)
        {
            if (socket.Owner is not null || socket.Peer?.Since < made)
                socket = Reuse(socket, file.IsDatagram);
            socket.IsDatagram = file.IsDatagram;
            socket.LastSent = null;
            socket.LastReceived = null;
            Datagrams.Forget(socket, before: made);
        }

        file.Socket = socket;
        socket.Owner = file;
        if (file.Pair is var (input, output))
        {
            socket.Input = Joined(socket.Input, input);
            socket.Output = Joined(socket.Output, output);
        }

        if (file.Accepted is var (thread, accept) && socket.Opening is { } opening)
            thread.Calls.Add(accept with { Link = opening });
        return socket;
    }

    // Datagrams may have come for the new socket already. They stay, and are sorted out by their times.
    private KernelSocket Reuse(KernelSocket old, bool isDatagram)
    {
        if (!isDatagram)
            return Renew(old.Key);

        old.Disconnect();
        return old;
    }

    private void Connect(KernelSocket socket, KernelSocket reached, long now)
    {
        if (socket.Peer?.Socket.Key == reached.Key)
            return;

        var peer = reached is { Peer: null, IsClosed: false } ? reached : Reuse(reached, socket.IsDatagram);
        socket.Peer = (peer, now);
        peer.Peer = (socket, now);
        peer.Input = Joined(peer.Input, OutputOf(socket));
        peer.Output = Joined(peer.Output, InputOf(socket));
    }

    private void Establish(KernelSocket socket, Ends ends)
    {
        if (_halfKnown.Remove(ends.Reversed, out var other))
        {
            socket.Input = other.Output;
            socket.Output = other.Input;
            socket.Opening = other.Opening;
            return;
        }

        // Ports are used again, and both hosts count that alike.
        var count = _connections[ends] = _connections.GetValueOrDefault(ends) + 1;
        var opened = socket.Opening is null ? ends.Reversed : ends;
        socket.Input = Named(NewStream(Transport.Tcp), ends.Reversed);
        socket.Output = Named(NewStream(Transport.Tcp), ends);
        socket.Opening = Named(socket.Opening ?? new("connect"), opened);
        _halfKnown[ends] = socket;

        Link Named(Link link, Ends way)
        {
            link.Ends = way;
            link.CommonId = $"{link.Kind} {way.From}>{way.To}{(count > 1 ? $" {count}" : "")}";
            return link;
        }
    }
}
