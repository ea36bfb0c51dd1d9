namespace CompDse;

internal enum DistributionKind
{
    Constant,
    Exponential,
    Normal,
    Pareto,
}

/// <summary>
/// A time that is drawn anew whenever it is needed. A <see cref="Duration"/> converts to a constant one.
/// </summary>
public sealed class Distribution
{
    private Distribution(DistributionKind kind, double centre, double spread)
    {
        Kind = kind;
        Centre = centre;
        Spread = spread;
    }

    /// <summary>The mean of what is drawn.</summary>
    public Duration Mean => MeanPicoseconds.Picoseconds;

    internal DistributionKind Kind { get; }

    /// <summary>In picoseconds: the mean, or for a normal distribution that before it is truncated.</summary>
    internal double Centre { get; }

    /// <summary>A normal distribution's deviation in picoseconds, or a Pareto distribution's shape.</summary>
    internal double Spread { get; }

    /// <summary>The least that a Pareto distribution gives.</summary>
    internal double Least => Centre * (Spread - 1) / Spread;

    internal double MeanPicoseconds =>
        Kind == DistributionKind.Normal && Spread > 0
            ? Centre + (Spread * Statistics.MeanAbove(-Centre / Spread))
            : Centre;

    /// <summary>The same as <see cref="Constant"/>.</summary>
    public static implicit operator Distribution(Duration time) => Constant(time);

    /// <summary>Always the same time.</summary>
    public static Distribution Constant(Duration time) =>
        new(DistributionKind.Constant, Checked(time, "a constant time"), 0);

    /// <summary>Without memory. As the time between arrivals, it makes a Poisson process.</summary>
    public static Distribution Exponential(Duration mean) =>
        new(DistributionKind.Exponential, Checked(mean, "a mean"), 0);

    /// <summary>Truncated at zero: what is less is drawn again, which raises the mean.</summary>
    public static Distribution Normal(Duration mean, Duration deviation) =>
        new(DistributionKind.Normal, Checked(mean, "a mean"), Checked(deviation, "a deviation"));

    /// <summary>With a long tail, which is the longer the lower the shape is.</summary>
    public static Distribution Pareto(Duration mean, double shape = 4) =>
        shape > 1 && double.IsFinite(shape)
            ? new(DistributionKind.Pareto, Checked(mean, "a mean"), shape)
            : throw new CompDseException(
                ErrorCode.InvalidValue,
                "a Pareto distribution with that shape has no mean. Give it a shape above 1."
            );

    /// <summary>Its kind and parameters, as in <c>exponential(5 ms)</c>.</summary>
    public override string ToString() =>
        Kind switch
        {
            DistributionKind.Constant => $"{Mean}",
            DistributionKind.Exponential => $"exponential({Mean})",
            DistributionKind.Normal => $"normal({Centre.Picoseconds}, {Spread.Picoseconds})",
            _ => FormattableString.Invariant($"pareto({Mean}, {Spread})"),
        };

    internal Distribution Times(double factor) =>
        new(Kind, Centre * factor, Kind == DistributionKind.Normal ? Spread * factor : Spread);

    internal long Draw(ref RandomStream chance) =>
        Picoseconds.Round(
            Kind switch
            {
                DistributionKind.Constant => Centre,
                DistributionKind.Exponential => -Centre * Math.Log(chance.Next()),
                DistributionKind.Normal => DrawNormal(ref chance),
                _ => Least * Math.Pow(chance.Next(), -1 / Spread),
            }
        );

    private static double Checked(Duration time, string what) => time.NotNegative(what).TotalPicoseconds;

    private double DrawNormal(ref RandomStream chance)
    {
        while (true)
        {
            if (
                Centre + (Spread * Math.Sqrt(-2 * Math.Log(chance.Next())) * double.CosPi(2 * chance.Next()))
                is >= 0
                    and var time
            )
            {
                return time;
            }
        }
    }
}
