using System.Text.Json;

namespace CompDse.Cli;

/// <summary>Describes a topology, traffic or a set of flows in a few numbers.</summary>
internal static class NetworkDescription
{
    /// <summary>
    /// One line about a file that holds a <see cref="Network"/>, <see cref="Traffic"/> or a <see cref="FlowSet"/>.
    /// </summary>
    public static string Text(string path, object content)
    {
        var description = content switch
        {
            Traffic traffic => DescribeTraffic(traffic),
            FlowSet flowSet => DescribeFlows(flowSet),
            _ => $"topology '{content}', {Text((Network)content)}",
        };
        return Problem.Printable($"{path}: {description}");
    }

    public static string Text(Network network)
    {
        var hosts = Wording.Count(network.Hosts.Count, "host");
        var switches = Wording.Count(network.Switches.Count, "switch", "switches");
        var edges = Wording.Count(network.Edges.Count, "edge");
        return $"{hosts}, {switches}, {edges}";
    }

    /// <summary>
    /// Writes the JSON properties of a <see cref="Network"/>, <see cref="Traffic"/> or a <see cref="FlowSet"/>.
    /// </summary>
    public static void Write(Utf8JsonWriter json, object content)
    {
        switch (content)
        {
            case Traffic traffic:
                WriteKindAndName(json, "traffic", traffic);
                json.WriteNumber("messages", traffic.Arrivals.Count);
                json.WriteNumber("bytes", TotalBytes(traffic));
                json.WriteQuantity("end", LastArrivalTime(traffic));
                break;

            case FlowSet flowSet:
                WriteKindAndName(json, "flows", flowSet);
                json.WriteNumber("flows", flowSet.Flows.Count);
                json.WriteNumber("receptions", flowSet.Receptions.Count);
                json.WriteQuantity("load", HighestLinkLoad(flowSet));
                WriteTopologySize(json, flowSet.Network);
                break;

            default:
                WriteKindAndName(json, "topology", content);
                WriteTopologySize(json, (Network)content);
                break;
        }
    }

    private static string DescribeTraffic(Traffic traffic)
    {
        var messages = Wording.Count(traffic.Arrivals.Count, "message");
        var bytes = Wording.Count(TotalBytes(traffic), "byte");
        return $"traffic '{traffic}', {messages} with {bytes} up to {TextTable.Figure(LastArrivalTime(traffic))}";
    }

    private static string DescribeFlows(FlowSet flowSet)
    {
        var flows = Wording.Count(flowSet.Flows.Count, "flow");
        var receptions = Wording.Count(flowSet.Receptions.Count, "reception");
        var load = TextTable.Figure(HighestLinkLoad(flowSet));
        return $"flows '{flowSet}', {Text(flowSet.Network)}, {flows}, {receptions}; the busiest link has a load of {load}";
    }

    private static void WriteKindAndName(Utf8JsonWriter json, string kind, object content)
    {
        json.WriteString("kind", kind);
        json.WriteString("name", content.ToString());
    }

    private static void WriteTopologySize(Utf8JsonWriter json, Network network)
    {
        json.WriteNumber("hosts", network.Hosts.Count);
        json.WriteNumber("switches", network.Switches.Count);
        json.WriteNumber("edges", network.Edges.Count);
    }

    private static Ratio HighestLinkLoad(FlowSet flowSet) => new(flowSet.Table.LegsOn.Max(flowSet.Table.LoadOf));

    // The sizes in a file may add up to more than a long holds, which must not end in an overflow.
    private static long TotalBytes(Traffic traffic) =>
        long.CreateSaturating(traffic.Arrivals.Sum(arrival => (decimal)arrival.Size.TotalBytes));

    private static Duration LastArrivalTime(Traffic traffic) =>
        traffic.Arrivals is [.., var last] ? last.Time : Duration.Zero;
}
