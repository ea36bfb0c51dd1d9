namespace CompDse;

/// <summary>A clock frequency in whole hertz. Write <c>3.2.GHz</c>.</summary>
public readonly record struct Frequency : IComparable<Frequency>, IComparable
{
    /// <summary>Creates the quantity from its <see cref="Hertz"/>.</summary>
    public Frequency(long hertz) => Hertz = hertz;

    /// <summary>The cycles in a second.</summary>
    public long Hertz { get; }

    /// <summary>Whether <paramref name="a"/> is less than <paramref name="b"/>.</summary>
    public static bool operator <(Frequency a, Frequency b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more than <paramref name="b"/>.</summary>
    public static bool operator >(Frequency a, Frequency b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more than <paramref name="b"/>.</summary>
    public static bool operator <=(Frequency a, Frequency b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less than <paramref name="b"/>.</summary>
    public static bool operator >=(Frequency a, Frequency b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Frequency other) => Hertz.CompareTo(other.Hertz);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Frequency)obj);

    /// <summary>The exact value with its unit, such as <c>3.2 GHz</c>.</summary>
    public override string ToString() => UnitScale.Frequency.Format(Hertz, " ");
}
