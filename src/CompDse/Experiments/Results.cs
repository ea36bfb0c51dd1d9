using CompDse.Reporting;

namespace CompDse;

/// <summary>What an experiment gave.</summary>
public sealed class Results
{
    internal Results(Experiment experiment, PointResult[] points) => (Experiment, Points) = (experiment, points.AsReadOnly());

    /// <summary>One result for each design point, in the experiment's order.</summary>
    public IReadOnlyList<PointResult> Points { get; }

    internal Experiment Experiment { get; }

    /// <summary>The results as a text table, rounded for reading.</summary>
    public override string ToString() => ResultTable.Format(this);
}
