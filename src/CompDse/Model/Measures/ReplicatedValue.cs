namespace CompDse;

/// <summary>Turns what the replications of a workload gave for a measure into the measure's one value.</summary>
internal static class ReplicatedValue
{
    /// <param name="probe">The measure, or its margin.</param>
    /// <param name="values">The value of the measure itself in each replication.</param>
    public static object Of(Probe probe, IReadOnlyList<object> values)
    {
        var measured = values.Where(value => value is not NoValue).ToList();
        if (measured.Count == 0)
            return NoValue.None;

        var isCertain = values.Count == 1 || !probe.IsMeanOfReplications;
        if (isCertain)
            return probe.IsMargin ? Figure.Of(probe.Dimension, 0) : measured.Max()!;
        if (measured.Count == 1)
            return probe.IsMargin ? NoValue.None : measured[0];

        var (mean, margin) = Statistics.Estimate(measured.ConvertAll(Figure.Number));
        return Figure.Of(probe.Dimension, probe.IsMargin ? margin : mean);
    }
}
