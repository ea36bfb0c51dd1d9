namespace CompDse.Recorder;

/// <summary>All but the first have their protocol's number.</summary>
internal enum Transport
{
    Unix,
    Tcp = 6,
    Udp = 17,
    MultipathTcp = 262,
}

/// <summary>In the kernel's numbering.</summary>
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

internal sealed class KernelSocket(SocketKey key)
{
    public SocketKey Key => key;

    /// <summary>Null until a recorded thread uses it.</summary>
    public OpenFile? Owner { get; set; }

    public bool IsClosed => Owner is { References: 0 };

    public bool IsDatagram { get; set; } = key.Transport == Transport.Udp;

    /// <summary>The other end of a Unix connection, and when the two were found to be connected.</summary>
    public (KernelSocket Socket, long Since)? Peer { get; set; }

    public bool HasMovedBytes { get; set; }

    public Link? Input { get; set; }

    public Link? Output { get; set; }

    /// <summary>The message that a TCP connection's start stands for.</summary>
    public Link? Opening { get; set; }

    /// <summary>The datagrams that wait in it, with the times at which they came.</summary>
    public Queue<(long Time, Link Link)> Inbox => field ??= [];

    /// <summary>The stream of the Unix datagrams that each thread sends to it.</summary>
    public Dictionary<RecordedThread, Link> Queues => field ??= [];

    public Ends? LastSent { get; set; }

    /// <summary>The bytes of a UDP datagram that further sends will add to, or null if none is begun.</summary>
    public int? Unfinished { get; set; }

    public Link? LastReceived { get; set; }

    /// <summary>Whom it talks to, if that is not recorded and has no address.</summary>
    public Outsider Outside => field ??= new(key.Transport == Transport.Unix ? "unix-socket" : "socket");

    /// <summary>Forgets the connection of an earlier socket that had this address.</summary>
    public void Disconnect()
    {
        Owner = null;
        Peer = null;
        Unfinished = null;
        Input = null;
        Output = null;
        Queues.Clear();
    }
}
