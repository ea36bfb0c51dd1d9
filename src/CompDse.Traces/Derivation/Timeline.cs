namespace CompDse.Traces;

/// <summary>
/// When one process ran, waited for a core, or was blocked, as running totals. The intervals of its threads may
/// overlap. Totals are rounded, not differences, so the parts of a span always add up to the whole.
/// </summary>
internal sealed class Timeline
{
    private readonly List<long> _times;
    private readonly List<Piece> _pieces;
    private int _hint;

    /// <param name="intervals">In order of their starts.</param>
    /// <param name="hertz">The frequency of the running intervals that give none.</param>
    public Timeline(List<StatusInterval> intervals, long hertz)
    {
        _times = [-Period.Latest];
        _pieces = [default];
        var open = new PriorityQueue<State, long>();
        var state = default(State);
        foreach (var interval in intervals)
        {
            CloseUntil(interval.Start);
            var own = interval.IsRunning
                ? new State(1, 0, interval.WithoutTracer(interval.Hertz > 0 ? interval.Hertz : hertz))
                : new State(0, 1, 0);
            open.Enqueue(own, interval.End);
            Continue(interval.Start, state = state.Plus(own, +1));
        }

        CloseUntil(long.MaxValue);

        void CloseUntil(long time)
        {
            while (open.TryPeek(out _, out var end) && end <= time)
                Continue(end, state = state.Plus(open.Dequeue(), -1));
        }
    }

    public long Running(long from, long to) => to > from ? -At(from).Running + At(to).Running : 0;

    public long Ready(long from, long to) => to > from ? -At(from).Ready + At(to).Ready : 0;

    public long Cycles(long from, long to) => to > from ? -At(from).Cycles + At(to).Cycles : 0;

    public long Blocked(long from, long to) => to > from ? to - from + At(from).Runnable - At(to).Runnable : 0;

    /// <summary>
    /// The last stretch between two times in which the process neither ran nor was ready, if there is one.
    /// </summary>
    public Period? LastBlocked(long from, long to)
    {
        for (var at = _times.Seek(to - 1, ref _hint); at >= 0 && from < to; to = _times[at--])
        {
            if (_pieces[at].State == default)
                return new(Math.Max(_times[at], from), to);
        }

        return null;
    }

    private Piece At(long time) => After(Math.Max(0, _times.Seek(time, ref _hint)), time);

    private Piece After(int index, long time)
    {
        var piece = _pieces[index];
        var elapsed = time - _times[index];
        return piece.State == default
            ? piece
            : piece with
            {
                Running = piece.Running + (elapsed * piece.State.Running),
                Ready = piece.Ready + (elapsed * piece.State.Ready),
                Runnable = piece.Runnable + elapsed,
                Cycles = piece.Cycles + (long)Math.Round(elapsed * (piece.State.Hertz / 1e9)),
            };
    }

    // Back-to-back intervals of one kind become one piece.
    private void Continue(long time, State state)
    {
        if (_times.Count > 1 && _times[^1] == time)
        {
            _times.RemoveAt(_times.Count - 1);
            _pieces.RemoveAt(_pieces.Count - 1);
        }

        if (_pieces[^1].State == state)
            return;
        _pieces.Add(After(_pieces.Count - 1, time) with { State = state });
        _times.Add(time);
    }

    /// <summary>How many threads run and are ready, and the sum of the running ones' frequencies.</summary>
    private readonly record struct State(int Running, int Ready, long Hertz)
    {
        public State Plus(State other, int sign) =>
            new(Running + (sign * other.Running), Ready + (sign * other.Ready), Hertz + (sign * other.Hertz));
    }

    /// <summary>The totals at a time, and the state from then on.</summary>
    private readonly record struct Piece(long Running, long Ready, long Runnable, long Cycles, State State);
}
