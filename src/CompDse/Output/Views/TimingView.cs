using System.Text.Json;

namespace CompDse;

/// <summary>
/// Explains a point with tasks, topics or capacities by its response times, chains, queues and schedule.
/// </summary>
internal sealed class TimingView(DesignTiming timing, TimingCardLimits limits) : IPointView
{
    /// <summary>The most rows of a table in a terminal.</summary>
    public const int MostRows = 50;

    public string CardsName => "timing";

    public string Text() => string.Join(Environment.NewLine, [Summary(), .. WorstTexts()]);

    /// <summary>The sentences and the tables.</summary>
    public string Summary()
    {
        var lines = TimingNotes.AsLines(TimingNotes.All(timing));
        return string.Join(Environment.NewLine, [lines, .. new TimingTables(timing, MostRows).All()]);
    }

    /// <summary>A paragraph each for the worst job and for the worst instance of a chain.</summary>
    public IEnumerable<string> WorstTexts() => InstanceReport.WorstOf(timing).Select(report => report.Text());

    public void WriteJson(Utf8JsonWriter json)
    {
        var members = new TimingJson(json, timing);
        json.WriteStartObject("timing");
        members.Write();
        members.WriteWorst();
        json.WriteEndObject();
    }

    public void SaveTimeline(string path, Action<Problem> warn) => ScheduleTimeline.Write(path, timing, warn);

    public void WriteForReport(Utf8JsonWriter json)
    {
        json.WriteBoolean("prefersOwnMeasures", timing.Design.RunsForItsDuration);
        new TimingCards(json, timing, limits).Write(new TimingTables(timing, limits.Rows).All());
    }
}
