using System.Buffers.Binary;
using System.Net;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>What the kernel says of a socket that exists.</summary>
/// <param name="Transport">Its protocol.</param>
/// <param name="Type">Whether it carries a stream or datagrams.</param>
/// <param name="Unread">The bytes that wait to be read from it. For datagrams, only whether it is zero counts.</param>
internal sealed record DiagnosedSocket(Transport Transport, SocketType Type, long Unread)
{
    /// <summary>Its own address and that of its peer, if it is a connected TCP or UDP socket.</summary>
    public AddressPair? Addresses { get; init; }

    /// <summary>The inode of the other end of a Unix connection, or 0.</summary>
    public long PeerInode { get; init; }

    /// <summary>The bytes that were written to a TCP socket and have not left it.</summary>
    public long Unsent { get; init; }
}

/// <summary>
/// Lists the Unix, TCP and UDP sockets of one network namespace through the kernel's <c>sock_diag</c>.
/// </summary>
internal sealed class SocketDiagnosis(int descriptor) : IDisposable
{
    private const byte UnixFamily = 1;
    private const byte Ipv4Family = 2;
    private const byte Ipv6Family = 10;

    // A struct nlmsghdr has the message's length, and then its type and flags. Lower types end a list or report errors.
    private const int HeaderBytes = 16;
    private const ushort EndOfList = 3;
    private const ushort ByFamily = 20;
    private const ushort RequestsAll = 0x301;

    /// <summary>One bit for each state of a socket but TCP's TIME_WAIT, in which a socket has no descriptor.</summary>
    private const uint States = ~(1u << 6);

    private readonly byte[] _buffer = new byte[1 << 16];

    private delegate (long Inode, DiagnosedSocket Socket) Parse(ReadOnlySpan<byte> message);

    /// <summary>Whether the kernel has refused a list, as it does without the modules for it.</summary>
    public bool HasFailed { get; private set; }

    /// <param name="networkNamespace">The path of the namespace under /proc.</param>
    public static SocketDiagnosis Open(string networkNamespace)
    {
        const int NetlinkFamily = 16;
        const int RawType = 3;
        const int DiagnosisProtocol = 4;

        // A socket stays in the namespace in which it was made, so a thread enters that namespace just to make it.
        var opened = -1;
        var thread = new Thread(() =>
        {
            if (Enter(networkNamespace))
                opened = Libc.Socket(NetlinkFamily, RawType | SystemCall.CloseOnExec, DiagnosisProtocol);
        });
        thread.Start();
        thread.Join();
        return new(opened);
    }

    /// <returns>The sockets by their inodes.</returns>
    public Dictionary<long, DiagnosedSocket> List()
    {
        var sockets = new Dictionary<long, DiagnosedSocket>();
        Request(UnixRequest(), ParseUnix, sockets);
        foreach (var transport in (Transport[])[Transport.Tcp, Transport.Udp])
        {
            Request(InternetRequest(Ipv4Family, transport), message => ParseInternet(message, transport), sockets);
            if (System.Net.Sockets.Socket.OSSupportsIPv6)
                Request(InternetRequest(Ipv6Family, transport), message => ParseInternet(message, transport), sockets);
        }

        return sockets;
    }

    public void Dispose() => _ = Libc.Close(descriptor);

    private static bool Enter(string networkNamespace)
    {
        if (KernelFile.LinkTarget(networkNamespace) == KernelFile.LinkTarget("/proc/self/ns/net"))
            return true;

        var handle = Libc.Open(networkNamespace, SystemCall.CloseOnExec);
        var hasEntered = Libc.EnterNamespace(handle, kind: 0) == 0;
        _ = Libc.Close(handle);
        return hasEntered;
    }

    // This is a struct unix_diag_req that asks for each socket's peer and queues.
    private static byte[] UnixRequest()
    {
        const uint ShowsPeerAndQueues = 0x14;
        uint[] words = [UnixFamily, States, 0, ShowsPeerAndQueues, 0, 0];
        return MemoryMarshal.AsBytes<uint>(words).ToArray();
    }

    // This is a struct inet_diag_req_v2 that asks for each socket's tcp_info, and leaves the socket's id empty.
    private static byte[] InternetRequest(byte family, Transport transport)
    {
        const byte ShowsInfo = 2;
        const int IdBytes = 48;
        return [family, (byte)transport, ShowsInfo, 0, .. BitConverter.GetBytes(States), .. new byte[IdBytes]];
    }

