using CompDse.Traces;

namespace CompDse.Recorder;

/// <summary>
/// Finds out which sockets talk to each other. The two ends of a TCP connection have the same addresses. Over Unix sockets and
/// UDP within a machine, the kernel tells the receiving socket of new data from inside the sender's call.
/// </summary>
internal sealed class SocketTraffic(Machine machine, Func<int, RecordedThread?> threadOf)
{
    private const int Peek = 2, ErrorQueue = 0x2000;

    private readonly Dictionary<SocketKey, KernelSocket> _sockets = [];
    private readonly Dictionary<Ends, KernelSocket> _halfKnown = [];
    private readonly Dictionary<Ends, int> _connections = [];
    private readonly Datagrams _datagrams = new();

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
        socket.Opening = state == TcpState.Connecting ? new("connect") : null;
        if (socket.Opening is not null && Caller(at) is { Current: { Kind: CallKind.Connect } call } thread)
        {
            Bind(key, call.File);
            thread.Move(CallClass.Send, socket.Opening, 0, at.Time);
        }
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
        if (!isSend && result == -Libc.TryAgain && socket.IsDatagram && (flags & ErrorQueue) == 0)
            Datagrams.Forget(socket, before: thread.Current?.Covered ?? 0);
        if (result < 0 || (!isSend && (flags & (Peek | ErrorQueue)) != 0))
            return;

        if (isSend && thread.Current is { Kind: CallKind.Splice } splice)
            splice.Covered = Math.Max(splice.Covered, thread.LastResumed);
        if (socket.IsDatagram && isSend)
            _datagrams.Send(thread, socket, result, at);
        else if (socket.IsDatagram)
            Datagrams.Receive(thread, socket, result, at.Time);
        else if (!isSend)
            thread.Move(CallClass.Receive, InputOf(socket), result, at.Time);
        else if (result > 0)
            Write(thread, socket, result, at.Time);
    }

    // An interrupt may deliver a stranger's datagram during any call.
    private static bool IsSendersOwn(Moment at, SocketKey key, Invocation call) =>
        key.Transport == Transport.Unix || (at.IsInSoftInterrupt && call.File is { IsDatagram: true } or { Socket.IsDatagram: true });

    private RecordedThread? Caller(Moment at) => at.IsInHardInterrupt ? null : threadOf(at.Thread);

    private KernelSocket Renew(SocketKey key) => _sockets[key] = new(key);

    private Link NewStream(Transport transport) => transport == Transport.Unix ? new("unix", machine.UnixCapacity) : new("tcp", machine.TcpCapacity);

    private Link InputOf(KernelSocket socket)
    {
        socket.Input ??= NewStream(socket.Key.Transport);
        socket.Input.Writer = socket.Outside;
        return socket.Input;
    }

    private KernelSocket Bind(SocketKey key, OpenFile? file)
    {
        if (file?.Socket is { } bound && bound.Key == key)
            return bound;

        // A new file on a socket that had one is a new socket. The datagrams that have come for it are sorted out by their times.
        var socket = _sockets.GetValueOrDefault(key);
        if (socket is null || (file is { SocketMade: not null, IsDatagram: false } && socket.Owner is not null))
            socket = Renew(key);
        if (file is null)
            return socket;

        (file.Socket, socket.Owner) = (socket, file);
        if (file.SocketMade is { } made)
        {
            (socket.IsDatagram, socket.LastSent, socket.LastReceived) = (file.IsDatagram, null, null);
            Datagrams.Forget(socket, before: made);
        }

        if (file.Accepted is var (thread, accept) && socket.Opening is { } opening)
            thread.Calls.Add(accept with { Link = opening });
        return socket;
    }

    private void Establish(KernelSocket socket, Ends ends)
    {
        if (_halfKnown.Remove(ends.Reversed, out var other))
        {
            (socket.Input, socket.Output, socket.Opening) = (other.Output, other.Input, other.Opening);
            return;
        }

        // Ports are used again, and both hosts count that alike.
        var count = _connections[ends] = _connections.GetValueOrDefault(ends) + 1;
        var opened = socket.Opening is null ? ends.Reversed : ends;
        (socket.Input, socket.Output) = (Named(NewStream(Transport.Tcp), ends.Reversed), Named(NewStream(Transport.Tcp), ends));
        (socket.Opening, _halfKnown[ends]) = (Named(socket.Opening ?? new("connect"), opened), socket);

        Link Named(Link link, Ends way)
        {
            (link.Ends, link.CommonId) = (way, $"{link.Kind} {way.From}>{way.To}{(count > 1 ? $" {count}" : "")}");
            return link;
        }
    }

    private void Write(RecordedThread thread, KernelSocket socket, int bytes, long now)
    {
        var call = thread.Current;
        if (socket.Key.Transport == Transport.Unix && call?.Reached is { } peer && socket.Peer?.Key != peer.Key)
        {
            peer = peer is { Peer: null, IsClosed: false } ? peer : Renew(peer.Key);
            (socket.Peer, peer.Peer, socket.Output, peer.Output) = (peer, socket, InputOf(peer), InputOf(socket));
        }

        (socket.Output ??= NewStream(socket.Key.Transport)).Reader = socket.Outside;
        call?.File?.Writers.Add(thread.Group);
        thread.Move(CallClass.Send, socket.Output, bytes, now);
    }
}
