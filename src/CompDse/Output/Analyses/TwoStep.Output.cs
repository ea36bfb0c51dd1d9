namespace CompDse;

public sealed partial class TwoStep
{
    /// <summary>Returns the model and its error, as text.</summary>
    public override string ToString() => CalibrationReport.Text(this);
}
