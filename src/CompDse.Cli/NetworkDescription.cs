using System.Text.Json;

namespace CompDse.Cli;

/// <summary>A topology, traffic or a set of flows in a few numbers.</summary>
internal static class NetworkDescription
{
    public static string Text(string path, object content) =>
        Problem.Printable(
            $"{path}: "
                + (
                    content is Traffic traffic
                        ? $"traffic '{traffic}', {Wording.Count(traffic.Arrivals.Count, "message")} "
                            + $"with {Wording.Count(Bytes(traffic), "byte")} up to {TextTable.Figure(End(traffic))}"
                    : content is FlowSet flows
                        ? $"flows '{flows}', {Text(flows.Network)}, {Wording.Count(flows.Flows.Count, "flow")}, {Wording.Count(flows.Receptions.Count, "reception")}; "
                            + $"the busiest link has a load of {TextTable.Figure(Load(flows))}"
                    : $"topology '{content}', {Text((Network)content)}"
                )
        );

    public static string Text(Network network) =>
        $"{Wording.Count(network.Hosts.Count, "host")}, {Wording.Count(network.Switches.Count, "switch", "switches")}, "
        + $"{Wording.Count(network.Edges.Count, "edge")}";

    public static void Write(Utf8JsonWriter json, object content)
    {
        json.WriteString(
            "kind",
            content switch
            {
                Traffic => "traffic",
                FlowSet => "flows",
                _ => "topology",
            }
        );
        json.WriteString("name", content.ToString());
        if (content is Traffic traffic)
        {
            json.WriteNumber("messages", traffic.Arrivals.Count);
            json.WriteNumber("bytes", Bytes(traffic));
            json.WriteQuantity("end", End(traffic));
        }
        else if (content is FlowSet flows)
        {
            json.WriteNumber("flows", flows.Flows.Count);
            json.WriteNumber("receptions", flows.Receptions.Count);
            json.WriteQuantity("load", Load(flows));
        }

        if (((content as FlowSet)?.Network ?? content) is Network network)
        {
            json.WriteNumber("hosts", network.Hosts.Count);
            json.WriteNumber("switches", network.Switches.Count);
            json.WriteNumber("edges", network.Edges.Count);
        }
    }

    private static Ratio Load(FlowSet flows) => new(flows.Table.LegsOn.Max(flows.Table.LoadOf));

    private static long Bytes(Traffic traffic) =>
        long.CreateSaturating(traffic.Arrivals.Sum(arrival => (decimal)arrival.Size.TotalBytes));

    private static Duration End(Traffic traffic) => traffic.Arrivals is [.., var last] ? last.Time : Duration.Zero;
}
