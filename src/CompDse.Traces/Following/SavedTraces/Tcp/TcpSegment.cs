namespace CompDse.Traces.Following;

/// <summary>A TCP segment as one host saw it.</summary>
/// <param name="Time">When it left or arrived.</param>
/// <param name="Header">What the trace says of it.</param>
/// <param name="Offset">Its sequence number, counted on beyond 32 bits.</param>
internal sealed record TcpSegment(long Time, SegmentEvent Header, long Offset)
{
    /// <summary>The length of its payload.</summary>
    public long Bytes { get; set; } = Header.Bytes ?? 0;

    /// <summary>The thread that sent it outside an interrupt or that it woke, and when that happened.</summary>
    public ThreadEvidence? Evidence { get; set; }

    public bool Opens => Header.Flags.HasFlag(TcpFlags.Synchronise);

    public bool Closes => Header.Flags.HasFlag(TcpFlags.Finish);

    /// <summary>Whether it is a client's request for a connection.</summary>
    public bool IsRequest => Opens && Header.Acknowledged == 0;

    /// <summary>The offset of its first byte. The opening takes a sequence number of its own.</summary>
    public long Start => Opens ? Offset + 1 : Offset;
}

/// <summary>A sign that the thread of a key uses a connection.</summary>
internal readonly record struct ThreadEvidence(int Key, long Time);

/// <summary>Bytes of a connection that left or arrived together, with the thread that wrote or read them.</summary>
internal readonly record struct TcpRun(long From, long To, long Time, int? Thread);
