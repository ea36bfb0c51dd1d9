using System.Globalization;

namespace CompDse;

/// <summary>Electrical power. Write <c>15.Watts</c>.</summary>
public readonly record struct Power : IComparable<Power>, IComparable
{
    /// <summary>The quantity with this <see cref="Watts"/>.</summary>
    public Power(double watts) => Watts = watts;

    /// <summary>The joules in a second.</summary>
    public double Watts { get; }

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
