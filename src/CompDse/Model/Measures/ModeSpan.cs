using System.Collections.Immutable;

namespace CompDse;

internal enum Combination
{
    Single,
    Max,
    Min,
    Sum,
    Mean,
}

/// <summary>The modes in which a measure is taken, and how their values become one.</summary>
internal sealed record ModeSpan(Combination Combination, ImmutableArray<(Mode Mode, double Weight)> Parts)
{
    public ImmutableArray<(Mode Mode, double Weight)> Parts { get; } =
        !Parts.IsEmpty
        && Parts.All(part => part.Weight > 0 && double.IsFinite(part.Weight))
        && Parts.DistinctBy(part => part.Mode).Count() == Parts.Length
            ? Parts
            : throw new CompDseException(
                ErrorCode.InvalidMeasure,
                "a measure across modes has none, one twice, or a weight that is not above zero. Name each mode once."
            );

    /// <param name="values">One for each part.</param>
    public object Combine(object[] values)
    {
        if (Combination is Combination.Single or Combination.Max or Combination.Min)
            return (Combination == Combination.Min ? values.Min() : values.Max())!;

        var total = Combination == Combination.Mean ? Parts.Sum(part => part.Weight) : 1;
        var shares = Parts.Zip(values, (part, value) => (Share: part.Weight / total, Value: value));
        return values[0] is Duration
            ? shares.Aggregate(Duration.Zero, (sum, part) =>
                sum + (part.Share == 1 ? (Duration)part.Value : (Duration)part.Value * part.Share)
            )
            : Figure.Of(Figure.DimensionOf(values[0]), shares.Sum(part => part.Share * Figure.Number(part.Value)));
    }

    public bool Equals(ModeSpan? other) => other?.Combination == Combination && other.Parts.SequenceEqual(Parts);

    public override int GetHashCode() => HashCode.Combine(Combination, Parts.Length);

    /// <summary>What follows the measure's own name.</summary>
    public override string ToString() =>
        Combination == Combination.Single
            ? $" in {Parts[0].Mode}"
            : $" ({Combination.ToString().ToLowerInvariant()} over {string.Join(", ", Parts.Select(Describe))})";

    private string Describe((Mode Mode, double Weight) part) =>
        Combination == Combination.Mean ? FormattableString.Invariant($"{part.Weight} x {part.Mode}") : part.Mode.Name;
}
