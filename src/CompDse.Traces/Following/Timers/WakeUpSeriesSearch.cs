namespace CompDse.Traces.Following;

/// <summary>
/// Finds the series among a thread's waits that no thread ended. A thread may have several timers, so each series that
/// is found is taken out before the search goes on. All times are nanoseconds.
/// </summary>
internal sealed class WakeUpSeriesSearch(RecordedThread thread, List<Wait> waits)
{
    private const int FewestWaits = WakeUpSeries.FewestWaits;
    private const int MostSeries = 8;

    /// <summary>A timer's next wake-up is looked for among this many, as other timers may come between.</summary>
    private const int FarthestNeighbour = 12;

    private const int MostWaitsSampled = 2000;
    private const int MostPeriodsTried = 8;
    private const int MostStartsTried = 16;

    /// <summary>A series ends when the thread has slept through this many expiries in a row.</summary>
    private const int MostMissingInARow = 8;

    /// <summary>It also ends after this many periods in which the thread was busy.</summary>
    private const int MostBusyInARow = 200;

    /// <summary>A series must have a wake-up in this share of its periods. In the others the thread was busy.</summary>
    private const double LeastShareOfPeriods = 0.3;

    /// <summary>The thread may sleep through this share of the expiries, as when it waits long for a reply.</summary>
    private const double MostSleptThrough = 0.15;

    /// <summary>
    /// In the choice between series, a period in which the thread was busy costs this share of a wake-up.
    /// </summary>
    private const double CostOfABusyPeriod = 0.25;

    /// <summary>
    /// The timeout of a poll is in whole milliseconds, so its wake-ups stray by a little more than one.
    /// </summary>
    private const long JitterOfAPoll = 1_200_000;

    /// <summary>The expected time of a wake-up follows the real ones by this share of each deviation.</summary>
    private const double TrackingGain = 0.25;

    private readonly List<Wait> _left = [.. waits];

    public IEnumerable<WakeUpSeries> FindAll()
    {
        for (var found = 0; found < MostSeries; found++)
        {
            if (FindNext() is not { } waits)
                yield break;

            var series = new WakeUpSeries(waits).Disentangled();
            var taken = series.Waits.Select(wait => wait.Wait).ToHashSet(ReferenceEqualityComparer.Instance);
            _left.RemoveAll(taken.Contains);
            yield return series;
        }
    }

    /// <summary>How far a wake-up may be from its point of the grid.</summary>
    private static double ToleranceOf(double period) => Math.Min(period / 4, Math.Max(JitterOfAPoll, period / 50));

    /// <summary>The distances that are common between the times, shortest first.</summary>
    private static IEnumerable<long> LikelyPeriods(List<long> times)
    {
        var distances = new List<long>();
        var stride = 1 + (times.Count / MostWaitsSampled);
        for (var first = 0; first < times.Count; first += stride)
        {
            var neighbours = times.Skip(first + 1).Take(FarthestNeighbour);
            distances.AddRange(neighbours.Select(time => time - times[first]).Where(distance => distance > 0));
        }

        distances.Sort();
        var clusters = new List<(long Distance, int Count)>();
        var start = 0;
        while (start < distances.Count)
        {
            var cluster = DensestClusterAt(distances, start);
            var members = distances[cluster.Start..cluster.End];
            clusters.Add(((long)members.Average(), members.Count));
            start = cluster.End;
        }

        var mostCommon = clusters.Select(cluster => cluster.Count).DefaultIfEmpty().Max();
        return clusters.Where(cluster => 3 * cluster.Count >= mostCommon).Select(cluster => cluster.Distance);
    }

    /// <summary>Of the clusters that begin within the tolerance of one distance, this finds the fullest.</summary>
    private static (int Start, int End) DensestClusterAt(List<long> distances, int first)
    {
        var width = ToleranceOf(distances[first]);
        var best = (Start: first, End: first);
        var end = first;
        for (var start = first; start < distances.Count && distances[start] <= distances[first] + width; start++)
        {
            while (end < distances.Count && distances[end] <= distances[start] + width)
                end++;
            if (end - start > best.End - best.Start)
                best = (start, end);
        }

        return best;
    }

    /// <summary>The index of the time that is nearest to an expected time, if it is within the tolerance.</summary>
    private static int? Nearest(List<long> times, double expected, double tolerance, ref int hint)
    {
        var index = Math.Max(0, times.Seek((long)expected, ref hint));
        if (index + 1 < times.Count && times[index + 1] - expected < Math.Abs(times[index] - expected))
            index++;
        return Math.Abs(times[index] - expected) <= tolerance ? index : null;
    }

    private List<GridWait>? FindNext()
    {
        if (_left.Count < FewestWaits)
            return null;

        var times = _left.ConvertAll(wait => wait.Wake!.Time);
        var candidates = LikelyPeriods(times)
            .Take(MostPeriodsTried)
            .Select(period => LongestSeries(times, period))
            .Where(series => series.Count >= FewestWaits && series.Count >= LeastShareOfPeriods * series[^1].Number)
            .Where(series => SleptThrough(series) <= MostSleptThrough * series[^1].Number);

        // Among many waits, a few lie on some grid by chance, so a period without a wait counts against a series.
        return candidates.MaxBy(series => series.Count - (CostOfABusyPeriod * (series[^1].Number - series.Count)));
    }

    /// <summary>
    /// The number of periods without a wake-up at whose expiry the thread was blocked, and stayed so.
    /// </summary>
    private int SleptThrough(List<GridWait> series)
    {
        var count = 0;
        foreach (var (earlier, later) in series.Zip(series.Skip(1)))
        {
            var periods = later.Number - earlier.Number;
            var period = (later.Woken - earlier.Woken) / periods;
            for (var missing = 1; missing < periods; missing++)
            {
                if (SleepsThrough(earlier.Woken + (missing * period), ToleranceOf(period)))
                    count++;
            }
        }

        return count;
    }

    private bool SleepsThrough(long expiry, double tolerance) =>
        thread.WaitAt(expiry) is { Wake: { } wake } && wake.Time > expiry + tolerance;

    private List<GridWait> LongestSeries(List<long> times, long period)
    {
        var hint = 0;
        var longest = new List<GridWait>();
        var startsLeft = MostStartsTried;
        for (var first = 0; first < times.Count - longest.Count && startsLeft > 0; first++)
        {
            if (Nearest(times, times[first] + period, ToleranceOf(period), ref hint) is null)
                continue;

            startsLeft--;
            var series = Follow(times, first, period);
            if (series.Count > longest.Count)
                longest = series;
        }

        return longest;
    }

    private List<GridWait> Follow(List<long> times, int first, double period)
    {
        List<GridWait> series = [new(Number: 0, _left[first])];
        var tolerance = ToleranceOf(period);
        var hint = first;
        double expected = times[first];
        var missing = 0;
        for (var number = 1L; missing < MostMissingInARow && number - series[^1].Number < MostBusyInARow; number++)
        {
            expected += period;
            if (Nearest(times, expected, tolerance, ref hint) is not { } index)
            {
                missing += SleepsThrough((long)expected, tolerance) ? 1 : 0;
                continue;
            }

            missing = 0;
            series.Add(new(number, _left[index]));
            expected += TrackingGain * (times[index] - expected);
            if (number >= FewestWaits)
                period = (expected - times[first]) / number;
        }

        return series;
    }
}
