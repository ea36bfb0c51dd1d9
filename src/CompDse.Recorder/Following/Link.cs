using System.Net;

namespace CompDse.Recorder;

internal sealed record Ends(IPEndPoint From, IPEndPoint To)
{
    public Ends Reversed => new(To, From);
}

/// <summary>A peer outside the recording that has no address. Several of one name are numbered.</summary>
internal sealed class Outsider(string name)
{
    public string Name => name;
}

/// <summary>What sends and receives are paired by: one direction of a byte stream, or a single message.</summary>
/// <param name="kind">A word for its id.</param>
/// <param name="capacity">The size of a stream's buffer; 0 for a message.</param>
internal sealed class Link(string kind, int capacity = 0)
{
    public const string Pipe = "pipe",
        Unix = "unix",
        Tcp = "tcp",
        Udp = "udp";

    /// <summary>
    /// The kinds of a file and of a descriptor of unknown origin, which count only if they turn out to be pipes.
    /// </summary>
    public const string File = "file",
        Unseen = "descriptor";

    private Link? _sameAs;

    public string Kind => kind;

    public bool MayBeAFile => kind is File or Unseen;

    public int Capacity { get; set; } = capacity;

    /// <summary>The buffers that its two sockets have asked for.</summary>
    public (int? Send, int? Receive) ChosenBuffers { get; set; }

    /// <summary>How many messages fill the buffer whatever their sizes, if it has such a limit.</summary>
    public int? MostMessages { get; init; }

    /// <summary>The times at which a writer found the buffer full.</summary>
    public List<long> FullAt => field ??= [];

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

    public Ends? Ends { get; set; }

    /// <summary>Its id as the recording of the other host gives it too.</summary>
    public string? CommonId { get; set; }

    /// <summary>Whom its sends go to, if nobody in the recording receives them.</summary>
    public Outsider? Reader { get; set; }

    public Outsider? Writer { get; set; }

    /// <summary>The bytes, or null if there was no such call.</summary>
    public long? Sent { get; set; }

    public long? Received { get; set; }

    /// <summary>When a reader last found the stream's end.</summary>
    public long? Ended { get; set; }

    public Link Root => _sameAs is null ? this : _sameAs = _sameAs.Root;

    /// <summary>
    /// Whether it has both its ends in the recording. If the bytes do not add up, somebody else has a hand in it.
    /// </summary>
    public bool IsInternal
    {
        get
        {
            if (this is not { Sent: { } sent, Received: { } received } || (MayBeAFile && !IsNamedPipe))
                return false;
            return Capacity == 0 || received == sent || (received < sent && !IsNamedPipe);
        }
    }

    public bool IsExternal =>
        (Sent is null) != (Received is null) && (Ends is not null || (Sent is null ? Writer : Reader) is not null);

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
        kept.FullAt.AddRange(joined.FullAt);
        joined._sameAs = kept;
    }

    public void JoinNamedPipe(Link other)
    {
        Join(other);
        Root.IsNamedPipe = true;
    }
}
