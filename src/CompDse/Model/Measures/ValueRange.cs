namespace CompDse;

/// <summary>
/// The range in which a measure of one rerun lies with a probability of 90%. Its ends are boxed values.
/// </summary>
internal sealed record ValueRange(object Low, object High)
{
    public bool IsWide => !Low.Equals(High);
}
