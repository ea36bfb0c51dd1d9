namespace CompDse;

/// <summary>
/// A time that is drawn anew whenever it is needed. A <see cref="Duration"/> converts to a constant distribution.
/// </summary>
public sealed class Distribution
{
    private Distribution(DistributionKind kind, double centre, double spread)
    {
        Kind = kind;
        Centre = centre;
        Spread = spread;
    }

    /// <summary>The mean of the times that are drawn.</summary>
    public Duration Mean => MeanPicoseconds.Picoseconds;

    internal DistributionKind Kind { get; }

    /// <summary>The mean in picoseconds. For a normal distribution, it is the mean before the truncation.</summary>
    internal double Centre { get; }

    /// <summary>A normal distribution's deviation in picoseconds, or a Pareto distribution's shape.</summary>
    internal double Spread { get; }

    /// <summary>The shortest time that a Pareto distribution gives, in picoseconds.</summary>
    internal double ParetoMinimum => Centre * (Spread - 1) / Spread;

    internal double MeanPicoseconds
    {
        get
        {
            var isTruncated = Kind == DistributionKind.Normal && Spread > 0;
            if (!isTruncated)
                return Centre;

            var zeroInDeviations = -Centre / Spread;
            return Centre + (Spread * Statistics.TruncatedNormalMean(zeroInDeviations));
        }
    }

    /// <summary>Converts a time to a <see cref="Constant"/> distribution.</summary>
    public static implicit operator Distribution(Duration time) => Constant(time);

    /// <summary>A distribution that always gives the same time.</summary>
    public static Distribution Constant(Duration time) =>
        new(DistributionKind.Constant, CheckedPicoseconds(time, "a constant time"), spread: 0);

    /// <summary>A distribution without memory. As the time between arrivals, it makes a Poisson process.</summary>
    public static Distribution Exponential(Duration mean) =>
        new(DistributionKind.Exponential, CheckedPicoseconds(mean, "a mean"), spread: 0);

    /// <summary>
    /// A normal distribution that is truncated at zero. A negative time is drawn again, which raises the mean.
    /// </summary>
    public static Distribution Normal(Duration mean, Duration deviation) =>
        new(DistributionKind.Normal, CheckedPicoseconds(mean, "a mean"), CheckedPicoseconds(deviation, "a deviation"));

    /// <summary>A distribution with a long tail. A lower shape makes the tail longer.</summary>
    public static Distribution Pareto(Duration mean, double shape = 4)
    {
        if (shape <= 1 || !double.IsFinite(shape))
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                "a Pareto distribution with that shape has no mean. Give it a shape above 1."
            );
        }

        return new(DistributionKind.Pareto, CheckedPicoseconds(mean, "a mean"), shape);
    }

    /// <summary>The distribution's kind and parameters, as in <c>exponential(5 ms)</c>.</summary>
    public override string ToString() =>
        Kind switch
        {
            DistributionKind.Constant => $"{Mean}",
            DistributionKind.Exponential => $"exponential({Mean})",
            DistributionKind.Normal => $"normal({Centre.Picoseconds}, {Spread.Picoseconds})",
            _ => FormattableString.Invariant($"pareto({Mean}, {Spread})"),
        };

    /// <summary>The same distribution with every time multiplied by a factor.</summary>
    internal Distribution ScaledBy(double factor)
    {
        // A deviation is a time, but a shape is not.
        var spread = Kind == DistributionKind.Normal ? Spread * factor : Spread;
        return new(Kind, Centre * factor, spread);
    }

    /// <summary>Draws a time in picoseconds.</summary>
    internal long Draw(ref RandomStream random)
    {
        // Exponential and Pareto times come from the inverse of their distribution function.
        var picoseconds = Kind switch
        {
            DistributionKind.Constant => Centre,
            DistributionKind.Exponential => -Centre * Math.Log(random.Next()),
            DistributionKind.Normal => DrawTruncatedNormal(ref random),
            _ => ParetoMinimum * Math.Pow(random.Next(), -1 / Spread),
        };
        return Picoseconds.Round(picoseconds);
    }

    private static double CheckedPicoseconds(Duration time, string description) =>
        time.NotNegative(description).TotalPicoseconds;

    private double DrawTruncatedNormal(ref RandomStream random)
    {
        while (true)
        {
            // This is the Box-Muller transform.
            var radius = Math.Sqrt(-2 * Math.Log(random.Next()));
            var cosine = double.CosPi(2 * random.Next());
            var time = Centre + (Spread * radius * cosine);
            if (time >= 0)
                return time;
        }
    }
}
