namespace CompDse.Traces.Ctf;

/// <summary>The values of the fields with a role, in the current packet and event. Lengths are in bits.</summary>
internal struct HeaderValues
{
    public ulong? Magic;
    public ulong? StreamClassId;
    public ulong? StreamId;
    public ulong? TotalLength;
    public ulong? ContentLength;

    /// <summary>The running total of the events that the tracer has discarded in this stream.</summary>
    public ulong? Discarded;

    public ulong? SequenceNumber;
    public ulong? EventClassId;

    /// <summary>The value of the stream's clock.</summary>
    public ulong Ticks;

    /// <summary>Takes over the value of a field with these roles and this number of bits.</summary>
    public void Set(Roles roles, ulong value, int bits)
    {
        if (roles.HasFlag(Roles.Timestamp))
            AdvanceClock(value, bits);
        if (roles.HasFlag(Roles.EventClassId))
            EventClassId = value;

        var hasPacketRole = (roles & ~(Roles.Timestamp | Roles.EventClassId)) != Roles.None;
        if (hasPacketRole)
            SetPacketValue(roles, value);
    }

    private void AdvanceClock(ulong timestamp, int bits)
    {
        if (bits >= 64)
        {
            Ticks = timestamp;
            return;
        }

        // A short time stamp gives the clock's low bits. If they have gone down, they have wrapped once.
        var lowBits = (1UL << bits) - 1;
        Ticks += (timestamp - Ticks) & lowBits;
    }

    private void SetPacketValue(Roles roles, ulong value)
    {
        if (roles.HasFlag(Roles.Magic))
            Magic = value;
        if (roles.HasFlag(Roles.StreamClassId))
            StreamClassId = value;
        if (roles.HasFlag(Roles.StreamId))
            StreamId = value;
        if (roles.HasFlag(Roles.TotalLength))
            TotalLength = value;
        if (roles.HasFlag(Roles.ContentLength))
            ContentLength = value;
        if (roles.HasFlag(Roles.Discarded))
            Discarded = value;
        if (roles.HasFlag(Roles.SequenceNumber))
            SequenceNumber = value;
    }
}
