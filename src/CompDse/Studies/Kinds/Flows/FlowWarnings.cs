namespace CompDse;

/// <summary>Says where an experiment on flows does not show what it seems to.</summary>
internal static class FlowWarnings
{
    private const int MostIdleAxesNamed = 3;

    /// <summary>
    /// Finds the parameters whose values all give the same simulation, such as a traffic class where every port is
    /// FIFO.
    /// </summary>
    public static IEnumerable<Problem> AboutIdleAxes(Experiment experiment)
    {
        foreach (var axis in AxisEffects.IdleBuiltInAxes(experiment, BehaviourOf).Take(MostIdleAxesNamed))
        {
            yield return new(
                ErrorCode.NoEffect,
                $"the axis '{axis.Name}' has no effect, as all its values are simulated alike. Classes matter only at "
                    + "ports with priority queues, and a shaper only where a flow of its class passes. "
                    + "Check the classes and Design.PriorityQueues, or leave the axis out."
            );
        }
    }

    /// <summary>
    /// Gives the reason for each column that lacks a value at some point, because a flow has no bound there.
    /// </summary>
    public static IEnumerable<Problem> AboutMissingBounds(Results results)
    {
        foreach (var (column, measure) in results.Experiment.Columns.Index())
        {
            var lacking = results.Evaluated.Where(point => NoValue.None.Equals(point.Values[column])).ToList();
            if (lacking.Count == 0)
                continue;

            var where = results.Experiment.HasOnePoint ? "" : $" at {Wording.Count(lacking.Count, "point")}";
            yield return new(
                ErrorCode.InvalidMeasure,
                $"'{measure.Name}' has no value{where}, as {WhyNoBound(measure.Probe, lacking[0].Design.FlowSet.Table)}. "
                    + "There, only observed latencies and missed deadlines can be measured."
            );
        }
    }

    private static string WhyNoBound(Probe probe, FlowTable table)
    {
        var bounds = table.Receptions.Zip(UpperBounds.Of(table), (reception, bound) =>
            (Reception: reception, Bound: bound)
        );
        var first = bounds.First(entry =>
            entry.Bound.Latency is null && FlowMeasures.Covers(probe, table, entry.Reception)
        );
        return $"{first.Reception} has no bound: {first.Bound.WhyNone}";
    }

    /// <summary>
    /// A text that designs share if their frames take the same routes, at the same rates and in the same order.
    /// </summary>
    private static string BehaviourOf(Design design)
    {
        var declaration = FlowDesign.Of(design);
        var set = declaration.Flows;
        var rates = set.Network.Edges.Select(edge => edge.Bandwidth.BitsPerSecond);
        var settings = $"{declaration.Method} {declaration.Runs} {design.RandomSeed} {string.Join(' ', rates)}";

        // An overloaded set has no table. The reason for the overload stands in for it.
        if (design.Kind.OverloadOf(design) is { } overload)
            return $"{settings}\n{overload.Problem.Message}";

        var table = set.Table;
        var legs = Enumerable
            .Range(0, table.Routes.Legs.Count)
            .Select(leg => $"{table.EdgeOf(leg)}:{table.ClassOn(leg)}");
        var ports = table.Routes.Classes.Select(port => $"{port.Key}:{string.Join(' ', port.Value)}");
        return string.Join('\n', [settings, .. legs, .. ports]);
    }
}
