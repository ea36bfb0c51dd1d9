using System.Xml.Linq;

namespace CompDse;

/// <summary>
/// Reads the job class of a UML activity from the <c>pattern</c> of its <c>GaWorkloadEvent</c>, such as
/// <c>open=(arrivalRate=(expr=5,unit=Hz))</c>.
/// </summary>
internal static class UmlArrivalPattern
{
    /// <summary>
    /// The pattern may be on the initial node or on the activity. Without one, the activity runs once.
    /// </summary>
    public static JobClass JobClassOf(Xmi xmi, XElement activity, XElement initialNode, Func<string, double> valueOf)
    {
        var name = UmlPlatform.Label(activity);
        var pattern = xmi.Tag(initialNode, "pattern", "GaWorkloadEvent")
            ?? xmi.Tag(activity, "pattern", "GaWorkloadEvent");
        if (pattern is null)
            return JobClass.Once(name);

        return pattern.Location.LocateErrors(() => ToJobClass(name, pattern, valueOf));
    }

    private static JobClass ToJobClass(string name, Vsl pattern, Func<string, double> valueOf)
    {
        var kinds = pattern.Keys.ToList();
        if (kinds.Count != 1)
            throw NotModelled(pattern);

        var kind = kinds[0];
        var parameters = pattern[kind]!;
        var keys = parameters.Keys.ToHashSet();
        if (kind == "open" && keys.SetEquals(["arrivalRate"]))
        {
            var meanInterval = parameters["arrivalRate"]!.ToPeriod(valueOf);
            return JobClass.Open(name, Distribution.Exponential(meanInterval));
        }

        if (kind == "open" && keys.SetEquals(["interArrivalTime"]))
        {
            var meanInterval = parameters["interArrivalTime"]!.ToDuration(valueOf);
            return JobClass.Open(name, Distribution.Exponential(meanInterval));
        }

        if (kind == "periodic" && keys.SetEquals(["period"]))
            return JobClass.Open(name, parameters["period"]!.ToDuration(valueOf));

        if (kind == "closed" && (keys.SetEquals(["population"]) || keys.SetEquals(["population", "extDelay"])))
        {
            var population = parameters["population"]!.ToWholeNumber(valueOf);
            var thinkTime = parameters["extDelay"]?.ToDistribution(valueOf);
            return JobClass.Closed(name, population, thinkTime);
        }

        throw NotModelled(pattern);
    }

    private static CompDseException NotModelled(Vsl pattern) =>
        new(
            ErrorCode.NotModelled,
            $"the pattern '{pattern.Text}' is not modelled. Use open with arrivalRate or interArrivalTime, "
                + "periodic with period, or closed with population and extDelay."
        );
}
