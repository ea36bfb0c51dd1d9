namespace CompDse;

public sealed partial class Validation
{
    /// <summary>The report as text tables.</summary>
    public override string ToString() => ValidationReport.Text(this);
}
