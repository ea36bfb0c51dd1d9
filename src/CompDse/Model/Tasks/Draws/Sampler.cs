using System.Collections.Immutable;
using System.Globalization;

namespace CompDse;

/// <summary>
/// The ways in which a <see cref="Sampler"/> gives its values, each with the meaning of its arguments.
/// </summary>
internal enum SamplerKind
{
    /// <summary>The one value.</summary>
    Constant,

    /// <summary>The least and the largest value.</summary>
    Uniform,

    /// <summary>
    /// The mean and the deviation before truncation, the least value, and the largest if there is one.
    /// </summary>
    Normal,

    /// <summary>The mean.</summary>
    Exponential,

    /// <summary>The mean, and the shape in millionths.</summary>
    Pareto,

    /// <summary>The mean, the deviation, the least value and the largest.</summary>
    Beta,

    /// <summary>The values, of which one is picked at random.</summary>
    Samples,

    /// <summary>The values, which are taken in turn.</summary>
    Sequence,
}

/// <summary>
/// Gives a whole number, of cycles or of picoseconds, for each job of a task. A value follows from the job's number and
/// 64 random bits by integer arithmetic on <see cref="Table"/>, so OMNeT++ gets exactly the same values from that
/// table.
/// </summary>
internal sealed class Sampler : IEquatable<Sampler>
{
    private const double ParetoShapeUnit = 1e-6;

    private readonly long[] _table;

    private Sampler(SamplerKind kind, ImmutableArray<long> arguments, long[]? quantiles = null)
    {
        Kind = kind;
        Arguments = arguments;
        _table = quantiles ?? [.. arguments];
        Least = _table.Min();
        Mean = quantiles is null ? _table.Average(value => (double)value) : QuantileTable.MeanOf(quantiles);

        var isOpenEnded = kind is SamplerKind.Exponential or SamplerKind.Pareto;
        var isUntruncated = kind == SamplerKind.Normal && arguments.Length < 4;
        Most = isOpenEnded || isUntruncated ? null : _table.Max();
        IsRandom = kind != SamplerKind.Sequence && Least != _table.Max();
    }

    public SamplerKind Kind { get; }

    /// <summary>The numbers that define the sampler, as <see cref="SamplerKind"/> lists them.</summary>
    public ImmutableArray<long> Arguments { get; }

    /// <summary>
    /// The numbers from which values are drawn. They are a <see cref="QuantileTable"/> if <see cref="HasQuantiles"/>,
    /// and otherwise the arguments.
    /// </summary>
    public ReadOnlySpan<long> Table => _table;

    public bool HasQuantiles =>
        Kind is SamplerKind.Normal or SamplerKind.Exponential or SamplerKind.Pareto or SamplerKind.Beta;

    public long Least { get; }

    /// <summary>The largest value, or null if the distribution has no upper end.</summary>
    public long? Most { get; }

    public double Mean { get; }

    /// <summary>Whether the values depend on the seed.</summary>
    public bool IsRandom { get; }

    public static Sampler Constant(long value) => new(SamplerKind.Constant, NotNegative([value]));

    public static Sampler Uniform(long least, long most)
    {
        if (most < least || most == long.MaxValue)
            throw Invalid($"there is no range from {least} to {most}. Give the least value first.");

        return new(SamplerKind.Uniform, NotNegative([least, most]));
    }

    public static Sampler Normal(long mean, long deviation, long least, long? most)
    {
        var arguments = NotNegative(most is { } end ? [mean, deviation, least, end] : [mean, deviation, least]);
        if (mean < least || mean > most)
            throw Invalid($"the mean {mean} of a normal distribution lies outside its range. Widen the range.");
        if (deviation == 0 || least == most)
            return Constant(mean);

        return new(SamplerKind.Normal, arguments, QuantileTable.OfNormal(mean, deviation, least, most));
    }

