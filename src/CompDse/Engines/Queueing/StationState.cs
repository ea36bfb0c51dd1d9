namespace CompDse;

/// <summary>A centre or a pool during a run. A centre's servers count as its tokens.</summary>
internal sealed class StationState(Station station)
{
    private readonly long _limit = station is Centre { Capacity: 0 } ? long.MaxValue : station.Capacity;

    /// <summary>Below zero if a pool has got more than it started with.</summary>
    private long _taken;
    private long _changed;
    private double _takenArea,
        _waitingArea;

    public Station Station => station;

    public Queue<(int Job, long Tokens)> Waiting { get; } = [];

    public void Reset()
    {
        Waiting.Clear();
        _taken = 0;
    }

    public void BeginMeasuring(long now)
    {
        _changed = now;
        _takenArea = 0;
        _waitingArea = 0;
    }

    public void Join(int job, long tokens, long now)
    {
        Take(0, now);
        Waiting.Enqueue((job, tokens));
    }

    /// <summary>Lets the first job have its tokens, if there are enough.</summary>
    public bool TryAdmit(long now, out int job)
    {
        var isAdmitted = Waiting.TryPeek(out var first) && _taken + first.Tokens <= _limit;
        if (isAdmitted)
        {
            Take(first.Tokens, now);
            Waiting.Dequeue();
        }

        job = first.Job;
        return isAdmitted;
    }

    public void Take(long tokens, long now)
    {
        var time = (double)(now - _changed);
        _takenArea = _takenArea + (time * Math.Max(0, _taken));
        _waitingArea = _waitingArea + (time * Waiting.Count);
        _changed = now;
        _taken = _taken + tokens;
    }

    /// <summary>Its utilisation and its population.</summary>
    public double[] Figures(long now, double span)
    {
        Take(0, now);
        return
        [
            _takenArea / span / Math.Max(1, station.Capacity),
            (_waitingArea + (station is Centre ? _takenArea : 0)) / span,
        ];
    }
}
