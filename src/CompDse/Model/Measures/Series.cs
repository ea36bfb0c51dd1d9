namespace CompDse;

/// <summary>
/// The many values that a quantity takes in a run, such as the response times of a task's jobs. A statistic of the
/// series is a measure.
/// </summary>
/// <typeparam name="T">The quantity.</typeparam>
public sealed class Series<T>
    where T : struct
{
    /// <summary>A percentage is rounded to these decimals, so that 99.9% is named p99.9.</summary>
    private const int PercentDecimals = 10;

    private readonly Probe _probe;

    internal Series(Probe probe) => _probe = probe;

    /// <summary>The mean.</summary>
    public Measure<T> Mean => new(_probe with { Statistic = new(StatisticKind.Mean) });

    /// <summary>The largest value that any replication showed. It is an observation, and no guarantee.</summary>
    public Measure<T> Max => new(_probe with { Statistic = new(StatisticKind.Max) });

    /// <summary>The value that a share of the series does not exceed, to within 1%.</summary>
    /// <param name="share">A share above 0% and at most 100%, such as <c>99.9.Percent</c>.</param>
    public Measure<T> Percentile(Ratio share)
    {
        var percent = Math.Round(share.Value * 100, PercentDecimals);
        if (percent is not (> 0 and <= 100))
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                $"there is no percentile at {share}. Give more than 0% and at most 100%."
            );
        }

        return new(_probe with { Statistic = new(StatisticKind.Percentile) { Percent = percent } });
    }

    /// <summary>
    /// The number of values above a limit. For a backlog, it is how often the backlog rose above the limit.
    /// </summary>
    public Measure<int> CountAbove(T limit)
    {
        var whole = limit is Duration time ? time.TotalPicoseconds : (long)Math.Floor(Figure.Number(limit));
        return new(_probe with { Statistic = new(StatisticKind.CountAbove) { Limit = whole } });
    }
}
