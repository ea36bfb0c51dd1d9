using System.Globalization;

namespace CompDse;

/// <summary>An amount of energy. Write <c>15.Joules</c>.</summary>
public readonly record struct Energy : IComparable<Energy>, IComparable
{
    /// <summary>Creates the quantity from its <see cref="Joules"/>.</summary>
    public Energy(double joules) => Joules = joules;

    /// <summary>The amount in joules.</summary>
    public double Joules { get; }

    /// <summary>Whether <paramref name="a"/> is less than <paramref name="b"/>.</summary>
    public static bool operator <(Energy a, Energy b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more than <paramref name="b"/>.</summary>
    public static bool operator >(Energy a, Energy b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more than <paramref name="b"/>.</summary>
    public static bool operator <=(Energy a, Energy b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less than <paramref name="b"/>.</summary>
    public static bool operator >=(Energy a, Energy b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Energy other) => Joules.CompareTo(other.Joules);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Energy)obj);

    /// <summary>The value with its unit, such as <c>15 J</c>.</summary>
    public override string ToString() => Joules.ToString("0.#########", CultureInfo.InvariantCulture) + " J";
}
