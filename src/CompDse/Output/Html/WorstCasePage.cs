using System.Text.Json;

namespace CompDse;

/// <summary>What the script of the worst cases' report gets.</summary>
internal static class WorstCasePage
{
    private const int MostTimelines = 30,
        MostFrames = 3000;

    /// <param name="cases">The results.</param>
    /// <param name="chosen">Receptions whose timelines come before those of the most critical.</param>
    public static string Html(WorstCases cases, List<ReceptionResult> chosen) =>
        HtmlReport.Page(
            "worst-cases.js",
            JsonText.Document(
                json =>
                {
                    WorstCaseReport.Write(json, cases);
                    json.WriteString("headline", WorstCaseReport.Headline(cases));
                    json.WriteStrings("notes", WorstCaseReport.Notes(cases));
                    json.WriteNumbers(
                        "critical",
                        WorstCaseReport.MostCritical(cases).Select(result => (double)result.Index)
                    );
                    json.WriteObjects(
                        "timelines",
                        Replay.Of(cases, chosen.Union(WorstCaseReport.MostCritical(cases).Take(MostTimelines))),
                        replay => Write(json, replay)
                    );
                },
                isIndented: false
            )
        );

    // Times count from the message's release. Frames that were gone before its ports became busy are left out.
    private static void Write(Utf8JsonWriter json, Replay replay)
    {
        var table = replay.Result.Conditions.Table;
        var record = replay.Result.Record;
        var edges = replay.Result.Reception.Legs.Select(table.EdgeOf).ToList();
        json.WriteNumber("reception", replay.Result.Index);
        json.WriteStrings("links", edges.Select(edge => table.Graph.Edges[edge].ToString()));
        var shown = replay
            .Transmissions.Where(entry =>
                entry.End >= record.Sent - record.Latency && entry.Start <= record.Sent + record.Latency
            )
            .OrderByDescending(entry => replay.IsWorst(entry.Frame))
            .ThenByDescending(entry => entry.Start);
        json.WriteObjects("frames", shown.Take(MostFrames), entry =>
        {
            json.WriteString("flow", table.Streams[entry.Frame.Message].Name);
            json.WriteNumber("link", edges.IndexOf(table.EdgeOf(entry.Frame.Leg)));
            json.WriteNumber(
                "urgency",
                table
                    .ClassOn(entry.Frame.Leg)
                    .CompareTo(
                        table.ClassOn(replay.Result.Reception.Legs[edges.IndexOf(table.EdgeOf(entry.Frame.Leg))])
                    )
            );
            json.WriteBoolean("own", replay.IsWorst(entry.Frame));
            json.WriteNumbers(
                "times",
                [
                    (entry.Ready - record.Sent) / 1e12,
                    (entry.Start - record.Sent) / 1e12,
                    (entry.End - record.Sent) / 1e12,
                ]
            );
        });
    }
}
