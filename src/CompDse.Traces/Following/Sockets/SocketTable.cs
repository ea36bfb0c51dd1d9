namespace CompDse.Traces.Following;

/// <summary>
/// Keeps the kernel's sockets by their addresses, and finds out which file and which connection each belongs to. The
/// kernel often gives a new socket the address of an old one, and no trace point marks that.
/// </summary>
internal sealed class SocketTable(KernelBuffers buffers)
{
    private readonly Dictionary<SocketKey, KernelSocket> _sockets = [];

    /// <summary>The established TCP sockets whose other end has not shown on this machine.</summary>
    private readonly Dictionary<AddressPair, KernelSocket> _awaitingOtherEnd = [];

    /// <summary>How many TCP connections have had each pair of addresses.</summary>
    private readonly Dictionary<AddressPair, int> _connectionCounts = [];

    public KernelSocket? Find(SocketKey key) => _sockets.GetValueOrDefault(key);

    public KernelSocket FindOrAdd(SocketKey key) => Find(key) ?? AddNew(key);

    /// <summary>Makes a socket that replaces any earlier socket at its address.</summary>
    public KernelSocket AddNew(SocketKey key)
    {
        var socket = new KernelSocket(key);
        _sockets[key] = socket;
        return socket;
    }

    public void AddAlias(SocketKey key, KernelSocket socket) => _sockets[key] = socket;

    public Link InputOf(KernelSocket socket) => socket.Input ??= NewStream(socket.Key.Transport);

    public Link OutputOf(KernelSocket socket) => socket.Output ??= NewStream(socket.Key.Transport);

    /// <summary>Finds the socket that a call uses, and ties it to the call's file if that file is known.</summary>
    public KernelSocket Bind(SocketKey key, OpenFile? file)
    {
        // The file of a multipath connection keeps its first TCP connection.
        if (file?.Socket is { } bound && (bound.Key == key || key.Transport == Transport.MultipathTcp))
            return bound;

        var socket = FindOrAdd(key);
        if (file is null)
            return socket;

        if (file.SocketMade is { } made)
        {
            // A socket that had a file already, or that was connected before this file was made, was an earlier socket
            // at the same address.
            if (socket.Owner is not null || socket.Peer?.Since < made)
                socket = ReuseAddress(socket, file.IsDatagram);
            socket.IsDatagram = file.IsDatagram;
            socket.LastSent = null;
            socket.LastReceived = null;
            Datagrams.DropOlderThan(socket, made);
        }

        file.Socket = socket;
        file.SocketUsage = socket.Usage;
        socket.Owner = file;
        if (file.Pair is { } pair)
        {
            socket.Input = Join(socket.Input, pair.Input);
            socket.Output = Join(socket.Output, pair.Output);
        }

        // Only now is it known which TCP connection the accept has taken.
        if (file.Accepted is { } accepted && socket.Opening is { } opening)
            accepted.Thread.Calls.Add(accepted.Call with { Link = opening });
        return socket;
    }

    /// <summary>
    /// Makes two Unix sockets the ends of one connection, because a send on the first has reached the second.
    /// </summary>
    public void ConnectUnix(KernelSocket socket, KernelSocket reached, long now)
    {
        if (socket.Peer?.Socket.Key == reached.Key)
            return;

        var wasEarlierSocket = reached.Peer is not null || reached.IsClosed;
        var peer = wasEarlierSocket ? ReuseAddress(reached, socket.IsDatagram) : reached;
        socket.Peer = (peer, now);
        peer.Peer = (socket, now);
        peer.Input = Join(peer.Input, OutputOf(socket));
        peer.Output = Join(peer.Output, InputOf(socket));
    }

    /// <summary>
    /// Gives an established TCP socket its streams. The two ends of a connection have the same addresses, reversed.
    /// </summary>
    public void ConnectTcp(KernelSocket socket, AddressPair addresses)
    {
        if (_awaitingOtherEnd.Remove(addresses.Reversed, out var otherEnd))
        {
            socket.Input = otherEnd.Output;
            socket.Output = otherEnd.Input;
            socket.Opening = otherEnd.Opening;
            return;
        }

        // Ports are used again, and both hosts count that alike.
        var count = _connectionCounts.GetValueOrDefault(addresses) + 1;
        _connectionCounts[addresses] = count;
        var suffix = count > 1 ? $" {count}" : "";

        var isClient = socket.Opening is not null;
        socket.Input = Addressed(NewStream(Transport.Tcp), addresses.Reversed);
        socket.Output = Addressed(NewStream(Transport.Tcp), addresses);
        socket.Opening = Addressed(socket.Opening ?? new("connect"), isClient ? addresses : addresses.Reversed);
        _awaitingOtherEnd[addresses] = socket;

        Link Addressed(Link link, AddressPair direction)
        {
            link.Addresses = direction;
            link.CommonId = $"{link.Kind} {direction.From}>{direction.To}{suffix}";
            return link;
        }
    }

    // One stream may have become known from both its ends, before they were found to belong together.
    private static Link Join(Link? known, Link link)
    {
        known?.Join(link);
        return link;
    }

    private Link NewStream(Transport transport) =>
        transport == Transport.Unix ? new(Link.Unix, buffers.Unix) : new(Link.Tcp, buffers.TcpSend);

    // Datagrams may have come for the new socket already. So the old object and its inbox stay, and the datagrams are
    // sorted out by their times.
    private KernelSocket ReuseAddress(KernelSocket old, bool isDatagram)
    {
        if (!isDatagram)
            return AddNew(old.Key);

        old.Disconnect();
        return old;
    }
}
