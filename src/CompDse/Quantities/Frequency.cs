namespace CompDse;

/// <summary>A clock frequency in whole hertz. Write <c>3.2.GHz</c>.</summary>
/// <param name="Hertz">The cycles in a second.</param>
public readonly record struct Frequency(long Hertz) : IComparable<Frequency>, IComparable
{
    /// <summary>Whether <paramref name="a"/> is less.</summary>
    public static bool operator <(Frequency a, Frequency b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more.</summary>
    public static bool operator >(Frequency a, Frequency b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more.</summary>
    public static bool operator <=(Frequency a, Frequency b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less.</summary>
    public static bool operator >=(Frequency a, Frequency b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Frequency other) => Hertz.CompareTo(other.Hertz);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Frequency)obj);

    /// <summary>The exact value with its unit, such as <c>3.2 GHz</c>.</summary>
    public override string ToString() => UnitScale.Frequency.Format(Hertz, " ");
}
