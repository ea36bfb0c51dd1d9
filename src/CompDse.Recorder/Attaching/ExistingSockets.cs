using System.Diagnostics;
using System.Net;
using System.Text;
using StreamLink = CompDse.Traces.Following.Link;

namespace CompDse.Recorder;

/// <summary>Makes the files of the sockets that attached processes have open, and pairs their ends.</summary>
internal sealed class ExistingSockets(KernelBuffers buffers) : IDisposable
{
    private readonly Dictionary<string, SocketDiagnosis> _diagnosisByNamespace = [];
    private readonly Dictionary<long, (DiagnosedSocket Socket, string Namespace)> _known = [];
    private readonly Dictionary<long, OpenFile> _filesByInode = [];

    /// <summary>
    /// The links of each connection whose other end has not shown, by the inode or address of its one end.
    /// </summary>
    private readonly Dictionary<object, (long Inode, StreamLink Input, StreamLink Output)> _awaitingOtherEnd = [];

    private readonly Dictionary<StreamLink, (long Writer, long Reader)> _endsByStream = [];

    /// <summary>The inodes of the sockets that have had datagrams waiting at every look.</summary>
    private readonly HashSet<long> _neverEmpty = [];

    public bool HasFailed => _diagnosisByNamespace.Values.Any(diagnosis => diagnosis.HasFailed);

    /// <summary>The streams of which both ends are recorded.</summary>
    public IEnumerable<StreamLink> Streams => _endsByStream.Keys;

    public IEnumerable<OpenFile> WithStandingDatagrams => _neverEmpty.Select(inode => _filesByInode[inode]);

    /// <param name="inode">The socket's inode.</param>
    /// <param name="thread">A thread that has it open.</param>
    /// <param name="path">The path of the descriptor under /proc.</param>
    public OpenFile FileOf(long inode, ListedThread thread, string path)
    {
        if (!_filesByInode.TryGetValue(inode, out var file))
        {
            ListNamespaceOf(thread);
            file = _known.TryGetValue(inode, out var known)
                ? MakeFile(inode, known.Socket, known.Namespace)
                : MakeUnlistedFile(path);
            _filesByInode[inode] = file;
        }

        return file;
    }

    /// <returns>A look at a stream's buffer, or null if one of its sockets has been closed.</returns>
    public BufferSample? Sample(StreamLink stream)
    {
        var (writer, reader) = _endsByStream[stream];
        var start = Stopwatch.GetTimestamp();

        // Bytes that move on between the two looks are missed in this order, and would count twice in the other.
        var bytes = Refresh(reader)?.Unread + Refresh(writer)?.Unsent;
        return bytes is null ? null : new(new(start, Stopwatch.GetTimestamp()), bytes.Value);
    }

    /// <summary>Forgets the sockets whose datagrams have all been read.</summary>
    public void CheckDatagrams()
    {
        if (_neverEmpty.Count == 0)
            return;

        var sockets = _diagnosisByNamespace.Values.SelectMany(diagnosis => diagnosis.List().Values);
        _neverEmpty.IntersectWith(sockets.Where(socket => socket.Unread > 0).Select(socket => socket.Inode));
    }

    public void Dispose()
    {
        foreach (var diagnosis in _diagnosisByNamespace.Values)
            diagnosis.Dispose();
    }

    // The lists lack the sockets of other protocols, and those that have no address yet.
    private static OpenFile MakeUnlistedFile(string path)
    {
        Span<byte> name = stackalloc byte[32];
        _ = Libc.ReadAttribute(path, "system.sockprotoname", name, name.Length);
        var protocol = Encoding.ASCII.GetString(name).TrimEnd('\0');
        return new()
        {
            SocketMade = 0,
            TalksToKernel = protocol == "NETLINK",
            SocketType = protocol is "UDP" or "UDPv6" ? SocketType.Datagram : SocketType.Stream,
        };
    }

    // Each namespace has its own loopback addresses.
    private static (AddressPair, string?) KeyOf(AddressPair addresses, string networkNamespace) =>
        (addresses, IPAddress.IsLoopback(addresses.To.Address) ? networkNamespace : null);

    private DiagnosedSocket? Refresh(long inode)
    {
        var (socket, networkNamespace) = _known[inode];
        return _diagnosisByNamespace[networkNamespace].Refresh(socket);
    }

    private void ListNamespaceOf(ListedThread thread)
    {
        var path = $"{thread.Folder}/ns/net";
        if (KernelFile.LinkTarget(path) is not { } name || _diagnosisByNamespace.ContainsKey(name))
            return;

        _diagnosisByNamespace[name] = SocketDiagnosis.Open(path);
        foreach (var (inode, socket) in _diagnosisByNamespace[name].List())
            _known[inode] = (socket, name);
    }

    private OpenFile MakeFile(long inode, DiagnosedSocket socket, string networkNamespace)
    {
        if (socket is { Type: not SocketType.Stream, Unread: > 0 })
            _neverEmpty.Add(inode);

        var pair = socket switch
        {
            { Transport: Transport.Tcp, Addresses: { } addresses } => Connect(
                inode,
                socket,
                KeyOf(addresses, networkNamespace),
                KeyOf(addresses.Reversed, networkNamespace)
            ),
            { Transport: Transport.Unix } when IsPeerOfItsPeer(inode, socket) => Connect(
                inode,
                socket,
                inode,
                socket.PeerInode
            ),
            _ => ((StreamLink, StreamLink)?)null,
        };
        return new()
        {
            SocketMade = 0,
            SocketType = socket.Type,
            Pair = pair,
            Connected = socket.Transport == Transport.Udp ? socket.Addresses : null,
        };
    }

    // Many datagram sockets may be connected to one, as to a log.
    private bool IsPeerOfItsPeer(long inode, DiagnosedSocket socket) =>
        _known.TryGetValue(socket.PeerInode, out var peer) && peer.Socket.PeerInode == inode;

    private (StreamLink Input, StreamLink Output) Connect(
        long inode,
        DiagnosedSocket socket,
        object ownKey,
        object peerKey
    )
    {
        if (!_awaitingOtherEnd.Remove(peerKey, out var other))
        {
            var input = NewStream(socket.Addresses?.Reversed);
            var output = NewStream(socket.Addresses);
            _awaitingOtherEnd[ownKey] = (inode, input, output);
            return (input, output);
        }

        other.Input.IsOfAPair = socket.Transport == Transport.Unix;
        other.Output.IsOfAPair = socket.Transport == Transport.Unix;
        if (socket.Type == SocketType.Stream)
        {
            _endsByStream[other.Input] = (Writer: inode, Reader: other.Inode);
            _endsByStream[other.Output] = (Writer: other.Inode, Reader: inode);
        }

        return (Input: other.Output, Output: other.Input);
    }

    // Another host begins to record a connection at another byte, so the stream gets no id that the two would share.
    private StreamLink NewStream(AddressPair? addresses) =>
        addresses is null
            ? new(StreamLink.Unix, buffers.Unix)
            : new(StreamLink.Tcp, buffers.TcpSend) { Addresses = addresses };
}
