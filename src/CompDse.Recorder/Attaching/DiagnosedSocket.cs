namespace CompDse.Recorder;

/// <summary>What the kernel says of a socket that exists.</summary>
/// <param name="Inode">The number by which /proc names it.</param>
/// <param name="Request">The request that asks about this socket alone.</param>
/// <param name="Type">Whether it carries a stream or datagrams.</param>
/// <param name="Unread">The bytes that wait to be read from it. For datagrams, only whether it is zero counts.</param>
internal sealed record DiagnosedSocket(long Inode, DiagnosisRequest Request, SocketType Type, long Unread)
{
    public Transport Transport => Request.Transport;

    /// <summary>Its own address and that of its peer, if it is a connected TCP or UDP socket.</summary>
    public AddressPair? Addresses { get; init; }

    /// <summary>The inode of the other end of a Unix connection, or 0.</summary>
    public long PeerInode { get; init; }

    /// <summary>The bytes that were written to a TCP socket and have not left it.</summary>
    public long Unsent { get; init; }
}
