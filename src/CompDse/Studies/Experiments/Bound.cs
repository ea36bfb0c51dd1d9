namespace CompDse;

/// <summary>A measure under the name of its column.</summary>
internal sealed record NamedMeasure(string Name, Probe Probe);

/// <summary>Limits on one column: a search's constraint, or a requirement.</summary>
internal sealed record Bound(int Column, object? AtLeast, object? AtMost)
{
    /// <summary>
    /// How far a value is outside, as a share of the limit; 0 if it is inside. An unstable point is outside any limits.
    /// </summary>
    public double Excess(object value) =>
        value is Unstable ? double.PositiveInfinity : Math.Max(Beyond(value, AtLeast, -1), Beyond(value, AtMost, +1));

    public override string ToString() =>
        (AtLeast, AtMost) switch
        {
            (null, _) => $"at most {Spelt(AtMost!)}",
            (_, null) => $"at least {Spelt(AtLeast)}",
            _ => $"from {Spelt(AtLeast)} to {Spelt(AtMost)}",
        };

    private static string Spelt(object limit) => limit is double ? Figure.Exact(limit) : $"{limit}";

    private static double Beyond(object value, object? limit, int side) =>
        limit is null || ((IComparable)value).CompareTo(limit) * side <= 0
            ? 0
            : Math.Max(
                double.Epsilon,
                Math.Abs(Figure.Number(value) - Figure.Number(limit))
                    / (Figure.Number(limit) is not 0 and var scale ? Math.Abs(scale) : 1)
            );
}
