using System.Text.Json;

namespace CompDse;

/// <summary>
/// Explains a flow set's point by the worst case of each reception, and by the frames behind the most critical.
/// </summary>
/// <param name="cases">What the search found.</param>
/// <param name="chosen">
/// The receptions that the user has asked about. If there are none, the most critical are shown.
/// </param>
internal sealed class WorstCaseView(WorstCases cases, List<ReceptionResult> chosen) : IPointView
{
    private const int MostFramesDrawn = 3000;

    public string CardsName => "flows";

    /// <summary>
    /// The number of critical receptions whose frames the report can draw, beside the chosen receptions.
    /// </summary>
    public int MostTimelines { get; init; } = 8;

    /// <summary>
    /// The worst cases that are explained hop by hop: those of the chosen receptions, or else the most critical.
    /// </summary>
    public List<Replay> Explained => field ??= Replay.Of(cases, chosen is [] ? MostCritical.Take(1) : chosen);

    private IEnumerable<ReceptionResult> MostCritical => DeadlineVerdicts.MostCriticalFirst(cases);

    public string Text() => WorstCaseReport.Text(cases, chosen) + Environment.NewLine + HopText();

    public string HopText() => string.Join(Environment.NewLine, Explained.Select(HopReport.Text));

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("worst_cases");
        WorstCaseReport.Write(json, cases);
        WriteHops(json);
        json.WriteEndObject();
    }

    public void WriteHops(Utf8JsonWriter json) =>
        json.WriteObjects("explained", Explained, replay => HopReport.Write(json, replay));

    public void SaveTimeline(string path, Action<Problem> warn) => FrameTimeline.Write(path, Explained[0]);

    public void WriteForReport(Utf8JsonWriter json)
    {
        WorstCaseReport.Write(json, cases);
        json.WriteString("headline", WorstCaseReport.Headline(cases));
        json.WriteBoolean("prefersOwnMeasures", true);
        json.WriteStrings("notes", WorstCaseReport.Notes(cases));
        json.WriteNumbers("critical", MostCritical.Select(result => (double)result.Index));

        var replays = Replay.Of(cases, chosen.Union(MostCritical.Take(MostTimelines)));
        json.WriteObjects("timelines", replays, replay => WriteTimeline(json, new(replay)));
    }

    /// <summary>The times count from the release of the worst message, in seconds.</summary>
    private static void WriteTimeline(Utf8JsonWriter json, RouteTraffic traffic)
    {
        json.WriteNumber("reception", traffic.Result.Index);
        json.WriteStrings("links", traffic.Links);

        // The message itself is drawn in any case, and then the latest of the other frames.
        var frames = traffic.Frames.OrderByDescending(frame => frame.IsOwn).ThenByDescending(frame => frame.Start);
        json.WriteObjects("frames", frames.Take(MostFramesDrawn), frame =>
        {
            json.WriteString("flow", frame.Flow);
            json.WriteNumber("link", frame.Hop);
            json.WriteNumber("urgency", frame.Urgency);
            json.WriteBoolean("own", frame.IsOwn);
            json.WriteNumbers("times", [frame.Queued.TotalSeconds, frame.Start.TotalSeconds, frame.End.TotalSeconds]);
        });
    }
}
