using System.Collections.Immutable;

namespace CompDse;

/// <summary>The modes in which a measure is taken, and how their values become one.</summary>
internal sealed record ModeSpan
{
    /// <summary>A mean of counts is rounded to these decimals first, so that a rounding error cannot add one.</summary>
    private const int CountDecimals = 9;

    public ModeSpan(ModeCombination combination, ImmutableArray<(Mode Mode, double Weight)> parts)
    {
        var hasValidWeights = parts.All(part => part.Weight > 0 && double.IsFinite(part.Weight));
        var hasDistinctModes = parts.DistinctBy(part => part.Mode).Count() == parts.Length;
        if (parts.IsEmpty || !hasValidWeights || !hasDistinctModes)
        {
            throw new CompDseException(
                ErrorCode.InvalidMeasure,
                "a measure across modes has none, one twice, or a weight that is not above zero. Name each mode once."
            );
        }

        Combination = combination;
        Parts = parts;
    }

    public ModeCombination Combination { get; }

    /// <summary>The modes with their weights, which are 1 except in a mean.</summary>
    public ImmutableArray<(Mode Mode, double Weight)> Parts { get; }

    public static ModeSpan Unweighted(ModeCombination combination, IEnumerable<Mode> modes) =>
        new(combination, [.. modes.Select(mode => (mode, 1.0))]);

    /// <param name="values">The measure's value in each mode, in the order of <see cref="Parts"/>.</param>
    public object Combine(object[] values) =>
        Combination switch
        {
            _ when Array.Exists(values, value => value is NoValue) => NoValue.None,
            ModeCombination.Single or ModeCombination.Max => values.Max()!,
            ModeCombination.Min => values.Min()!,
            ModeCombination.Sum => WeightedSum(values, divisor: 1),
            _ => WeightedSum(values, divisor: Parts.Sum(part => part.Weight)),
        };

    public bool Includes(Mode mode) => Parts.Any(part => part.Mode == mode);

    public bool Equals(ModeSpan? other) => other?.Combination == Combination && other.Parts.SequenceEqual(Parts);

    public override int GetHashCode() => HashCode.Combine(Combination, Parts.Length);

    /// <summary>The text that follows the measure's own name.</summary>
    public override string ToString()
    {
        if (Combination == ModeCombination.Single)
            return $" in {Parts[0].Mode}";

        var combination = Combination.ToString().ToLowerInvariant();
        var modes = string.Join(", ", Parts.Select(Describe));
        return $" ({combination} over {modes})";
    }

    private object WeightedSum(object[] values, double divisor)
    {
        if (values[0] is Duration)
            return WeightedSumOfTimes(values, divisor);

        var sum = 0.0;
        for (var index = 0; index < Parts.Length; index++)
        {
            var share = Parts[index].Weight / divisor;
            sum += share * Figure.Number(values[index]);
        }

        // A mean of counts is rounded up, so that a single miss cannot vanish in it.
        var dimension = Figure.DimensionOf(values[0]);
        return Figure.Of(dimension, dimension == Dimension.Count ? Math.Ceiling(Math.Round(sum, CountDecimals)) : sum);
    }

    private Duration WeightedSumOfTimes(object[] times, double divisor)
    {
        var sum = Duration.Zero;
        for (var index = 0; index < Parts.Length; index++)
        {
            // A time is not multiplied by 1, so that a plain sum stays exact to the picosecond.
            var share = Parts[index].Weight / divisor;
            var time = (Duration)times[index];
            sum += share == 1 ? time : time * share;
        }

        return sum;
    }

    private string Describe((Mode Mode, double Weight) part) =>
        Combination == ModeCombination.Mean
            ? FormattableString.Invariant($"{part.Weight} x {part.Mode}")
            : part.Mode.Name;
}