    /// <summary>
    /// A beta distribution, which can have any mean within its range, and unlike a truncated one keeps it.
    /// </summary>
    public static Sampler Beta(long mean, long deviation, long least, long most)
    {
        var arguments = NotNegative([mean, deviation, least, most]);
        var largestVariance = ((double)mean - least) * ((double)most - mean);
        if (mean <= least || deviation == 0 || (double)deviation * deviation >= largestVariance)
        {
            throw Invalid(
                $"no beta distribution from {least} to {most} has the mean {mean} and the deviation {deviation}. "
                    + "Give a mean inside the range, and a deviation above zero "
                    + "whose square is below (mean - least) x (most - mean)."
            );
        }

        return new(SamplerKind.Beta, arguments, QuantileTable.OfBeta(mean, deviation, least, most));
    }

    public static Sampler Exponential(long mean) =>
        new(SamplerKind.Exponential, NotNegative([mean]), QuantileTable.Of(share => -mean * Math.Log(1 - share)));

    public static Sampler Samples(IEnumerable<long> values) => new(SamplerKind.Samples, NotNegative([.. values]));

    public static Sampler Sequence(IEnumerable<long> values) => new(SamplerKind.Sequence, NotNegative([.. values]));

    /// <summary>The values that a trace shows for each job in turn, as a constant if they are all the same.</summary>
    public static Sampler OfObserved(IReadOnlyList<long> values) =>
        values.All(value => value == values[0]) ? Constant(values[0]) : Sequence(values);

    /// <summary>The picoseconds of a distribution of times.</summary>
    public static Sampler Of(Distribution times)
    {
        var centre = Picoseconds.Round(times.Centre);
        return times.Kind switch
        {
            DistributionKind.Constant => Constant(centre),
            DistributionKind.Exponential => Exponential(centre),
            DistributionKind.Normal => Normal(centre, Picoseconds.Round(times.Spread), least: 0, most: null),
            _ => Pareto(centre, (long)Math.Ceiling(times.Spread / ParetoShapeUnit)),
        };
    }

    /// <summary>A Pareto distribution, whose shape must be above 1.</summary>
    public static Sampler Pareto(long mean, long shapeInMillionths)
    {
        var shape = shapeInMillionths * ParetoShapeUnit;
        if (shape <= 1)
            throw Invalid("a Pareto distribution with that shape has no mean. Give it a shape above 1.");

        var least = mean * (shape - 1) / shape;
        var quantiles = QuantileTable.Of(share => least * Math.Pow(1 - share, -1 / shape));
        return new(SamplerKind.Pareto, NotNegative([mean, shapeInMillionths]), quantiles);
    }

    /// <summary>The value for a job, given its number and its random bits from <see cref="DrawStream"/>.</summary>
    public long ValueOf(long job, ulong bits) =>
        Kind switch
        {
            SamplerKind.Constant => _table[0],
            SamplerKind.Uniform => _table[0] + DrawStream.Below(_table[1] - _table[0] + 1, bits),
            SamplerKind.Samples => _table[DrawStream.Below(_table.Length, bits)],
            SamplerKind.Sequence => _table[job % _table.Length],
            _ => QuantileTable.Draw(_table, bits),
        };

    public bool Equals(Sampler? other) => other?.Kind == Kind && other.Arguments.SequenceEqual(Arguments);

    public override bool Equals(object? obj) => Equals(obj as Sampler);

    public override int GetHashCode() => HashCode.Combine(Kind, Arguments[0]);

    /// <summary>The sampler with every argument, as in <c>500</c> or <c>uniform(100,200)</c>.</summary>
    public override string ToString()
    {
        var arguments = string.Join(',', Arguments.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        return Kind == SamplerKind.Constant ? arguments : $"{Kind.ToString().ToLowerInvariant()}({arguments})";
    }

    private static ImmutableArray<long> NotNegative(ImmutableArray<long> arguments)
    {
        if (arguments.IsEmpty)
            throw Invalid("the list of cycles is empty. Give at least one value.");
        if (arguments.Min() < 0)
            throw Invalid($"work or a time cannot be {arguments.Min()}. Give zero or more.");

        return arguments;
    }

    private static CompDseException Invalid(string message) => new(ErrorCode.InvalidValue, message);
}
