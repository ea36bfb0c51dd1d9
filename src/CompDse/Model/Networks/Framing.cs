namespace CompDse;

/// <summary>How a message becomes frames. All sizes are bytes.</summary>
/// <param name="MostPayload">The part of a message that fits in one frame.</param>
/// <param name="Overhead">What each frame has on the wire besides.</param>
/// <param name="Shortest">The length on the wire up to which a frame is padded.</param>
/// <param name="Gap">The silence after each frame.</param>
internal readonly record struct Framing(int MostPayload, int Overhead, int Shortest, int Gap)
{
    /// <summary>The preamble and its delimiter (8), the MAC header (14) and the check sequence (4).</summary>
    public const int EthernetOverhead = 26;

    private const int UsualMtu = 1500,
        LeastEthernetPayload = 46,
        InterframeGap = 12,
        LargestMtu = 65_535;

    public int Header => Overhead - EthernetOverhead;

    public int Mtu => MostPayload + Header;

    /// <param name="mtu">The most that a frame carries.</param>
    /// <param name="header">What higher layers take of that in every frame.</param>
    public static Framing Ethernet(DataSize? mtu = null, DataSize header = default) =>
        (mtu?.TotalBytes ?? UsualMtu) is >= LeastEthernetPayload and <= LargestMtu and var most
        && header.TotalBytes >= 0
        && header.TotalBytes < most
            ? new(
                (int)(most - header.TotalBytes),
                EthernetOverhead + (int)header.TotalBytes,
                EthernetOverhead + LeastEthernetPayload,
                InterframeGap
            )
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                $"frames cannot have an MTU of {mtu ?? UsualMtu.Bytes} and a header of {header}. "
                    + $"Give an MTU of {LeastEthernetPayload} to {LargestMtu} bytes, and a smaller header."
            );

    /// <summary>An empty message needs a frame too.</summary>
    public long FramesOf(long bytes) => bytes <= MostPayload ? 1 : ((bytes - 1) / MostPayload) + 1;

    /// <summary>The length on the wire of the next frame of a message of which this much is left.</summary>
    public int OnWire(long bytesLeft) => Math.Max((int)Math.Min(bytesLeft, MostPayload) + Overhead, Shortest);
}
