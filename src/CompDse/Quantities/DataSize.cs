namespace CompDse;

/// <summary>The size of a message. Write <c>64.Bytes</c> or <c>4.KB</c>.</summary>
/// <param name="TotalBytes">The size in bytes.</param>
public readonly record struct DataSize(long TotalBytes)
{
    /// <summary>The exact value with its unit, such as <c>4 kB</c>.</summary>
    public override string ToString() => UnitScale.Size.Format(TotalBytes, " ");
}
