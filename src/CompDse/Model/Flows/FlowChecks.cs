using System.Globalization;

namespace CompDse;

/// <summary>
/// Refuses a <see cref="FlowTable"/> whose latencies would grow without limit, or whose runs would not end.
/// </summary>
internal static class FlowChecks
{
    /// <summary>Every link and every shaper must have more time than its flows need.</summary>
    public static void CheckLoads(FlowTable table)
    {
        foreach (var (edge, legs) in table.LegsOn.Index())
        {
            if (legs.Count == 0)
                continue;

            CheckLink(table, edge, legs);
            if (table.Routes.Classes.TryGetValue(edge, out var idleSlopes))
                CheckShapers(table, edge, idleSlopes);
        }
    }

    /// <summary>Every run goes on until the last flow has begun, so no offset may be very many periods away.</summary>
    public static void CheckOffsets(FlowTable table)
    {
        var last = table.Streams.MaxBy(stream => stream.Offset)!;
        var messagesBefore = table.Streams.Sum(stream => (double)(last.Offset - stream.Offset) / stream.Period);
        if (messagesBefore > Limits.MessagesBeforeAnOffset)
        {
            throw new CompDseException(
                ErrorCode.InvalidValue,
                $"more than {Limits.MessagesBeforeAnOffset} messages are sent before the offset of "
                    + $"flow '{last.Spec.Name}', {last.Spec.Offset}. Check its unit."
            );
        }
    }

    private static void CheckLink(FlowTable table, int edge, List<int> legs)
    {
        if (table.LoadOf(legs) < 1)
            return;

        var opening = $"the link '{table.Graph.Edges[edge]}' is overloaded: its flows need";
        throw Overload(table, legs, opening, remedy: "Make it faster");
    }

    private static void CheckShapers(FlowTable table, int edge, double[] idleSlopes)
    {
        foreach (var (trafficClass, idleSlope) in idleSlopes.Index())
        {
            if (idleSlope == 0)
                continue;

            var legs = table.LegsOn[edge].FindAll(leg => table.StreamOn(leg).Class == trafficClass);
            if (table.LoadOf(legs) < idleSlope)
                continue;

            var opening =
                $"the shaper of class {trafficClass} on '{table.Graph.Edges[edge]}' is overloaded: "
                + $"it has {Percent(idleSlope)}, but its flows need";
            throw Overload(table, legs, opening, remedy: "Raise its idle slope");
        }
    }

    /// <summary>The error for an overload, which points to the flow that needs the most time.</summary>
    private static CompDseException Overload(FlowTable table, List<int> legs, string opening, string remedy)
    {
        var load = table.LoadOf(legs);
        var heaviestLeg = legs.MaxBy(leg => table.LoadOf([leg]));
        var heaviest = table.StreamOn(heaviestLeg).Spec;
        return new(
            ErrorCode.Overload,
            $"{opening} {Percent(load)} of its time, and '{heaviest.Name}' the most. {remedy}, or lengthen periods.",
            heaviest.Location
        );
    }

    private static string Percent(double share) => share.ToString("0.0%", CultureInfo.InvariantCulture);
}
