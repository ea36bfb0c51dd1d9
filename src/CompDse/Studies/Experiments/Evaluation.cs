namespace CompDse;

/// <summary>What the evaluation of one point gave.</summary>
/// <param name="Values">One value for each column of the experiment.</param>
/// <param name="Samples">What the values rest on, if the model has several runs.</param>
internal readonly record struct Evaluation(object[] Values, PointSamples? Samples = null)
{
    public static Evaluation Of(PointSamples samples, Experiment experiment) =>
        new([.. experiment.Columns.Select((column, index) => samples.CentralValue(index, column.Probe))], samples);
}
