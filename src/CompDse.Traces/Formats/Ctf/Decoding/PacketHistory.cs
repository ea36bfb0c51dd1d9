namespace CompDse.Traces.Ctf;

/// <summary>
/// Follows each stream's packets across its files and rotated chunks, to skip repeated packets and to count what the
/// tracer lost.
/// </summary>
internal sealed class PacketHistory
{
    private readonly Dictionary<StreamKey, StreamHistory> _streams = [];

    /// <summary>Notes a packet by the values of its header.</summary>
    /// <returns>Whether the packet is new. Snapshots that overlap have some packets in common.</returns>
    public bool Add(TraceClass trace, string path, in HeaderValues header)
    {
        // Without the id of a stream, nothing shows that two files belong to one stream.
        var traceId = trace.Id ?? Path.GetDirectoryName(path)!;
        var key = new StreamKey(header.StreamId is null ? path : traceId, header.StreamClassId, header.StreamId);
        if (!_streams.TryGetValue(key, out var stream))
        {
            stream = new StreamHistory(path);
            _streams[key] = stream;
        }

        // The count of discarded events is a running total. If the stream's first packet is gone, then what was
        // discarded before the earliest packet that is left lies outside the trace.
        var discarded = header.Discarded ?? 0;
        var isFirstPacket = header.SequenceNumber is null or 0;
        stream.DiscardedBeforeTrace = isFirstPacket ? 0 : Math.Min(stream.DiscardedBeforeTrace, discarded);
        stream.Discarded = Math.Max(stream.Discarded, discarded);

        if (header.SequenceNumber is not { } number)
            return true;

        return stream.Packets.Add(new(number, header.Ticks));
    }

    public void ReportLosses(Findings findings)
    {
        foreach (var stream in _streams.Values)
        {
            ReportLoss(stream, stream.Discarded - stream.DiscardedBeforeTrace, "event", findings);
            ReportLoss(stream, CountMissingPackets(stream), "packet", findings);
        }
    }

    private static ulong CountMissingPackets(StreamHistory stream)
    {
        var numbers = stream.Packets.Select(packet => packet.SequenceNumber).Distinct().ToList();
        if (numbers.Count == 0)
            return 0;

        var expectedCount = numbers.Max() - numbers.Min() + 1;
        return expectedCount - (ulong)numbers.Count;
    }

    private static void ReportLoss(StreamHistory stream, ulong count, string unit, Findings findings)
    {
        if (count > 0)
            findings.AddLoss(new(stream.FirstFile), (long)Math.Min(count, int.MaxValue), unit);
    }

    /// <summary>What all the files of one stream have in common.</summary>
    private readonly record struct StreamKey(string TraceOrFile, ulong? StreamClassId, ulong? StreamId);

    /// <summary>What tells the packets of one stream apart.</summary>
    private readonly record struct PacketKey(ulong SequenceNumber, ulong StartTicks);

    /// <summary>What the packets of one stream have shown so far.</summary>
    private sealed class StreamHistory(string firstFile)
    {
        public string FirstFile => firstFile;

        public HashSet<PacketKey> Packets { get; } = [];

        public ulong Discarded { get; set; }

        public ulong DiscardedBeforeTrace { get; set; } = ulong.MaxValue;
    }
}
