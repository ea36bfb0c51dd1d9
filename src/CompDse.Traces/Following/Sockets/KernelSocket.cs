namespace CompDse.Traces.Following;

/// <summary>The kinds of socket that are followed. All but Unix sockets have their IP protocol's number.</summary>
internal enum Transport
{
    Unix,
    Tcp = 6,
    Udp = 17,
    MultipathTcp = 262,
}

/// <summary>The states in which a TCP connection is set up, in the kernel's numbering.</summary>
internal enum TcpState
{
    Established = 1,
    Connecting,
    Accepting,
}

/// <summary>
/// Trace points name a socket by its address in the kernel's memory, which the next socket often gets again.
/// </summary>
internal readonly record struct SocketKey(long Address, Transport Transport);

/// <summary>What the trace points have shown of one socket, which need not belong to a recorded thread.</summary>
internal sealed class KernelSocket(SocketKey key)
{
    public SocketKey Key => key;

    /// <summary>The socket's file, or null until a recorded thread uses the socket.</summary>
    public OpenFile? Owner { get; set; }

    public bool IsClosed => Owner is { References: 0 };

    public bool IsDatagram { get; set; } = key.Transport == Transport.Udp;

    /// <summary>The other end of a Unix connection, and when the two were found to be connected.</summary>
    public (KernelSocket Socket, long Since)? Peer { get; set; }

    public SocketUsage Usage { get; private set; } = new();

    /// <summary>The stream that the socket reads from.</summary>
    public Link? Input { get; set; }

    /// <summary>The stream that the socket writes to.</summary>
    public Link? Output { get; set; }

    /// <summary>The message that a TCP connection's start stands for.</summary>
    public Link? Opening { get; set; }

    /// <summary>The datagrams that wait in it, with the times at which they came.</summary>
    public Queue<(long Time, Link Link)> Inbox => field ??= [];

    /// <summary>The stream of the Unix datagrams that each thread sends to it.</summary>
    public Dictionary<RecordedThread, Link> QueuesBySender => field ??= [];

    /// <summary>The addresses of the last UDP datagram that the socket sent.</summary>
    public AddressPair? LastSent { get; set; }

    /// <summary>The bytes of a UDP datagram that further sends will add to, or null if none is begun.</summary>
    public int? PendingBytes { get; set; }

    /// <summary>The last datagram that was read from the socket.</summary>
    public Link? LastReceived { get; set; }

    /// <summary>The peer that stands for the other end, if that end is not recorded and has no address.</summary>
    public ExternalPeer ExternalPeer => field ??= new(key.Transport == Transport.Unix ? "unix-socket" : "socket");

    /// <summary>Forgets the connection of an earlier socket that had this address.</summary>
    public void Disconnect()
    {
        Owner = null;
        Usage = new();
        Peer = null;
        PendingBytes = null;
        Input = null;
        Output = null;
        QueuesBySender.Clear();
    }
}
