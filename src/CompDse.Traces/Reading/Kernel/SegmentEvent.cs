namespace CompDse.Traces;

/// <summary>The flags of a TCP header that take a sequence number.</summary>
[Flags]
internal enum TcpFlags
{
    None = 0,
    Finish = 1,
    Synchronise = 2,
}

/// <summary>One end of a TCP connection. A tracer names it by its addresses, or by the kernel's socket.</summary>
/// <param name="Addresses">The addresses from this end to the other.</param>
/// <param name="Socket">The socket's place in the kernel's memory.</param>
internal readonly record struct ConnectionKey(AddressPair? Addresses, long Socket = 0);

/// <summary>A TCP segment leaves the host or arrives at it.</summary>
/// <param name="Connection">The end of the connection on this host.</param>
/// <param name="IsOutgoing">Whether it leaves.</param>
/// <param name="Sequence">The sequence number of its first byte.</param>
/// <param name="Acknowledged">The sequence number that its sender expects next.</param>
/// <param name="Flags">Whether it opens or closes the connection.</param>
/// <param name="Bytes">The length of its payload, if the tracer shows that.</param>
internal sealed record SegmentEvent(
    ConnectionKey Connection,
    bool IsOutgoing,
    uint Sequence,
    uint Acknowledged,
    TcpFlags Flags,
    int? Bytes
) : KernelEvent;

/// <summary>A packet of another protocol than TCP arrives.</summary>
internal sealed record OtherPacketEvent : KernelEvent;

/// <summary>A socket is connected. The addresses are those from this end to the other.</summary>
internal sealed record ConnectionEvent(long Socket, AddressPair Addresses) : KernelEvent;
