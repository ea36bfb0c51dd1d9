namespace CompDse;

/// <summary>The ways to turn a <see cref="Series{T}"/> into one value.</summary>
internal enum StatisticKind
{
    /// <summary>The measure is not of a series.</summary>
    None,

    Mean,
    Max,
    Percentile,
    CountAbove,
}

/// <summary>The statistic that a measure takes of a series.</summary>
internal readonly record struct Statistic(StatisticKind Kind)
{
    /// <summary>The percentage of a percentile.</summary>
    public double Percent { get; init; }

    /// <summary>The limit of a count, in the series' unit: picoseconds, messages or bytes.</summary>
    public long Limit { get; init; }

    /// <summary>Names this statistic of a series, as in "max response time of control".</summary>
    public string Of(string series, bool isTime) =>
        Kind switch
        {
            StatisticKind.Mean => $"mean {series}",
            StatisticKind.Max => $"max {series}",
            StatisticKind.Percentile => FormattableString.Invariant($"p{Percent} {series}"),
            _ when isTime => $"count of {series} above {new Duration(Limit)}",
            _ => FormattableString.Invariant($"count of {series} above {Limit}"),
        };
}
