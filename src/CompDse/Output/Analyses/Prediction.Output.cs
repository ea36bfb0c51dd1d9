namespace CompDse;

public sealed partial class Prediction
{
    /// <summary>One HTML page that draws the network, with its results.</summary>
    public string ToHtml() => Experiment.From(_design).Run().ToHtml();

    /// <summary>The results as text tables, each mean with its margin.</summary>
    public override string ToString() => PredictionReport.Text(this);
}
