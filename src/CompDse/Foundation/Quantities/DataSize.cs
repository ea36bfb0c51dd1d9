namespace CompDse;

/// <summary>The size of a message. Write <c>64.Bytes</c> or <c>4.KB</c>.</summary>
public readonly record struct DataSize : IComparable<DataSize>, IComparable
{
    /// <summary>Creates the quantity from its <see cref="TotalBytes"/>.</summary>
    public DataSize(long bytes) => TotalBytes = bytes;

    /// <summary>The size in bytes.</summary>
    public long TotalBytes { get; }

    /// <summary>Whether <paramref name="a"/> is less than <paramref name="b"/>.</summary>
    public static bool operator <(DataSize a, DataSize b) => a.CompareTo(b) < 0;

    /// <summary>Whether <paramref name="a"/> is more than <paramref name="b"/>.</summary>
    public static bool operator >(DataSize a, DataSize b) => a.CompareTo(b) > 0;

    /// <summary>Whether <paramref name="a"/> is no more than <paramref name="b"/>.</summary>
    public static bool operator <=(DataSize a, DataSize b) => a.CompareTo(b) <= 0;

    /// <summary>Whether <paramref name="a"/> is no less than <paramref name="b"/>.</summary>
    public static bool operator >=(DataSize a, DataSize b) => a.CompareTo(b) >= 0;

    /// <inheritdoc/>
    public int CompareTo(DataSize other) => TotalBytes.CompareTo(other.TotalBytes);

    int IComparable.CompareTo(object? obj) => obj is null ? 1 : CompareTo((DataSize)obj);

    /// <summary>The exact value with its unit, such as <c>4 kB</c>.</summary>
    public override string ToString() => UnitScale.Size.Format(TotalBytes, " ");
}
