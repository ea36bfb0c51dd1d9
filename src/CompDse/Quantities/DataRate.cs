namespace CompDse;

/// <summary>A bandwidth. Write <c>100.Mbps</c>.</summary>
/// <param name="BitsPerSecond">The rate in bits a second.</param>
public readonly record struct DataRate(long BitsPerSecond)
{
    /// <summary>The exact value with its unit, such as <c>100 Mbit/s</c>.</summary>
    public override string ToString() => UnitScale.Rate.Format(BitsPerSecond, " ");
}
