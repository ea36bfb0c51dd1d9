namespace CompDse.Traces.Following;

/// <summary>What sends and receives are paired by: one direction of a byte stream, or a single message.</summary>
/// <param name="kind">The word with which the link's id begins in the trace.</param>
/// <param name="capacity">The size of a stream's buffer; 0 for a message.</param>
internal sealed class Link(string kind, int capacity = 0)
{
    public const string Pipe = "pipe";
    public const string Unix = "unix";
    public const string Tcp = "tcp";
    public const string Udp = "udp";

    /// <summary>The kind of a file, which counts only if it turns out to be a pipe.</summary>
    public const string File = "file";

    /// <summary>
    /// The kind of a descriptor of unknown origin, which also counts only if it turns out to be a pipe.
    /// </summary>
    public const string Unseen = "descriptor";

    /// <summary>The link that this link was joined to, if any. The links form a union-find forest.</summary>
    private Link? _sameAs;

    public string Kind => kind;

    public bool MayBeAFile => kind is File or Unseen;

    public int Capacity { get; set; } = capacity;

    /// <summary>The size of the send buffer, if the writing socket has asked for one.</summary>
    public int? ChosenSendBuffer { get; set; }

    /// <summary>The size of the receive buffer, if the reading socket has asked for one.</summary>
    public int? ChosenReceiveBuffer { get; set; }

    /// <summary>How many messages fill the buffer whatever their sizes, if it has such a limit.</summary>
    public int? MostMessages { get; init; }

    /// <summary>The times at which a writer found the buffer full.</summary>
    public List<long> FullAt => field ??= [];

    /// <summary>Whether a read has shown the buffer to be empty at some time.</summary>
    public bool WasEmptied { get; set; }

    /// <summary>Whether <c>socketpair</c> made it, so that both its ends began in the recording.</summary>
    public bool IsOfAPair { get; set; }

    /// <summary>Whether it is a pipe in which no two writes share a page.</summary>
    public bool HasPackets { get; set; }

    /// <summary>
    /// Whether it is a pipe that no child has inherited, such as one by which a process signals to itself.
    /// </summary>
    public bool IsPrivate { get; set; }

    /// <summary>
    /// Whether it is a pipe that somebody opened by name or got in a message. Further such holders may have gone
    /// unnoticed.
    /// </summary>
    public bool IsNamedPipe { get; private set; }

    /// <summary>
    /// For a Unix datagram, the stream of all those from its sender to its receiver, in which it waits for room.
    /// </summary>
    public Link? Queue { get; set; }

    /// <summary>
    /// Whether it is one of several datagrams that the kernel cut from one send, at a size that was not seen.
    /// </summary>
    public bool IsSegment { get; set; }

    /// <summary>Whether it is a datagram that reached no socket on this machine.</summary>
    public bool IsUndelivered { get; init; }

    /// <summary>The addresses of the writer and the reader, for TCP and UDP.</summary>
    public AddressPair? Addresses { get; set; }

    /// <summary>An id that the recording of the other host gives the link too, so that the two ends pair.</summary>
    public string? CommonId { get; set; }

    /// <summary>The peer that the sends go to, if nobody in the recording receives them.</summary>
    public ExternalPeer? Reader { get; set; }

    /// <summary>The peer that the receives come from, if nobody in the recording sends them.</summary>
    public ExternalPeer? Writer { get; set; }

    /// <summary>The bytes of all recorded sends, or null if there was no send.</summary>
    public long? Sent { get; set; }

    /// <summary>The bytes of all recorded receives, or null if there was no receive.</summary>
    public long? Received { get; set; }

    /// <summary>When a reader last found the stream's end.</summary>
    public long? Ended { get; set; }

    /// <summary>The one link that stands for all links that were joined with this link.</summary>
    public Link Root
    {
        get
        {
            if (_sameAs is null)
                return this;

            _sameAs = _sameAs.Root;
            return _sameAs;
        }
    }

    /// <summary>
    /// Whether both ends of the link are in the recording. If the bytes do not add up, an unrecorded program uses it
    /// too.
    /// </summary>
    public bool IsInternal
    {
        get
        {
            if (Sent is null || Received is null)
                return false;
            if (MayBeAFile && !IsNamedPipe)
                return false;

            var isSingleMessage = Capacity == 0;
            var hasUnreadRest = Received < Sent && !IsNamedPipe;
            return isSingleMessage || Received == Sent || hasUnreadRest;
        }
    }

    /// <summary>
    /// Whether exactly one end of the link is in the recording, and the other end has an address or a name.
    /// </summary>
    public bool IsExternal
    {
        get
        {
            var hasOneRecordedEnd = (Sent is null) != (Received is null);
            return hasOneRecordedEnd && (Addresses is not null || UnrecordedPeer is not null);
        }
    }

    /// <summary>For a link with one recorded end, the peer at its other end.</summary>
    public ExternalPeer? UnrecordedPeer => Sent is null ? Writer : Reader;

    /// <summary>Makes this link and another one link from now on. The other keeps its kind and its capacity.</summary>
    public void Join(Link other)
    {
        var joined = Root;
        var kept = other.Root;
        if (joined == kept)
            return;

        kept.Ended ??= joined.Ended;
        kept.Reader ??= joined.Reader;
        kept.Writer ??= joined.Writer;
        kept.IsOfAPair |= joined.IsOfAPair;
        kept.WasEmptied |= joined.WasEmptied;
        kept.FullAt.AddRange(joined.FullAt);
        joined._sameAs = kept;
    }

    public void JoinNamedPipe(Link other)
    {
        Join(other);
        Root.IsNamedPipe = true;
    }
}
