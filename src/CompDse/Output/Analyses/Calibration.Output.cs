namespace CompDse;

public sealed partial class Calibration
{
    /// <summary>Returns one HTML page that plots the delays, the predictions and the errors.</summary>
    public string ToHtml() => CalibrationReport.Html(this);

    /// <summary>Returns the data sets, the parameters and the errors as text tables.</summary>
    public override string ToString() => CalibrationReport.Text(this);
}