    // The constants are the layout of a struct unix_diag_msg, and the types of the attributes that follow it.
    private static (long, DiagnosedSocket) ParseUnix(ReadOnlySpan<byte> message)
    {
        const int Type = 1;
        const int Inode = 4;
        const int Attributes = 16;
        const int PeerAttribute = 2;
        const int QueuesAttribute = 4;

        var unread = ReadAttribute(message[Attributes..], QueuesAttribute, offset: 0);
        var peer = ReadAttribute(message[Attributes..], PeerAttribute, offset: 0);
        return (ReadWord(message, Inode), new(Transport.Unix, (SocketType)message[Type], unread) { PeerInode = peer });
    }

    // The constants are the layout of a struct inet_diag_msg, and of the struct tcp_info among its attributes.
    private static (long, DiagnosedSocket) ParseInternet(ReadOnlySpan<byte> message, Transport transport)
    {
        const int LocalPort = 4;
        const int RemotePort = 6;
        const int LocalAddress = 8;
        const int RemoteAddress = 24;
        const int Unread = 56;
        const int Inode = 68;
        const int Attributes = 72;
        const int InfoAttribute = 2;
        const int UnsentInInfo = 144;

        var local = ReadEndPoint(message, LocalAddress, LocalPort);
        var remote = ReadEndPoint(message, RemoteAddress, RemotePort);
        var type = transport == Transport.Tcp ? SocketType.Stream : SocketType.Datagram;
        var socket = new DiagnosedSocket(transport, type, ReadWord(message, Unread))
        {
            Addresses = remote.Port == 0 ? null : new(local, remote),
            Unsent = ReadAttribute(message[Attributes..], InfoAttribute, UnsentInInfo),
        };
        return (ReadWord(message, Inode), socket);
    }

    private static IPEndPoint ReadEndPoint(ReadOnlySpan<byte> message, int addressOffset, int portOffset)
    {
        var address = new IPAddress(message.Slice(addressOffset, message[0] == Ipv6Family ? 16 : 4));
        var port = BinaryPrimitives.ReadUInt16BigEndian(message[portOffset..]);
        return new(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address, port);
    }

    private static long ReadWord(ReadOnlySpan<byte> bytes, int offset) => MemoryMarshal.Read<uint>(bytes[offset..]);

    /// <summary>Reads a word within an attribute, each of which begins with its length and its type.</summary>
    /// <returns>The word, or 0 if the message lacks it.</returns>
    private static long ReadAttribute(ReadOnlySpan<byte> attributes, int type, int offset)
    {
        const int AttributeHeaderBytes = 4;
        while (attributes.Length >= AttributeHeaderBytes)
        {
            var length = MemoryMarshal.Read<ushort>(attributes);
            var hasWord = length >= AttributeHeaderBytes + offset + sizeof(uint);
            if (MemoryMarshal.Read<ushort>(attributes[sizeof(ushort)..]) == type && hasWord)
                return ReadWord(attributes, AttributeHeaderBytes + offset);
            attributes = After(attributes, length);
        }

        return 0;
    }

    // Messages and attributes are padded to whole words.
    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> bytes, int length) =>
        bytes[Math.Min(bytes.Length, (length + 3) & ~3)..];

    private void Request(byte[] request, Parse parse, Dictionary<long, DiagnosedSocket> sockets)
    {
        uint[] header = [(uint)(HeaderBytes + request.Length), ByFamily | (RequestsAll << 16), 0, 0];
        byte[] message = [.. MemoryMarshal.AsBytes<uint>(header), .. request];
        var hasMore = Libc.Write(descriptor, message, message.Length) > 0;
        HasFailed |= !hasMore;
        while (hasMore)
        {
            var received = (int)Libc.Read(descriptor, _buffer, _buffer.Length);
            HasFailed |= received <= 0;
            hasMore = received > 0 && ReadReplies(_buffer.AsSpan(0, received), parse, sockets);
        }
    }

    /// <returns>Whether the list goes on.</returns>
    private bool ReadReplies(ReadOnlySpan<byte> replies, Parse parse, Dictionary<long, DiagnosedSocket> sockets)
    {
        while (!replies.IsEmpty)
        {
            var length = (int)ReadWord(replies, offset: 0);
            var type = MemoryMarshal.Read<ushort>(replies[sizeof(uint)..]);
            var body = replies[HeaderBytes..length];
            if (type != ByFamily)
            {
                HasFailed |= type != EndOfList || ReadWord(body, offset: 0) != 0;
                return false;
            }

            var (inode, socket) = parse(body);
            sockets[inode] = socket;
            replies = After(replies, length);
        }

        return true;
    }
}
