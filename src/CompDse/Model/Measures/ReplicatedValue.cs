namespace CompDse;

/// <summary>Turns what the replications of a workload gave for a measure into the measure's one value.</summary>
internal static class ReplicatedValue
{
    /// <param name="probe">The measure, or its margin.</param>
    /// <param name="values">The value of the measure itself in each replication.</param>
    public static object Of(Probe probe, IReadOnlyList<object> values)
    {
        // A replication without a value may be the worst of all, as when its only job never ended.
        if (values.Any(value => value is NoValue))
            return NoValue.None;

        var isSameInAll = probe.IsBound || probe.Kind is MeasureKind.Computed or MeasureKind.Cost;
        if (values.Count == 1 || isSameInAll)
            return probe.IsMargin ? Figure.Of(probe.Dimension, 0) : values[0];

        // The largest value of a few replications has no confidence interval.
        if (!probe.IsMeanOfReplications)
            return probe.IsMargin ? NoValue.None : values.Max()!;

        var (mean, margin) = Statistics.Estimate([.. values.Select(Figure.Number)]);
        return Figure.Of(probe.Dimension, probe.IsMargin ? margin : mean);
    }
}
