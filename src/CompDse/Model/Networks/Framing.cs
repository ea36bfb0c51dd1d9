namespace CompDse;

/// <summary>How a message becomes frames. All sizes are in bytes.</summary>
/// <param name="MostPayload">The largest part of a message that fits in one frame.</param>
/// <param name="Overhead">The bytes that each frame has on the wire besides its part of the message.</param>
/// <param name="Shortest">The length on the wire up to which a frame is padded.</param>
/// <param name="Gap">The silence after each frame.</param>
internal readonly record struct Framing(int MostPayload, int Overhead, int Shortest, int Gap)
{
    /// <summary>The preamble and its delimiter (8), the MAC header (14) and the check sequence (4).</summary>
    public const int EthernetOverhead = 26;

    private const int DefaultMtu = 1500;
    private const int LargestMtu = 65_535;
    private const int LeastEthernetPayload = 46;
    private const int InterframeGap = 12;

    /// <summary>The part of the overhead that belongs to layers above Ethernet.</summary>
    public int Header => Overhead - EthernetOverhead;

    public int Mtu => MostPayload + Header;

    /// <summary>Returns the framing of Ethernet without a VLAN tag.</summary>
    /// <param name="mtu">The most that a frame carries.</param>
    /// <param name="header">The part of the MTU that higher layers take in every frame.</param>
    public static Framing Ethernet(DataSize? mtu = null, DataSize header = default)
    {
        var mtuBytes = mtu?.TotalBytes ?? DefaultMtu;
        var headerBytes = header.TotalBytes;
        var isMtuValid = mtuBytes is >= LeastEthernetPayload and <= LargestMtu;
        var isHeaderValid = headerBytes >= 0 && headerBytes < mtuBytes;
        if (!isMtuValid || !isHeaderValid)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"frames cannot have an MTU of {mtu ?? DefaultMtu.Bytes} and a header of {header}. "
                    + $"Give an MTU of {LeastEthernetPayload} to {LargestMtu} bytes, and a smaller header."
            );
        }

        return new Framing(
            MostPayload: (int)(mtuBytes - headerBytes),
            Overhead: EthernetOverhead + (int)headerBytes,
            Shortest: EthernetOverhead + LeastEthernetPayload,
            Gap: InterframeGap
        );
    }

    /// <summary>The number of frames of a message. An empty message needs a frame too.</summary>
    public long FramesOf(long bytes) => bytes <= MostPayload ? 1 : ((bytes - 1) / MostPayload) + 1;

    /// <summary>The length on the wire of a message's next frame, given how much of the message is left.</summary>
    public int OnWire(long bytesLeft)
    {
        var payload = (int)Math.Min(bytesLeft, MostPayload);
        return Math.Max(payload + Overhead, Shortest);
    }
}
