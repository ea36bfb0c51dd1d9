namespace CompDse;

/// <summary>
/// Traffic with the picoseconds that its messages took. A message whose delay is null still loads the network, but is
/// not scored: it counts neither in a fit nor in an error.
/// </summary>
internal sealed record Measurements(Traffic Traffic, long?[] Delays)
{
    /// <summary>Tukey's rule: an outlier is this many interquartile ranges outside the quartiles.</summary>
    private const double FenceDistance = 1.5;

    /// <summary>The number of messages of a similar size that is enough to give them quartiles of their own.</summary>
    private const int FewestOfSimilarSize = 8;

    /// <summary>The indices of the messages that have a delay.</summary>
    public List<int> Scored { get; } =
    [.. Enumerable.Range(0, Delays.Length).Where(message => Delays[message] is not null)];

    public static Measurements Of(IEnumerable<(Arrival Message, Duration? Delay)> measured)
    {
        var sorted = measured.OrderBy(measurement => measurement.Message.Time).ToList();
        var traffic = Traffic.Of("measured", sorted.Select(measurement => measurement.Message));
        var delays = sorted.Select(measurement => measurement.Delay?.NotNegative("a measured delay").TotalPicoseconds);
        return new Measurements(traffic, [.. delays]);
    }

    /// <summary>
    /// The value at a share of the way through sorted values, interpolated between its two neighbours.
    /// </summary>
    public static double Quantile(List<double> sorted, double share)
    {
        var position = share * (sorted.Count - 1);
        var below = sorted[(int)position];
        var above = sorted[(int)Math.Ceiling(position)];
        return double.Lerp(below, above, position % 1);
    }

    /// <summary>The delay of a scored message.</summary>
    public long DelayOf(int message) => Delays[message]!.Value;

    public long BytesOf(int message) => Traffic.Arrivals[message].Size.TotalBytes;

    /// <summary>The delays of some scored messages, in ascending order.</summary>
    public List<double> SortedDelaysOf(IEnumerable<int> messages) =>
        [.. messages.Select(message => (double)DelayOf(message)).Order()];

    /// <summary>
    /// Splits the delays in order of time. A queue makes each delay depend on the messages before it, so the test set
    /// keeps the messages of the training set, unscored.
    /// </summary>
    public (Measurements Training, Measurements Test) Split(double trainingShare)
    {
        var firstTested = Scored.ElementAtOrDefault((int)(Scored.Count * trainingShare));

        var trainingTraffic = Traffic.Of("training", Traffic.Arrivals.Take(firstTested));
        var training = new Measurements(trainingTraffic, Delays[..firstTested]);

        var unscored = new long?[firstTested];
        var test = new Measurements(Traffic, [.. unscored, .. Delays[firstTested..]]);
        return (training, test);
    }

    /// <summary>Adds back each filtered delay that is within a factor of two of the model's prediction.</summary>
    public Measurements RestoreExplainedDelays(Measurements unfiltered, DelayModel model)
    {
        var predictions = model.Delays(Traffic);
        var delays = Delays.ToArray();
        foreach (var message in unfiltered.Scored)
        {
            var measured = unfiltered.DelayOf(message);
            var predicted = predictions[message];
            if (measured / 2 <= predicted && predicted / 2 <= measured)
                delays[message] ??= measured;
        }

        return new Measurements(Traffic, delays);
    }

    /// <summary>
    /// Drops each delay that is an outlier both among all delays and among those of messages of a similar size. The
    /// second condition keeps the long delays of a few large messages.
    /// </summary>
    public Measurements WithoutOutliers()
    {
        var overallFences = FencesOf(Scored);
        var kept = Delays.ToArray();
        foreach (var similar in Scored.GroupBy(message => long.Log2(BytesOf(message))))
        {
            var similarFences = similar.Count() < FewestOfSimilarSize ? overallFences : FencesOf(similar);
            foreach (var message in similar)
            {
                var delay = DelayOf(message);
                if (!overallFences.Contain(delay) && !similarFences.Contain(delay))
                    kept[message] = null;
            }
        }

        return new Measurements(Traffic, kept);
    }

    private Fences FencesOf(IEnumerable<int> messages)
    {
        var sorted = SortedDelaysOf(messages);
        var lowerQuartile = Quantile(sorted, 0.25);
        var upperQuartile = Quantile(sorted, 0.75);
        var margin = FenceDistance * (upperQuartile - lowerQuartile);
        return new Fences(lowerQuartile - margin, upperQuartile + margin);
    }

    /// <summary>The range outside which a delay is an outlier.</summary>
    private readonly record struct Fences(double Low, double High)
    {
        public bool Contain(long delay) => delay >= Low && delay <= High;
    }
}
