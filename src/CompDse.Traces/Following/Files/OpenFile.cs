namespace CompDse.Traces.Following;

/// <summary>The types of socket, in the kernel's numbering.</summary>
internal enum SocketType
{
    Stream = 1,
    Datagram = 2,
    SequencedPackets = 5,
}

/// <summary>What a program has set on a socket. An accepted socket inherits the options of its listener.</summary>
internal sealed record SocketOptions(int? SendBuffer = null, int? ReceiveBuffer = null, int SegmentBytes = 0);

/// <summary>What one or more descriptors stand for.</summary>
internal sealed class OpenFile
{
    /// <summary>
    /// The pipe that reading and writing it goes through. A plain file has one too, as it may be a pipe with a name.
    /// </summary>
    public Link? Pipe { get; init; }

    /// <summary>
    /// The link that reading it goes through. A file of unknown origin has a second link for that, as it may be a
    /// socket.
    /// </summary>
    public Link? PipeToRead
    {
        get => field ?? Pipe;
        init;
    }

    public bool IsReadEnd { get; init; }

    /// <summary>The counter, if the file is an <c>eventfd</c>.</summary>
    public EventCounter? Counter { get; init; }

    /// <summary>
    /// When a recorded call made this socket; null for anything else, and for a socket that came from elsewhere.
    /// </summary>
    public long? SocketMade { get; init; }

    public SocketType SocketType { get; init; } = SocketType.Stream;

    public bool IsDatagram => SocketType != SocketType.Stream;

    /// <summary>Whether it is a netlink socket, whose messages are questions to the kernel.</summary>
    public bool TalksToKernel { get; init; }

    /// <summary>The two directions of a socket that <c>socketpair</c> made.</summary>
    public (Link Input, Link Output)? Pair { get; init; }

    public SocketOptions Options { get; set; } = new();

    /// <summary>The kernel's socket, which is known from the file's first use.</summary>
    public KernelSocket? Socket { get; set; }

    /// <summary>The usage of the file's socket, which is known from the file's first use too.</summary>
    public SocketUsage? SocketUsage { get; set; }

    /// <summary>The call that accepted it.</summary>
    public (RecordedThread Thread, RecordedCall Call)? Accepted { get; set; }

    /// <summary>The thread that connected it, and when that call began.</summary>
    public ThreadAction? ConnectedBy { get; set; }

    /// <summary>
    /// The thread that shut this socket for reading, which ends the reads of other threads, and when it did so.
    /// </summary>
    public ThreadAction? ShutForReading { get; set; }

    /// <summary>Where a UDP socket is connected to.</summary>
    public AddressPair? Connected { get; set; }

    /// <summary>The number of descriptors for the file, in all tables.</summary>
    public int References { get; set; }

    /// <summary>The processes that have written to the file.</summary>
    public HashSet<ThreadGroup> Writers => field ??= [];

    /// <summary>The link that a write to the file goes to.</summary>
    public Link? Output
    {
        get
        {
            var pipeToWrite = IsReadEnd ? null : Pipe;
            return Socket?.Output ?? Pair?.Output ?? pipeToWrite;
        }
    }
}
