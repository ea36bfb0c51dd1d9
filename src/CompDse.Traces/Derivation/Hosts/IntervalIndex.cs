namespace CompDse.Traces;

/// <summary>
/// The starts and ends of some status intervals, sorted so that the interval at a time is quick to find.
/// </summary>
internal sealed class IntervalIndex
{
    private readonly List<long> _starts;
    private readonly List<long> _ends;

    public IntervalIndex(List<StatusInterval> intervals)
    {
        var sorted = intervals.InOrderOf(interval => interval.Start);
        _starts = sorted.ConvertAll(interval => interval.Start);
        _ends = sorted.ConvertAll(interval => interval.End);
    }

    /// <summary>The end of the last interval that starts at or before a time, or null if all start later.</summary>
    public long? EndOfLastStartedBy(long time)
    {
        var hint = 0;
        var index = _starts.Seek(time, ref hint);
        return index >= 0 ? _ends[index] : null;
    }

    /// <summary>Applies a correction of the host's clock.</summary>
    public void Retime(Func<long, long> correct)
    {
        for (var index = 0; index < _starts.Count; index++)
        {
            _starts[index] = correct(_starts[index]);
            _ends[index] = correct(_ends[index]);
        }
    }
}
