namespace CompDse.Traces.Following;

/// <summary>A wait that ended on a point of a grid, which is counted in periods from the first such wait.</summary>
internal readonly record struct GridWait(long Number, Wait Wait)
{
    public long Woken => Wait.Wake!.Time;
}

/// <summary>
/// Waits of one thread that end at about equal distances. They may be those of a periodic timer, or sleeps of one
/// length with the same work between them. All times are nanoseconds.
/// </summary>
internal sealed class WakeUpSeries
{
    /// <summary>Fewer waits than this lie on a grid by chance.</summary>
    public const int FewestWaits = 5;

    private const int FewestToShowDrift = 80;
    private const int MostInterleaved = 3;

    /// <summary>The spread of some values leaves out one in this many at each end.</summary>
    private const int ValuesPerOutlier = 10;

    /// <summary>Even the wake-ups of an idle machine vary by this much.</summary>
    private const double LeastJitter = 20_000;

    /// <summary>A period that the series gives less exactly than this share cannot be called round.</summary>
    private const double MostErrorOfARoundPeriod = 0.005;

    /// <summary>One explanation of the wake-ups is clearly better if its spread is smaller by this factor.</summary>
    private const double Clearly = 2;

    /// <summary>A sleep usually ends within this time after its length, and a thousandth of that length.</summary>
    private const double LongestLateness = 300_000;

    private readonly double _fittedPeriod;

    /// <summary>How far the wake-ups stray from a grid.</summary>
    private readonly double _gridSpread;

    private readonly long? _roundPeriod;

    public WakeUpSeries(List<GridWait> waits)
    {
        Waits = waits;
        _fittedPeriod = FitPeriod(waits);
        _gridSpread = SpreadOf(waits.Select(wait => PhaseOf(wait, _fittedPeriod)));
        _roundPeriod = FindRoundPeriod();
        Period = _roundPeriod ?? (long)Math.Round(_fittedPeriod);
        FirstExpiry = waits[0].Woken + (long)Median.Of(waits.Select(wait => PhaseOf(wait, Period)));
    }

    public List<GridWait> Waits { get; }

    public long Period { get; }

    /// <summary>When the first wait would have ended without any jitter.</summary>
    public long FirstExpiry { get; }

    /// <summary>
    /// Whether a clock ends these waits at absolute times, so that more work would shorten them. The signs are waits
    /// that make up for varying work, and a round period, which a sleep plus some work has only by chance.
    /// </summary>
    /// <param name="hasOtherWaits">Whether the thread usually waits for something else between two of them.</param>
    public bool IsPeriodic(bool hasOtherWaits)
    {
        var lengths = Waits.ConvertAll(wait => (double)(wait.Woken - wait.Wait.From));
        var lengthSpread = SpreadOf(lengths);

        // A program that sleeps for the rest of each period drifts off any grid, but its gaps are still equal.
        var gaps = Waits.Zip(Waits.Skip(1), GapBetween);
        var makesUpForWork = Clearly * Math.Min(_gridSpread, SpreadOf(gaps)) + LeastJitter < lengthSpread;
        if (makesUpForWork)
            return true;

        // No sleep is shorter than its length, whereas a poll with a rounded timeout is now and then.
        var usualLength = Median.Of(lengths);
        var hasOneLength = Clearly * lengthSpread + LeastJitter < _gridSpread;
        if (hasOneLength && usualLength - lengths.Min() < LongestLateness)
            return false;

        // The delays of relative sleeps add up, so a long series of them strays further from a grid than its gaps vary.
        var neverDrifts = Waits.Count >= FewestToShowDrift && _gridSpread <= SpreadOf(gaps);
        if (!hasOtherWaits)
            return _roundPeriod is not null || neverDrifts;
        if (_roundPeriod is null)
            return false;

        // A sleep within a periodic job, or a timeout after a periodic message, only borrows its round period.
        var mayBeOfOneLength = IsRoundLength(usualLength);
        return _gridSpread < (mayBeOfOneLength ? lengthSpread / Math.Sqrt(Clearly) : Clearly * lengthSpread);
    }

    /// <summary>
    /// Two or three series of a longer period can pass for one with much jitter, if their phases are about evenly
    /// spaced.
    /// </summary>
    /// <returns>The first of those series, or else this series.</returns>
    public WakeUpSeries Disentangled()
    {
        // The rounding of a poll's timeouts makes such patterns too.
        if (Waits.TrueForAll(wait => wait.Wait.In is { Call.TimeoutMillisecondsArgument: not null }))
            return this;

        for (var ways = 2; ways <= MostInterleaved && Waits.Count >= ways * FewestWaits; ways++)
        {
            var parts = Waits.GroupBy(wait => wait.Number % ways).ToList();
            var spreads = parts.Select(part => SpreadOf(part.Select(wait => PhaseOf(wait, _fittedPeriod))));
            if (parts[0].Count() >= FewestWaits && Clearly * Clearly * (spreads.Max() + LeastJitter) < _gridSpread)
                return new([.. parts[0].Select(wait => wait with { Number = wait.Number / ways })]);
        }

        return this;
    }

    private static double GapBetween(GridWait earlier, GridWait later) =>
        (double)(later.Woken - earlier.Woken) / (later.Number - earlier.Number);

    /// <summary>The median slope between waits that are half the series apart, which no late wake-up moves.</summary>
    private static double FitPeriod(List<GridWait> waits) =>
        Median.Of(waits.Zip(waits.Skip(waits.Count / 2), GapBetween));

    private static double SpreadOf(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        var outliers = (sorted.Count + (ValuesPerOutlier / 2)) / ValuesPerOutlier;
        return sorted[^(outliers + 1)] - sorted[outliers];
    }

    /// <summary>Rounds to two significant digits.</summary>
    private static double Rounded(double value)
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10(value)) - 1);
        return Math.Round(value / step) * step;
    }

    private static bool IsRoundLength(double length)
    {
        var lateness = length - Rounded(Math.Max(1, length - (LongestLateness / 2)));
        return lateness >= 0 && lateness <= LongestLateness + (length / 1000);
    }

    private double PhaseOf(GridWait wait, double period) => wait.Woken - Waits[0].Woken - (wait.Number * period);

    /// <summary>A period is round if it, or its frequency, has two significant digits within the fit's error.</summary>
    private long? FindRoundPeriod()
    {
        var error = (2 * _gridSpread + LeastJitter) / Waits[^1].Number;
        if (error > MostErrorOfARoundPeriod * _fittedPeriod)
            return null;

        double[] candidates = [Rounded(_fittedPeriod), 1 / Rounded(1 / _fittedPeriod)];
        var index = Array.FindIndex(candidates, period => Math.Abs(period - _fittedPeriod) <= error);
        return index < 0 ? null : (long)Math.Round(candidates[index]);
    }
}
