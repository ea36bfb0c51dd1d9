namespace CompDse;

/// <summary>A length of time in whole picoseconds, up to about 106 days. Write <c>500.Microseconds</c>.</summary>
public readonly record struct Duration : IComparable<Duration>, IComparable
{
    /// <summary>Creates the quantity from its <see cref="TotalPicoseconds"/>.</summary>
    public Duration(long picoseconds) => TotalPicoseconds = picoseconds;

    /// <summary>The length in picoseconds.</summary>
    public long TotalPicoseconds { get; }

    /// <summary>No time at all.</summary>
    public static Duration Zero => default;

    /// <summary>The length in seconds.</summary>
    public double TotalSeconds => TotalPicoseconds / 1e12;

    internal decimal ExactSeconds => TotalPicoseconds / 1_000_000_000_000m;

    /// <summary>The sum of two durations.</summary>
    public static Duration operator +(Duration a, Duration b) =>
        WithinRange((decimal)a.TotalPicoseconds + b.TotalPicoseconds);

    /// <summary>The difference of two durations.</summary>
    public static Duration operator -(Duration a, Duration b) =>
        WithinRange((decimal)a.TotalPicoseconds - b.TotalPicoseconds);

    /// <summary>A multiple of a duration, to the nearest picosecond.</summary>
    public static Duration operator *(Duration a, double factor) => (a.TotalPicoseconds * factor).Picoseconds;

    /// <summary>A multiple of a duration, to the nearest picosecond.</summary>
    public static Duration operator *(double factor, Duration a) => a * factor;

    /// <summary>A part of a duration, to the nearest picosecond.</summary>
    public static Duration operator /(Duration a, double divisor) => (a.TotalPicoseconds / divisor).Picoseconds;

    /// <summary>How many times <paramref name="b"/> fits in <paramref name="a"/>.</summary>
    public static double operator /(Duration a, Duration b) => (double)a.TotalPicoseconds / b.TotalPicoseconds;

    /// <summary>Whether <paramref name="a"/> is shorter than <paramref name="b"/>.</summary>
    public static bool operator <(Duration a, Duration b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is longer than <paramref name="b"/>.</summary>
    public static bool operator >(Duration a, Duration b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no longer than <paramref name="b"/>.</summary>
    public static bool operator <=(Duration a, Duration b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no shorter than <paramref name="b"/>.</summary>
    public static bool operator >=(Duration a, Duration b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(Duration other) => TotalPicoseconds.CompareTo(other.TotalPicoseconds);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((Duration)obj);

    /// <summary>The exact value with its unit, such as <c>1.5 ms</c>.</summary>
    public override string ToString() => UnitScale.Time.Format(TotalPicoseconds, " ");

    /// <summary>Returns this duration, or throws an error about <paramref name="what"/> if it is negative.</summary>
    internal Duration NotNegative(string what)
    {
        if (TotalPicoseconds < 0)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"{what} cannot be {this}. Give a time of zero or more."
            );
        }

        return this;
    }

    /// <summary>Makes a duration of a sum or a difference, and throws if that is more than a duration holds.</summary>
    private static Duration WithinRange(decimal picoseconds) => new(UnitScale.Time.Scale(picoseconds, 1));
}
