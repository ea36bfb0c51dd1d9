using CompDse.Reporting;

namespace CompDse;

/// <summary>What an experiment gave.</summary>
public sealed class Results
{
    internal Results(Experiment experiment, PointResult[] points) => (Experiment, Points) = (experiment, points.AsReadOnly());

    /// <summary>One result for each design point, in the experiment's order.</summary>
    public IReadOnlyList<PointResult> Points { get; }

    /// <summary>Where the designs lean on what the trace cannot tell, or set something that has no effect. Each is one line.</summary>
    public IReadOnlyList<string> Warnings => [.. Problems.Select(warning => warning.AsWarning())];

    internal List<Problem> Problems => field ??= [.. Experiment.Warnings];

    internal Experiment Experiment { get; }

    /// <summary>The results as a text table, rounded for reading.</summary>
    public override string ToString() => ResultTable.Format(this);
}
