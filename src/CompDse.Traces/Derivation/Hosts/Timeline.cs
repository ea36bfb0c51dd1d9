namespace CompDse.Traces;

/// <summary>
/// Tells how long one process ran, waited for a core, or was blocked between any two times. The intervals of its
/// threads may overlap. Time is cut into pieces in which the state is constant, and each piece holds the totals up to
/// its start. Totals are rounded, not differences, so the parts of a span always add up to the whole.
/// </summary>
internal sealed class Timeline
{
    /// <summary>The start of each piece. The first piece begins before any trace, with the process blocked.</summary>
    private readonly List<long> _starts = [-Period.Latest];

    private readonly List<Piece> _pieces = [default];
    private int _searchHint;

    /// <param name="intervals">The process's intervals, in order of their starts.</param>
    /// <param name="assumedHertz">The frequency of the running intervals that give none.</param>
    public Timeline(List<StatusInterval> intervals, long assumedHertz)
    {
        var openByEnd = new PriorityQueue<State, long>();
        var state = default(State);
        foreach (var interval in intervals)
        {
            CloseIntervalsUntil(interval.Start);

            var contribution = State.Of(interval, assumedHertz);
            openByEnd.Enqueue(contribution, interval.End);
            state += contribution;
            ChangeState(interval.Start, state);
        }

        CloseIntervalsUntil(long.MaxValue);

        void CloseIntervalsUntil(long time)
        {
            while (openByEnd.TryPeek(out _, out var end) && end <= time)
            {
                state -= openByEnd.Dequeue();
                ChangeState(end, state);
            }
        }
    }

    // The four measures look up the earlier time first, so that the search moves forward through the pieces.

    /// <summary>The nanoseconds on a core between two times, summed over the threads.</summary>
    public long Running(long from, long to) => to > from ? -TotalsAt(from).Running + TotalsAt(to).Running : 0;

    /// <summary>The nanoseconds in the run queue between two times, summed over the threads.</summary>
    public long Ready(long from, long to) => to > from ? -TotalsAt(from).Ready + TotalsAt(to).Ready : 0;

    /// <summary>The cycles between two times, without those of the tracer.</summary>
    public long Cycles(long from, long to) => to > from ? -TotalsAt(from).Cycles + TotalsAt(to).Cycles : 0;

    /// <summary>The nanoseconds between two times in which no thread ran or was ready.</summary>
    public long Blocked(long from, long to)
    {
        if (to <= from)
            return 0;

        var runnable = -TotalsAt(from).Runnable + TotalsAt(to).Runnable;
        return to - from - runnable;
    }

    /// <summary>
    /// The last stretch between two times in which the process neither ran nor was ready, if there is one.
    /// </summary>
    public Period? LastBlocked(long from, long to)
    {
        var index = _starts.Seek(to - 1, ref _searchHint);
        var end = to;
        while (index >= 0 && from < end)
        {
            if (_pieces[index].State.IsBlocked)
                return new(Math.Max(_starts[index], from), end);

            end = _starts[index];
            index--;
        }

        return null;
    }

    private Piece TotalsAt(long time)
    {
        var index = Math.Max(0, _starts.Seek(time, ref _searchHint));
        return TotalsWithin(index, time);
    }

    /// <summary>The totals at a time that lies within the piece of an index.</summary>
    private Piece TotalsWithin(int index, long time)
    {
        var piece = _pieces[index];
        if (piece.State.IsBlocked)
            return piece;

        var elapsed = time - _starts[index];
        return piece with
        {
            Running = piece.Running + (elapsed * piece.State.RunningThreads),
            Ready = piece.Ready + (elapsed * piece.State.ReadyThreads),
            Runnable = piece.Runnable + elapsed,
            Cycles = piece.Cycles + (long)Math.Round(elapsed * (piece.State.Hertz / 1e9)),
        };
    }

    // A piece of no length is removed, so that back-to-back intervals of one kind become one piece.
    private void ChangeState(long time, State state)
    {
        if (_starts.Count > 1 && _starts[^1] == time)
        {
            _starts.RemoveAt(_starts.Count - 1);
            _pieces.RemoveAt(_pieces.Count - 1);
        }

        if (_pieces[^1].State == state)
            return;

        _pieces.Add(TotalsWithin(_pieces.Count - 1, time) with { State = state });
        _starts.Add(time);
    }

    /// <summary>How many threads run and are ready, and the sum of the running threads' frequencies.</summary>
    private readonly record struct State(int RunningThreads, int ReadyThreads, long Hertz)
    {
        public bool IsBlocked => this == default;

        public static State Of(StatusInterval interval, long assumedHertz)
        {
            if (!interval.IsRunning)
                return new(RunningThreads: 0, ReadyThreads: 1, Hertz: 0);

            var hertz = interval.Hertz > 0 ? interval.Hertz : assumedHertz;
            return new(RunningThreads: 1, ReadyThreads: 0, interval.WithoutTracer(hertz));
        }

        public static State operator +(State left, State right) =>
            new(
                left.RunningThreads + right.RunningThreads,
                left.ReadyThreads + right.ReadyThreads,
                left.Hertz + right.Hertz
            );

        public static State operator -(State left, State right) =>
            new(
                left.RunningThreads - right.RunningThreads,
                left.ReadyThreads - right.ReadyThreads,
                left.Hertz - right.Hertz
            );
    }

    /// <summary>
    /// The totals up to a time, and the state from then on. <c>Runnable</c> is the time in which any thread ran or was
    /// ready.
    /// </summary>
    private readonly record struct Piece(long Running, long Ready, long Runnable, long Cycles, State State);
}
