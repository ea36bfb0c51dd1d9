namespace CompDse;

/// <summary>
/// Limits on one column: a search's constraint, or a requirement. At least one of the limits is given.
/// </summary>
internal sealed record Bound(int Column, object? AtLeast, object? AtMost)
{
    /// <summary>
    /// How far a value is outside the limits, as a share of the limit, or 0 if it is inside. A missing value is outside
    /// any limits.
    /// </summary>
    public double Excess(object value)
    {
        if (value is NoValue)
            return double.PositiveInfinity;

        var comparable = (IComparable)value;
        if (AtLeast is not null && comparable.CompareTo(AtLeast) < 0)
            return RelativeDistance(value, AtLeast);
        if (AtMost is not null && comparable.CompareTo(AtMost) > 0)
            return RelativeDistance(value, AtMost);
        return 0;
    }

    public override string ToString() =>
        (AtLeast, AtMost) switch
        {
            (null, _) => $"at most {Spelt(AtMost!)}",
            (_, null) => $"at least {Spelt(AtLeast)}",
            _ => $"from {Spelt(AtLeast)} to {Spelt(AtMost)}",
        };

    private static string Spelt(object limit) => limit is double or int ? Figure.Exact(limit) : $"{limit}";

    /// <summary>The distance is above zero even if the two differ by less than a double can show.</summary>
    private static double RelativeDistance(object value, object limit)
    {
        var distance = Math.Abs(Figure.Number(value) - Figure.Number(limit));
        var scale = Math.Abs(Figure.Number(limit));
        return Math.Max(double.Epsilon, scale == 0 ? distance : distance / scale);
    }
}
