namespace CompDse;

internal enum Role
{
    Periodic,
    Sporadic,

    /// <summary>The three parts of a request-reply flow, which follow each other in this order.</summary>
    Request,
    Data,
    Ack,
}

/// <summary>A flow, or one part of a request-reply flow, as it is simulated. Times are picoseconds.</summary>
/// <param name="Name">That of its receptions.</param>
/// <param name="Role">What releases its messages.</param>
/// <param name="Spec">Its flow.</param>
/// <param name="Node">The index of its source.</param>
/// <param name="Bytes">The size of its messages.</param>
/// <param name="LeastBytes">That of the smallest.</param>
internal sealed record FrameStream(string Name, Role Role, FlowSpec Spec, int Node, long Bytes, long LeastBytes)
{
    /// <summary>TFTP's block, its header for data and acknowledgements, and a request with a short file name.</summary>
    public const int BlockBytes = 512,
        BlockHeaderBytes = 4,
        RequestBytes = 32;

    public int FirstLeg { get; init; }

    public long Period { get; } = Spec.Period.TotalPicoseconds;

    public long Offset { get; } = Spec.Offset.TotalPicoseconds;

    public byte Class { get; } = (byte)Spec.Class;

    /// <summary>Between the frames of a message, or zero if they are released at once.</summary>
    public long Spacing { get; } = Role == Role.Periodic ? Spec.Spacing.TotalPicoseconds : 0;

    public bool IsAnswer => Role is Role.Data or Role.Ack;

    /// <summary>The messages in a period.</summary>
    public long Repeats => IsAnswer ? Math.Max(1, (Spec.Size.TotalBytes + BlockBytes - 1) / BlockBytes) : 1;
}
