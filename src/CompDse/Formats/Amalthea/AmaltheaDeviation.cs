namespace CompDse;

/// <summary>
/// A value of an Amalthea model that may vary: ticks, a need or a time. Every class of deviation is reduced to a range
/// and a shape, so that it can be scaled and shifted before it becomes a <see cref="Sampler"/>.
/// </summary>
/// <param name="Least">The lower bound.</param>
/// <param name="Most">The upper bound, or null for a normal distribution without one.</param>
internal sealed record AmaltheaDeviation(double Least, double? Most)
{
    /// <summary>The values of a histogram are spread over a list of this length.</summary>
    private const int HistogramValues = 1000;

    /// <summary>
    /// A value above this is within a small factor of what 64 bits hold, which is 106 days in picoseconds.
    /// </summary>
    private const double LargestValue = 1e18;

    /// <summary>The mean, or null if all values of the range are equally likely.</summary>
    public double? Mean { get; init; }

    public double Deviation { get; init; }

    /// <summary>Whether the mean and the deviation are those of a normal distribution before it is cut off.</summary>
    public bool IsNormal { get; init; }

    /// <summary>The bins of a histogram, or none for another distribution.</summary>
    public List<(double Least, double Most, long Occurrences)> Bins { get; init; } = [];

    /// <summary>The sampler of the values less <paramref name="minus"/>, and then times a factor.</summary>
    public Sampler ToSampler(double factor = 1, double minus = 0)
    {
        if ((Most ?? Mean) * Math.Max(factor, 1) > LargestValue)
        {
            throw new CompDseException(
                ErrorCode.AmaltheaFile,
                "a time or a number of ticks is too large to be simulated. Check the values and their units."
            );
        }

        var least = Convert(Least);
        long? upper = Most is { } bound ? Convert(bound) : null;
        if (least == upper)
            return Sampler.Constant(least);
        if (Bins.Count > 0)
            return Sampler.Samples(HistogramQuantiles().Select(Convert));
        if (Mean is not { } centre)
            return Sampler.Uniform(least, upper!.Value);

        var mean = Convert(centre);
        var deviation = (long)Math.Round(Deviation * factor);
        if (IsNormal)
            return Sampler.Normal(mean, Math.Max(deviation, 1), least, upper);
        return WithMean(mean, deviation, least, upper!.Value);

        long Convert(double value) => (long)Math.Round(Math.Max(0, value - minus) * factor);
    }

    private static Sampler WithMean(long mean, long deviation, long least, long most)
    {
        // Only a constant has its mean at an end of its range. The range must stay, since the bounds use it.
        var largestDeviation = Math.Sqrt(((double)mean - least) * ((double)most - mean));
        if (largestDeviation <= 1)
            return Sampler.Samples([least, .. Enumerable.Repeat(mean, HistogramValues - 2), most]);

        // Rounding may have taken the deviation to its limit, at which only the two ends of the range are left.
        const double MostOfTheLimit = 0.999;
        var possibleDeviation = Math.Clamp(deviation, 1, Math.Max(1, (long)(largestDeviation * MostOfTheLimit)));
        return Sampler.Beta(mean, possibleDeviation, least, most);
    }

    private double[] HistogramQuantiles()
    {
        var total = Bins.Sum(bin => (double)bin.Occurrences);
        var values = new double[HistogramValues];
        var index = 0;
        var before = 0.0;
        foreach (var bin in Bins.OrderBy(bin => bin.Least))
        {
            while (index < values.Length && RankOf(index) < before + bin.Occurrences)
            {
                values[index] = double.Lerp(bin.Least, bin.Most, (RankOf(index) - before) / bin.Occurrences);
                index++;
            }

            before += bin.Occurrences;
        }

        values[0] = Least;
        values[^1] = Most!.Value;
        return values;

        double RankOf(int place) => total * (place + 0.5) / HistogramValues;
    }
}
