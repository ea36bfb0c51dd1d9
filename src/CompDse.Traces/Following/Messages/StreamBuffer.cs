namespace CompDse.Traces.Following;

/// <summary>A write as the kernel counts it against a buffer.</summary>
/// <param name="Call">The write.</param>
/// <param name="Charge">How much of the buffer it takes, in bytes and with the kernel's overhead.</param>
/// <param name="Limit">How much may be charged once it has been added.</param>
internal readonly record struct ChargedWrite(RecordedCall Call, long Charge, long Limit);

/// <summary>
/// The buffer of one stream whose both ends were recorded. It gives each write its capacity: how many bytes, up to and
/// including that write's, fit in the buffer together. What the recording shows of the buffer overrules the size that
/// it should have.
/// </summary>
internal sealed class StreamBuffer
{
    /// <summary>
    /// A buffer is smaller than it should be if its writer only ever found it full at less than this share.
    /// </summary>
    private const double SurelySmaller = 0.75;

    private readonly List<ChargedWrite> _writes;

    /// <summary>At each index, the bytes of the writes before that index.</summary>
    private readonly List<long> _offsets = [0];

    /// <summary>At each index, the charge of the writes before that index.</summary>
    private readonly List<long> _charges = [0];

    /// <summary>The highest charge that the buffer has surely held.</summary>
    private readonly long _mostChargeHeld;

    /// <summary>
    /// The highest charge that the buffer may have held when a writer found it full, if a writer ever did.
    /// </summary>
    private readonly long? _mostChargeWhenFull;

    /// <param name="writes">The stream's writes, in order of their starts.</param>
    /// <param name="reads">The stream's reads, in any order.</param>
    /// <param name="timesFull">When a writer found the buffer full.</param>
    public StreamBuffer(List<ChargedWrite> writes, List<RecordedCall> reads, IEnumerable<long> timesFull)
    {
        _writes = writes;
        foreach (var write in writes)
        {
            _offsets.Add(_offsets[^1] + write.Call.Amount);
            _charges.Add(_charges[^1] + write.Charge);
        }

        // A call takes effect at some time between its start and its end. So the buffer holds at least the writes that
        // have ended less the reads that have begun, and at most the writes that have begun less the reads that have
        // ended.
        var writeCalls = writes.ConvertAll(write => write.Call);
        var writesEnded = new ByteCount(writeCalls, call => call.End);
        var readsBegun = new ByteCount(reads, call => call.Start);
        _mostChargeHeld = writeCalls.Max(write => ChargeHeld(writesEnded, readsBegun, write.End));

        var writesBegun = new ByteCount(writeCalls, call => call.Start);
        var readsEnded = new ByteCount(reads, call => call.End);
        var chargesWhenFull = timesFull.Select(time => ChargeHeld(writesBegun, readsEnded, time));
        _mostChargeWhenFull = chargesWhenFull.Where(charge => charge > 0).Max(charge => (long?)charge);
    }

    public int CapacityOf(int writeIndex)
    {
        var limit = _writes[writeIndex].Limit;
        if (_mostChargeWhenFull is { } seen && seen < SurelySmaller * limit)
            limit = seen;
        limit = Math.Max(limit, _mostChargeHeld);

        // Where all writes so far fit, more of their kind would fit in proportion.
        var offset = _offsets[writeIndex + 1];
        var charge = _charges[writeIndex + 1];
        var bytes = charge > limit ? offset - OffsetAt(charge - limit) : (double)offset * limit / charge;
        return (int)Math.Clamp(bytes, 1, int.MaxValue);
    }

    // Within one write, the charge grows evenly with the bytes.
    private static long Interpolate(long value, List<long> from, List<long> to)
    {
        var hint = 0;
        var write = from.Seek(value, ref hint);
        if (write == from.Count - 1)
            return to[^1];

        var share = (double)(value - from[write]) / (from[write + 1] - from[write]);
        return to[write] + (long)(share * (to[write + 1] - to[write]));
    }

    private long ChargeAt(long offset) => Interpolate(offset, _offsets, _charges);

    private long OffsetAt(long charge) => Interpolate(charge, _charges, _offsets);

    private long ChargeHeld(ByteCount written, ByteCount read, long time) =>
        ChargeAt(written.Until(time)) - ChargeAt(read.Until(time));

    /// <summary>How many bytes some calls had moved by a time.</summary>
    private sealed class ByteCount
    {
        private readonly List<long> _times = [];
        private readonly List<long> _totals = [0];
        private int _hint;

        public ByteCount(List<RecordedCall> calls, Func<RecordedCall, long> timeOf)
        {
            foreach (var call in calls.InOrderOf(timeOf))
            {
                _times.Add(timeOf(call));
                _totals.Add(_totals[^1] + call.Amount);
            }
        }

        public long Until(long time) => _totals[_times.Seek(time, ref _hint) + 1];
    }
}
