using System.Text.Json;

namespace CompDse;

/// <summary>Where the message of a worst case spent its time, link by link, as text and as JSON.</summary>
internal static class HopReport
{
    private const int MostFlowsNamed = 3;

    public static string Text(Replay replay)
    {
        var crossings = new RouteTraffic(replay).Crossings().ToList();
        var latency = replay.Result.Observed;
        var table = new TextTable()
            .Text("link", crossings.Select(crossing => crossing.Link))
            .Durations("queued at", crossings.ConvertAll(crossing => crossing.Frame.Queued), atLeast: latency)
            .Durations("waited", crossings.ConvertAll(crossing => crossing.Wait), atLeast: latency)
            .Durations("sent in", crossings.ConvertAll(crossing => crossing.Transmission), atLeast: latency)
            .Counts("frames ahead", crossings.Select(crossing => (long)crossing.Ahead.Count))
            .Text(
                "mostly of",
                crossings.Select(crossing => string.Join(", ", crossing.FlowsAhead.Take(MostFlowsNamed)))
            );
        var heading =
            $"The worst case of {replay.Result.Reception} takes {TextTable.Figure(latency)}. Its last frame, from the release:";
        return Problem.Printable(heading) + Environment.NewLine + table;
    }

    public static void Write(Utf8JsonWriter json, Replay replay)
    {
        json.WriteString("flow", replay.Result.Reception.Flow);
        json.WriteString("target", replay.Result.Reception.Target.Name);
        json.WriteObjects("hops", new RouteTraffic(replay).Crossings(), crossing =>
        {
            json.WriteString("link", crossing.Link);
            json.WriteQuantity("queued", crossing.Frame.Queued);
            json.WriteQuantity("wait", crossing.Wait);
            json.WriteQuantity("transmission", crossing.Transmission);
            json.WriteNumber("frames_ahead", crossing.Ahead.Count);
            json.WriteStrings("flows_ahead", crossing.FlowsAhead);
        });
    }
}
