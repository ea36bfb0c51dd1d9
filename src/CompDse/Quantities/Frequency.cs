namespace CompDse;

/// <summary>A clock frequency in whole hertz. Write <c>3.2.GHz</c>.</summary>
/// <param name="Hertz">The cycles in a second.</param>
public readonly record struct Frequency(long Hertz)
{
    /// <summary>The exact value with its unit, such as <c>3.2 GHz</c>.</summary>
    public override string ToString() => UnitScale.Frequency.Format(Hertz, " ");
}
