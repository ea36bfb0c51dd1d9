namespace CompDse;

/// <summary>The figures that the independent replications of one design gave.</summary>
internal sealed class ReplicationSet
{
    /// <summary>
    /// For each replication, its figures. A figure that the replication could not measure is not finite.
    /// </summary>
    private readonly List<double[]> _figures;

    private ReplicationSet(List<double[]> figures) => _figures = figures;

    public int Count => _figures.Count;

    /// <summary>Runs as many replications as the design asks for.</summary>
    /// <param name="design">The design, which has the number of replications.</param>
    /// <param name="replicate">Gives the figures of the replication of a number, counted from 0.</param>
    public static ReplicationSet Run(Design design, Func<int, double[]> replicate) =>
        new([.. Enumerable.Range(0, design.ReplicationCount).Select(replicate)]);

    /// <summary>
    /// The mean of a figure and half the width of its 95% confidence interval, or null if fewer than two replications
    /// have measured the figure.
    /// </summary>
    public (double Mean, double Margin)? Estimate(int figure)
    {
        var samples = _figures.Select(figures => figures[figure]).Where(double.IsFinite).ToList();
        return samples.Count > 1 ? Statistics.Estimate(samples) : null;
    }
}
