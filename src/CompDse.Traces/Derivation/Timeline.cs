namespace CompDse.Traces;

/// <summary>When one process ran, waited for a core, or was blocked.</summary>
internal sealed class Timeline
{
    private readonly Accumulation _running, _cycles, _ready;
    private readonly List<Period> _runnable = [];
    private int _runnableHint;

    /// <param name="intervals">In any order.</param>
    /// <param name="hertz">The frequency of the running intervals that give none.</param>
    public Timeline(List<StatusInterval> intervals, long hertz)
    {
        var ordered = intervals.InOrderOf(interval => interval.Start);
        var running = ordered.FindAll(interval => interval.IsRunning);
        _running = new(running, _ => 1);
        _cycles = new(running, interval => (interval.Hertz > 0 ? interval.Hertz : hertz) / 1e9);
        _ready = new(ordered.FindAll(interval => !interval.IsRunning), _ => 1);
        foreach (var interval in ordered)
        {
            if (_runnable.Count > 0 && interval.Start <= _runnable[^1].End)
                _runnable[^1] = _runnable[^1].Including(new(interval.Start, interval.End));
            else
                _runnable.Add(new(interval.Start, interval.End));
        }
    }

    public long Running(long from, long to) => _running.Between(from, to);

    public long Ready(long from, long to) => _ready.Between(from, to);

    public long Cycles(long from, long to) => _cycles.Between(from, to);

    /// <summary>The last stretch between two times in which the process neither ran nor was ready, if there is one.</summary>
    public Period? LastBlocked(long from, long to)
    {
        var before = Accumulation.Seek(_runnable, to - 1, ref _runnableHint, period => period.Start);
        var blocked = before < 0 ? new Period(from, to)
            : _runnable[before].End < to ? new Period(_runnable[before].End, to)
            : new Period(before > 0 ? _runnable[before - 1].End : from, _runnable[before].Start);
        return blocked.End > from ? blocked with { Start = Math.Max(blocked.Start, from) } : null;
    }
}
