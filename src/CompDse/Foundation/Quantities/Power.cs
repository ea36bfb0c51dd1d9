using System.Globalization;

namespace CompDse;

/// <summary>Electrical power. Write <c>15.Watts</c>.</summary>
public readonly record struct Power : IComparable<Power>, IComparable
{
    /// <summary>Creates the quantity from its <see cref="Watts"/>.</summary>
    public Power(double watts) => Watts = watts;

    /// <summary>The joules in a second.</summary>
    public double Watts { get; }

    /// <summary>Whether <paramref name="a"/> is less than <paramref name="b"/>.</summary>
    public static bool operator <(Power a, Power b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more than <paramref name="b"/>.</summary>
    public static bool operator >(Power a, Power b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more than <paramref name="b"/>.</summary>
    public static bool operator <=(Power a, Power b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less than <paramref name="b"/>.</summary>
    public static bool operator >=(Power a, Power b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Power other) => Watts.CompareTo(other.Watts);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Power)obj);

    /// <summary>The value with its unit, such as <c>15 W</c>.</summary>
    public override string ToString() => Watts.ToString("0.#########", CultureInfo.InvariantCulture) + " W";
}
