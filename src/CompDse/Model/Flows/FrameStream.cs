namespace CompDse;

/// <summary>
/// What releases a stream's messages. Fingerprints hold the numbers of these values. The three streams of a
/// request-reply flow follow each other in the table in the order that they have here.
/// </summary>
internal enum Role
{
    /// <summary>The node's clock releases a message in every period.</summary>
    Periodic,

    /// <summary>A message may come at any time, but at least a period after the one before.</summary>
    Sporadic,

    /// <summary>The client's clock releases a request in every period.</summary>
    Request,

    /// <summary>The server answers a request or an acknowledgement with a block.</summary>
    Data,

    /// <summary>The client answers a block with an acknowledgement.</summary>
    Ack,
}

/// <summary>A flow, or one part of a request-reply flow, as it is simulated. Times are picoseconds.</summary>
/// <param name="Name">The name under which its receptions are reported.</param>
/// <param name="Role">What releases its messages.</param>
/// <param name="Spec">The flow that it belongs to.</param>
/// <param name="Node">The index of its source.</param>
/// <param name="Bytes">The size of its largest messages, which runs use.</param>
/// <param name="LeastBytes">The size of its smallest messages.</param>
internal sealed record FrameStream(string Name, Role Role, FlowSpec Spec, int Node, long Bytes, long LeastBytes)
{
    /// <summary>The size of a block in TFTP.</summary>
    public const int BlockBytes = 512;

    /// <summary>The size of TFTP's header for a block, which is also the whole of an acknowledgement.</summary>
    public const int BlockHeaderBytes = 4;

    /// <summary>The size of a TFTP request with a short file name.</summary>
    public const int RequestBytes = 32;

    /// <summary>The root of the stream's tree of legs in the route table.</summary>
    public int FirstLeg { get; init; }

    public long Period { get; } = Spec.Period.TotalPicoseconds;

    /// <summary>The time from the start of the stream's node to its first message.</summary>
    public long Offset { get; } = Spec.Offset.TotalPicoseconds;

    /// <summary>The traffic class. A larger class is more urgent.</summary>
    public byte Class { get; } = (byte)Spec.Class;

    /// <summary>The time between the frames of a message, or zero if they are released at once.</summary>
    public long Spacing { get; } = Role == Role.Periodic ? Spec.Spacing.TotalPicoseconds : 0;

    public bool IsSporadic => Role == Role.Sporadic;

    /// <summary>Whether the stream is one of the three parts of a request-reply flow.</summary>
    public bool IsPartOfTransfer => Role >= Role.Request;

    /// <summary>Whether a reception releases the stream's messages, and not a clock.</summary>
    public bool IsAnswer => Role is Role.Data or Role.Ack;

    /// <summary>
    /// How many places an answer stands after its request in the table. It is zero for other streams.
    /// </summary>
    public int DistanceFromRequest => IsAnswer ? Role - Role.Request : 0;

    /// <summary>The number of messages in a period. An answer is repeated for each block of the file.</summary>
    public long Repeats => IsAnswer ? Math.Max(1, (Spec.Size.TotalBytes + BlockBytes - 1) / BlockBytes) : 1;

    /// <summary>The index of a transfer's blocks in the table, given the index of its request.</summary>
    public static int DataAfter(int request) => request + (Role.Data - Role.Request);

    /// <summary>The index of a transfer's acknowledgements in the table, given the index of its request.</summary>
    public static int AckAfter(int request) => request + (Role.Ack - Role.Request);
}
