namespace CompDse;

/// <summary>The interval in which one further sample of a normal distribution lies with a probability of 90%.</summary>
internal static class PredictionInterval
{
    public const double Level = 0.9;

    /// <summary>The probability that Grubbs's test finds an outlier among samples that have none.</summary>
    private const double FalseOutliers = 0.05;

    private const int FewestForAnOutlier = 3;

    /// <summary>
    /// With more samples than this, an event that happened once is rarer than what the interval leaves out on one side.
    /// </summary>
    private const int MostThatKeepAnOutlier = 19;

    /// <summary>
    /// An outlier would widen both sides by a multiple of its distance. So the interval is that of the other samples,
    /// and only reaches out to the outlier, which may well happen again.
    /// </summary>
    /// <param name="samples">At least two independent samples.</param>
    public static (double Low, double High) Of(List<double> samples)
    {
        if (OutlierOf(samples) is not { } outlier)
            return AtLevel(samples, Level);

        var (low, high) = AtLevel(Without(samples, outlier), Level);
        if (samples.Count > MostThatKeepAnOutlier)
            return (low, high);
        return (Math.Min(low, outlier), Math.Max(high, outlier));
    }

    /// <summary>
    /// Grubbs's test: the farthest sample is an outlier if the others would hardly have predicted it.
    /// </summary>
    private static double? OutlierOf(List<double> samples)
    {
        if (samples.Count < FewestForAnOutlier)
            return null;

        var mean = samples.Average();
        var farthest = samples.MaxBy(sample => Math.Abs(sample - mean));
        var (low, high) = AtLevel(Without(samples, farthest), 1 - (FalseOutliers / samples.Count));
        return farthest < low || farthest > high ? farthest : null;
    }

    private static (double Low, double High) AtLevel(List<double> samples, double level)
    {
        // A further sample adds its own variance to that of the mean, which is one part in the number of samples.
        var (mean, marginOfMean) = Statistics.Estimate(samples, level);
        var margin = marginOfMean * Math.Sqrt(samples.Count + 1);
        return (mean - margin, mean + margin);
    }

    private static List<double> Without(List<double> samples, double sample)
    {
        List<double> others = [.. samples];
        others.Remove(sample);
        return others;
    }
}
