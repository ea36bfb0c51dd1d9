namespace CompDse.Traces;

/// <summary>
/// A quantity that grows at a rate during intervals, which may overlap, as those of a process's threads do. Totals are
/// rounded, not differences, so the parts of a span always add up to the whole.
/// </summary>
internal sealed class Accumulation
{
    private readonly List<(long Time, long Total, double Rate)> _pieces = [];
    private int _hint;

    /// <param name="intervals">In order of their starts.</param>
    /// <param name="rate">The growth in each nanosecond of an interval.</param>
    public Accumulation(List<StatusInterval> intervals, Func<StatusInterval, double> rate)
    {
        var open = new PriorityQueue<double, long>();
        foreach (var interval in intervals)
        {
            CloseUntil(interval.Start);
            open.Enqueue(rate(interval), interval.End);
            Continue(interval.Start, (_pieces.Count > 0 ? _pieces[^1].Rate : 0) + rate(interval));
        }

        CloseUntil(long.MaxValue);

        void CloseUntil(long time)
        {
            while (open.TryPeek(out var closing, out var end) && end <= time)
            {
                open.Dequeue();
                Continue(end, open.Count == 0 ? 0 : _pieces[^1].Rate - closing);
            }
        }
    }

    /// <summary>
    /// The last item at or before <paramref name="time"/>, or -1. The search widens from the previous answer, so a pass in
    /// order of time is linear.
    /// </summary>
    public static int Seek<T>(List<T> items, long time, ref int hint, Func<T, long> timeOf)
    {
        var (low, high) = (hint, hint + 1);
        for (var step = 1; low >= 0 && (low >= items.Count || timeOf(items[low]) > time); step *= 2)
            (low, high) = (Math.Max(low - step, -1), low);
        for (var step = 1; high < items.Count && timeOf(items[high]) <= time; step *= 2)
            (low, high) = (high, Math.Min(high + step, items.Count));
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = timeOf(items[middle]) <= time ? (middle, high) : (low, middle);
        }

        return hint = low;
    }

    public long Between(long from, long to) => to > from ? -TotalAt(from) + TotalAt(to) : 0;

    private long TotalAt(long time) => Seek(_pieces, time, ref _hint, piece => piece.Time) is >= 0 and var at
        ? _pieces[at].Total + (long)Math.Round((time - _pieces[at].Time) * _pieces[at].Rate)
        : 0;

    // Back-to-back intervals at one rate become one piece.
    private void Continue(long time, double rate)
    {
        if (_pieces.Count > 0 && _pieces[^1].Time == time)
            _pieces.RemoveAt(_pieces.Count - 1);
        if (_pieces.Count == 0 || _pieces[^1].Rate != rate)
            _pieces.Add((time, TotalAt(time), rate));
    }
}
