namespace CompDse;

/// <summary>A bandwidth. Write <c>100.Mbps</c>.</summary>
public readonly record struct DataRate : IComparable<DataRate>, IComparable
{
    /// <summary>Creates the quantity from its <see cref="BitsPerSecond"/>.</summary>
    public DataRate(long bitsPerSecond) => BitsPerSecond = bitsPerSecond;

    /// <summary>The rate in bits a second.</summary>
    public long BitsPerSecond { get; }

    /// <summary>Whether <paramref name="a"/> is less than <paramref name="b"/>.</summary>
    public static bool operator <(DataRate a, DataRate b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more than <paramref name="b"/>.</summary>
    public static bool operator >(DataRate a, DataRate b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more than <paramref name="b"/>.</summary>
    public static bool operator <=(DataRate a, DataRate b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less than <paramref name="b"/>.</summary>
    public static bool operator >=(DataRate a, DataRate b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(DataRate other) => BitsPerSecond.CompareTo(other.BitsPerSecond);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((DataRate)obj);

    /// <summary>The exact value with its unit, such as <c>100 Mbit/s</c>.</summary>
    public override string ToString() => UnitScale.Rate.Format(BitsPerSecond, " ");
}
