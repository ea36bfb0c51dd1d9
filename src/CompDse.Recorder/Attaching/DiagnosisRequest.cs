using System.Buffers.Binary;
using System.Net;
using System.Runtime.InteropServices;

namespace CompDse.Recorder;

/// <summary>A request of <c>sock_diag</c> about the sockets of one protocol, and the layout of its replies.</summary>
internal sealed record DiagnosisRequest(Transport Transport, byte[] Bytes)
{
    private const byte UnixFamily = 1;
    private const byte Ipv4Family = 2;
    private const byte Ipv6Family = 10;

    /// <summary>The size of a struct inet_diag_sockid.</summary>
    private const int IdBytes = 48;

    /// <summary>One bit for each state of a socket but TCP's TIME_WAIT, in which a socket has no descriptor.</summary>
    private const uint States = ~(1u << 6);

    public static IEnumerable<DiagnosisRequest> OfAllSockets()
    {
        yield return OfUnix(inode: 0);
        foreach (var transport in (Transport[])[Transport.Tcp, Transport.Udp])
        {
            yield return OfInternet(Ipv4Family, transport, new byte[IdBytes]);
            if (System.Net.Sockets.Socket.OSSupportsIPv6)
                yield return OfInternet(Ipv6Family, transport, new byte[IdBytes]);
        }
    }

    /// <summary>What follows a message or an attribute, each of which is padded to whole words.</summary>
    public static ReadOnlySpan<byte> After(ReadOnlySpan<byte> bytes, int length) =>
        bytes[Math.Min(bytes.Length, (length + 3) & ~3)..];

    public DiagnosedSocket ParseReply(ReadOnlySpan<byte> message) =>
        Transport == Transport.Unix ? ParseUnix(message) : ParseInternet(message);

    // This is a struct unix_diag_req that asks for the peer and the queues.
    private static DiagnosisRequest OfUnix(long inode)
    {
        const uint ShowsPeerAndQueues = 0x14;
        const uint AnyCookie = uint.MaxValue;
        uint[] words = [UnixFamily, States, (uint)inode, ShowsPeerAndQueues, AnyCookie, AnyCookie];
        return new(Transport.Unix, MemoryMarshal.AsBytes<uint>(words).ToArray());
    }

    // This is a struct inet_diag_req_v2 that asks for the tcp_info.
    private static DiagnosisRequest OfInternet(byte family, Transport transport, ReadOnlySpan<byte> id)
    {
        const byte ShowsInfo = 2;
        return new(transport, [family, (byte)transport, ShowsInfo, 0, .. BitConverter.GetBytes(States), .. id]);
    }

    // The constants are the layout of a struct unix_diag_msg, and the types of the attributes that follow it.
    private static DiagnosedSocket ParseUnix(ReadOnlySpan<byte> message)
    {
        const int Type = 1;
        const int Inode = 4;
        const int Attributes = 16;
        const int PeerAttribute = 2;
        const int QueuesAttribute = 4;

        var inode = ReadWord(message, Inode);
        var unread = ReadAttribute(message[Attributes..], QueuesAttribute, offset: 0);
        var peer = ReadAttribute(message[Attributes..], PeerAttribute, offset: 0);
        return new(inode, OfUnix(inode), (SocketType)message[Type], unread) { PeerInode = peer };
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

    // The constants are the layout of a struct inet_diag_msg, and of the struct tcp_info among its attributes.
    private DiagnosedSocket ParseInternet(ReadOnlySpan<byte> message)
    {
        const int Id = 4;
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
        var request = OfInternet(family: message[0], Transport, message.Slice(Id, IdBytes));
        var type = Transport == Transport.Tcp ? SocketType.Stream : SocketType.Datagram;
        return new(ReadWord(message, Inode), request, type, ReadWord(message, Unread))
        {
            Addresses = remote.Port == 0 ? null : new(local, remote),
            Unsent = ReadAttribute(message[Attributes..], InfoAttribute, UnsentInInfo),
        };
    }
}
