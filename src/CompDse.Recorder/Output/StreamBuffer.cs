using CompDse.Traces;

namespace CompDse.Recorder;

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

    /// <summary>The bytes and the charge of the first so many writes.</summary>
    private readonly List<long> _offsets = [0],
        _charges = [0];

    private readonly long _mostSeen;
    private readonly long? _fullAt;

    /// <param name="writes">In order of their starts.</param>
    /// <param name="reads">In any order.</param>
    /// <param name="timesFull">When a writer found the buffer full.</param>
    public StreamBuffer(List<ChargedWrite> writes, List<RecordedCall> reads, IEnumerable<long> timesFull)
    {
        _writes = writes;
        foreach (var write in writes)
        {
            _offsets.Add(_offsets[^1] + write.Call.Amount);
            _charges.Add(_charges[^1] + write.Charge);
        }

        // A call takes effect at some time between its start and its end. So the first figure errs on the low side, the
        // second on the high.
        var calls = writes.ConvertAll(write => write.Call);
        var written = new ByteCount(calls, call => call.End);
        var taking = new ByteCount(reads, call => call.Start);
        var writing = new ByteCount(calls, call => call.Start);
        var taken = new ByteCount(reads, call => call.End);
        _mostSeen = calls.Max(write => ChargeAt(written.Until(write.End)) - ChargeAt(taking.Until(write.End)));
        _fullAt = timesFull
            .Select(time => ChargeAt(writing.Until(time)) - ChargeAt(taken.Until(time)))
            .Where(charge => charge > 0)
            .Max(charge => (long?)charge);
    }

    public int CapacityOf(int write)
    {
        var limit = _writes[write].Limit;
        if (_fullAt is { } seen && seen < SurelySmaller * limit)
            limit = seen;
        limit = Math.Max(limit, _mostSeen);

        // Where all writes so far fit, more of their kind would fit in proportion.
        var offset = _offsets[write + 1];
        var charge = _charges[write + 1];
        var bytes =
            charge > limit ? offset - Convert(charge - limit, _charges, _offsets) : (double)offset * limit / charge;
        return (int)Math.Clamp(bytes, 1, int.MaxValue);
    }

    // Within one write, the charge grows evenly with the bytes.
    private static long Convert(long value, List<long> from, List<long> to)
    {
        var hint = 0;
        var write = from.Seek(value, ref hint);
        if (write == from.Count - 1)
            return to[^1];

        var share = (double)(value - from[write]) / (from[write + 1] - from[write]);
        return to[write] + (long)(share * (to[write + 1] - to[write]));
    }

    private long ChargeAt(long offset) => Convert(offset, _offsets, _charges);

    /// <summary>How many bytes some calls had moved by a time.</summary>
    private sealed class ByteCount
    {
        private readonly List<long> _times = [],
            _totals = [0];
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
