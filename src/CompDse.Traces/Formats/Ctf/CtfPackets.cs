using System.Buffers.Binary;
using System.Net;

namespace CompDse.Traces.Ctf;

/// <summary>
/// Reads the TCP segments of an LTTng kernel trace: the headers in its network events, or
/// the events <c>inet_sock_local_in</c> and <c>inet_sock_local_out</c> of the add-on modules that came before.
/// </summary>
internal static class CtfPackets
{
    /// <summary>The lengths of IPv4 and TCP headers are given in words of this many bytes.</summary>
    private const int BytesInAWord = 4;

    private const int Ipv4Bytes = 4;
    private const int Ipv6Bytes = 16;
    private const int EthernetHeaderBytes = 14;
    private const int Ipv6HeaderBytes = 40;

    private const TcpFlags UsedFlags = TcpFlags.Finish | TcpFlags.Synchronise;

    /// <summary>The function that reads an event of this name, or null if it shows no packet.</summary>
    public static Func<CtfStream, KernelEvent?>? ReaderOf(string name) =>
        name switch
        {
            "net_dev_queue" => stream => ReadHeaders(stream, isOutgoing: true),
            "net_if_receive_skb" or "netif_receive_skb" => stream => ReadHeaders(stream, isOutgoing: false),
            "inet_sock_local_out" => stream => ReadSocketSegment(stream, isOutgoing: true),
            "inet_sock_local_in" => stream => ReadSocketSegment(stream, isOutgoing: false),
            "inet_connect" or "inet_accept" => ReadConnection,
            _ => null,
        };

    private static KernelEvent? ReadHeaders(CtfStream stream, bool isOutgoing)
    {
        var network = new Header(stream, stream.Fields.Find("network_header"));
        var transport = network.Inner("transport_header");
        if (!transport.Has("ack_seq"))
            return isOutgoing ? null : new OtherPacketEvent();

        var source = new IPEndPoint(network.Address("saddr"), (ushort)transport["source_port"]);
        var target = new IPEndPoint(network.Address("daddr"), (ushort)transport["dest_port"]);
        var connection = new ConnectionKey(isOutgoing ? new(source, target) : new(target, source));
        var bytes = TransportBytes(stream, network, isOutgoing) - (BytesInAWord * transport["data_offset"]);
        return new SegmentEvent(
            connection,
            isOutgoing,
            (uint)transport["seq"],
            (uint)transport["ack_seq"],
            (TcpFlags)transport["flags"] & UsedFlags,
            (int)Math.Clamp(bytes, 0, int.MaxValue)
        );
    }

    private static long TransportBytes(CtfStream stream, Header network, bool isOutgoing)
    {
        var isIpv4 = network.Has("ihl");
        var headerBytes = isIpv4 ? BytesInAWord * network["ihl"] : Ipv6HeaderBytes;
        var stated = isIpv4 ? network["tot_len"] - headerBytes : network["payload_len"];
        if (stated > 0)
            return stated;

        // A segment above 64 kB, which the card will cut up or has joined, states no length in its header.
        return KernelFields.ReadRequired(stream, "len") - headerBytes - (isOutgoing ? EthernetHeaderBytes : 0);
    }

    // The kernel answers for a connection that has no socket yet, or none any more.
    private static SegmentEvent? ReadSocketSegment(CtfStream stream, bool isOutgoing)
    {
        var socket = KernelFields.ReadRequired(stream, "sk");
        if (socket == 0)
            return null;

        return new(
            new(Addresses: null, socket),
            isOutgoing,
            (uint)KernelFields.ReadRequired(stream, "seq"),
            (uint)KernelFields.ReadRequired(stream, "ack_seq"),
            DecodeFlagWord(KernelFields.ReadRequired(stream, "flags")),
            Bytes: null
        );
    }

    // The word is that of the header: four bits of length, four that are reserved, and the flags. Early add-ons put
    // the flags first, from FIN downwards, so that ACK or a small length gives them away.
    private static TcpFlags DecodeFlagWord(long word)
    {
        const int ShortestHeader = 0x5000;
        const int ReservedBits = 0x0e00;
        const int EarlyFinish = 0x8000;
        const int EarlySynchronise = 0x4000;
        if (word >= ShortestHeader && (word & ReservedBits) == 0)
            return (TcpFlags)word & UsedFlags;

        var finish = (word & EarlyFinish) != 0 ? TcpFlags.Finish : TcpFlags.None;
        var synchronise = (word & EarlySynchronise) != 0 ? TcpFlags.Synchronise : TcpFlags.None;
        return finish | synchronise;
    }

    private static ConnectionEvent ReadConnection(CtfStream stream)
    {
        var addresses = new AddressPair(ReadEndPoint("saddr", "sport"), ReadEndPoint("daddr", "dport"));
        return new(KernelFields.ReadRequired(stream, "sk"), addresses);

        IPEndPoint ReadEndPoint(string address, string port)
        {
            Span<byte> octets = stackalloc byte[Ipv4Bytes];
            BinaryPrimitives.WriteUInt32BigEndian(octets, (uint)KernelFields.ReadRequired(stream, address));
            return new(new IPAddress(octets), (ushort)KernelFields.ReadRequired(stream, port));
        }
    }

    /// <summary>A structure among the current event's fields, which may be absent.</summary>
    private readonly struct Header(CtfStream stream, int structure)
    {
        public long this[string name] => stream.Fields[Require(name)].Value;

        public bool Has(string name) => Find(name) != DecodedFields.None;

        public Header Inner(string name) => new(stream, Find(name));

        // LTTng has an IPv4 address as four bytes, and an IPv6 address as eight words.
        public IPAddress Address(string name)
        {
            var parts = stream.NumbersAt(Require(name));
            if (parts.Count is Ipv4Bytes or Ipv6Bytes)
                return new(parts.ConvertAll(part => (byte)part).ToArray());
            if (parts.Count != Ipv6Bytes / sizeof(ushort))
                throw KernelFields.Missing(stream, name);

            return new(parts.SelectMany(word => new[] { (byte)(word >> 8), (byte)word }).ToArray());
        }

        private int Find(string name) =>
            structure == DecodedFields.None ? DecodedFields.None : stream.Fields.FindMember(structure, name);

        private int Require(string name) => Has(name) ? Find(name) : throw KernelFields.Missing(stream, name);
    }
}
