namespace CompDse.Traces.Ctf;

/// <summary>
/// Follows each stream's packets across its files and rotated chunks, to skip repeated ones and to count what the
/// tracer lost.
/// </summary>
internal sealed class PacketLedger
{
    private readonly Dictionary<(string Trace, ulong? Class, ulong? Instance), Account> _streams = [];

    /// <summary>False for a packet that an overlapping snapshot had too.</summary>
    public bool IsNew(TraceClass trace, string path, in HeaderValues header)
    {
        var key = (
            header.StreamId is null ? path : trace.Id ?? Path.GetDirectoryName(path)!,
            header.StreamClassId,
            header.StreamId
        );
        if (!_streams.TryGetValue(key, out var account))
            _streams[key] = account = new(path);

        // The count is a running total. If the stream's first packet is gone, so are the times of what it counted
        // before.
        var discarded = header.Discarded ?? 0;
        account.DiscardedBefore = header.SequenceNumber is null or 0 ? 0 : Math.Min(account.DiscardedBefore, discarded);
        account.Discarded = Math.Max(account.Discarded, discarded);
        return header.SequenceNumber is not { } number || account.Packets.Add((number, header.Ticks));
    }

    public void Report(Findings findings)
    {
        foreach (var account in _streams.Values)
        {
            var numbers = account.Packets.Select(packet => packet.Number).Distinct().ToList();
            Add(account, account.Discarded - account.DiscardedBefore, "event");
            Add(account, numbers.Count == 0 ? 0 : numbers.Max() - numbers.Min() + 1 - (ulong)numbers.Count, "packet");
        }

        void Add(Account account, ulong count, string unit)
        {
            if (count > 0)
                findings.Lost(new(account.Path), (long)Math.Min(count, int.MaxValue), unit);
        }
    }

    private sealed class Account(string path)
    {
        public string Path => path;

        public HashSet<(ulong Number, ulong Ticks)> Packets { get; } = [];

        public ulong Discarded { get; set; }

        public ulong DiscardedBefore { get; set; } = ulong.MaxValue;
    }
}
