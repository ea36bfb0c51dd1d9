namespace CompDse;

/// <summary>
/// The queue and the tokens of a centre or a pool during a run, with their averages over time. A centre's servers count
/// as its tokens. Times are in picoseconds.
/// </summary>
internal sealed class StationState(Station station)
{
    /// <summary>The most tokens that can be taken at once. A delay centre has no limit.</summary>
    private readonly long _tokenLimit = station is Centre { Capacity: 0 } ? long.MaxValue : station.Capacity;

    /// <summary>
    /// The number of tokens in use. It is negative while a pool has more tokens than it started with.
    /// </summary>
    private long _tokensTaken;

    // These are the integrals over time of the tokens in use and of the queue's length, up to _measuredUntil.
    private double _tokensTakenIntegral;
    private double _queueLengthIntegral;
    private long _measuredUntil;

    public Station Station => station;

    /// <summary>The requests of the jobs that wait, in order of arrival.</summary>
    public Queue<Request> Waiting { get; } = [];

    public void Reset()
    {
        Waiting.Clear();
        _tokensTaken = 0;
    }

    /// <summary>Puts a job that needs tokens at the end of the queue.</summary>
    public void Enqueue(int job, long tokens, long now)
    {
        MeasureUntil(now);
        Waiting.Enqueue(new Request(job, tokens));
    }

    /// <summary>
    /// Gives the first waiting job its tokens and takes it off the queue, if there are enough tokens.
    /// </summary>
    public bool TryAdmit(long now, out int job)
    {
        var isAnyWaiting = Waiting.TryPeek(out var first);
        job = first.Job;
        if (!isAnyWaiting || _tokensTaken + first.Tokens > _tokenLimit)
            return false;

        MeasureUntil(now);
        _tokensTaken += first.Tokens;
        Waiting.Dequeue();
        return true;
    }

    public void Release(long tokens, long now)
    {
        MeasureUntil(now);
        _tokensTaken -= tokens;
    }

    /// <summary>Discards what has been measured so far.</summary>
    public void BeginMeasuring(long now)
    {
        _measuredUntil = now;
        _tokensTakenIntegral = 0;
        _queueLengthIntegral = 0;
    }

    /// <summary>Brings the integrals up to date. This must precede every change of the tokens or the queue.</summary>
    public void MeasureUntil(long now)
    {
        var elapsed = (double)(now - _measuredUntil);
        _tokensTakenIntegral += elapsed * Math.Max(0, _tokensTaken);
        _queueLengthIntegral += elapsed * Waiting.Count;
        _measuredUntil = now;
    }

    /// <summary>The mean share of the tokens that were in use.</summary>
    public double Utilisation(double measuredTime) =>
        _tokensTakenIntegral / measuredTime / Math.Max(1, station.Capacity);

    /// <summary>The mean number of jobs that waited, plus the mean number that a centre was serving.</summary>
    public double Population(double measuredTime)
    {
        var servedIntegral = station is Centre ? _tokensTakenIntegral : 0;
        return (_queueLengthIntegral + servedIntegral) / measuredTime;
    }

    /// <summary>A waiting job, and the number of tokens that it needs.</summary>
    internal readonly record struct Request(int Job, long Tokens);
}
