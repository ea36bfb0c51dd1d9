namespace CompDse;

/// <summary>The longest time of a series, and where it was seen. Times are in picoseconds.</summary>
/// <param name="Replication">The number of the first replication that showed it.</param>
/// <param name="Start">The job's release, or the read of the chain's first member.</param>
/// <param name="End">The end of the job, or the output of the chain's last member.</param>
/// <param name="IsCutShort">Whether the run ended first, so that the time would have been longer.</param>
internal sealed record LongestTime(int Replication, long Start, long End, bool IsCutShort)
{
    public Duration Time => new(End - Start);
}

/// <summary>The response times of a task, or the reaction times or data ages of a chain, beside their bound.</summary>
/// <param name="name">The series in words, such as "response time of control".</param>
/// <param name="series">The series.</param>
/// <param name="analysed">What the analysis gave.</param>
internal sealed class BoundedSeries(string name, Series<Duration> series, TimingBound analysed)
{
    private const double TailPercent = 99;

    private readonly Dictionary<long, SeriesBin> _binsByLeast = [];
    private TimingBound _analysed = analysed;
    private Duration? _longestOfOtherRuns;

    public string Name => name;

    public ReplicatedMeasure Mean { get; } = new(series.Mean.Probe);

    public ReplicatedMeasure P99 { get; } = new(series.Percentile(TailPercent.Percent).Probe);

    public ReplicatedMeasure Max { get; } = new(series.Max.Probe);

    /// <summary>The most values that any replication had.</summary>
    public long Count { get; private set; }

    /// <summary>Unlike <see cref="Max"/>, this also comes from a replication in which nothing ended.</summary>
    public LongestTime? Longest { get; private set; }

    /// <summary>The longest time in any run of the model. <see cref="Longest"/> is that of the typical run.</summary>
    public Duration? LongestOfAllRuns => new[] { Longest?.Time, _longestOfOtherRuns }.Max();

    /// <summary>The values of all replications together, in ascending order.</summary>
    public IEnumerable<SeriesBin> Bins => _binsByLeast.Values.OrderBy(bin => bin.Least);

    /// <summary>Whether a run has shown the analysis to be wrong.</summary>
    public bool ExceedsBound => Longest?.Time > _analysed.Time;

    /// <summary>The bound, unless a run has exceeded it.</summary>
    public TimingBound Bound =>
        ExceedsBound
            ? TimingBound.None($"a run showed {Longest!.Time}, which is above the computed bound of {_analysed.Time}")
            : _analysed;

    public void Add(SeriesRecorder recorded, int replication)
    {
        var isEmpty = recorded.Weight == 0;
        Count = Math.Max(Count, recorded.Weight);
        Mean.Add(isEmpty ? NoValue.None : new Duration(recorded.WholeMean));
        P99.Add(isEmpty ? NoValue.None : new Duration(recorded.Percentile(TailPercent)));
        Max.Add(isEmpty ? NoValue.None : new Duration(recorded.Max));
        AddBins(recorded);

        if (recorded.Max > (Longest?.Time.TotalPicoseconds ?? -1))
        {
            Longest = new(
                replication,
                Start: recorded.MaxAt - recorded.Max,
                End: recorded.MaxAt,
                recorded.IsMaxCutShort
            );
        }
    }

    /// <summary>
    /// Takes over the longest time and the bound of the same series in another run, where they are worse.
    /// </summary>
    public void AddWorstOf(BoundedSeries other)
    {
        _longestOfOtherRuns = new[] { _longestOfOtherRuns, other.Longest?.Time }.Max();
        if (_analysed.Time is not null && (other.Bound.Time is null || other.Bound.Time > _analysed.Time))
            _analysed = other.Bound;
    }

    private void AddBins(SeriesRecorder recorded)
    {
        foreach (var bin in recorded.Bins())
        {
            var known = _binsByLeast.GetValueOrDefault(bin.Least);
            _binsByLeast[bin.Least] = new(bin.Least, Math.Max(bin.Most, known.Most), bin.Weight + known.Weight);
        }
    }
}
