using System.Globalization;

namespace CompDse;

/// <summary>Electrical power. Write <c>15.Watts</c>.</summary>
/// <param name="Watts">The joules in a second.</param>
public readonly record struct Power(double Watts) : IComparable<Power>, IComparable
{
    /// <summary>Whether <paramref name="a"/> is less.</summary>
    public static bool operator <(Power a, Power b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more.</summary>
    public static bool operator >(Power a, Power b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more.</summary>
    public static bool operator <=(Power a, Power b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less.</summary>
    public static bool operator >=(Power a, Power b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Power other) => Watts.CompareTo(other.Watts);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Power)obj);

    /// <summary>The value with its unit, such as <c>15 W</c>.</summary>
    public override string ToString() => Watts.ToString("0.#########", CultureInfo.InvariantCulture) + " W";
}
