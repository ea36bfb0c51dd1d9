using System.Text.Json;

namespace CompDse;

/// <summary>Explains a replay by its critical path, and adds its chains.</summary>
internal sealed class ReplayWithChainsView(ReplayWithChains replay) : IPointView
{
    private readonly CriticalPathView _path = new(replay.Explanation);
    private readonly TimingView _timing = new(replay.Timing, TimingCardLimits.OfPoint);

    public string CardsName => "workloadWithChains";

    public string Text()
    {
        var chains = new TimingTables(replay.Timing, TimingView.MostRows).Chains();
        var remarks = TimingNotes.AsLines(TimingNotes.Remarks(replay.Timing));
        return string.Join(Environment.NewLine, [_path.Text(), $"{chains}{remarks}", .. _timing.WorstTexts()]);
    }

    public string? Overview(Results results) => _path.Overview(results);

    public void WriteJson(Utf8JsonWriter json)
    {
        _path.WriteJson(json);
        _timing.WriteJson(json);
    }

    public void SaveTimeline(string path, Action<Problem> warn) => _path.SaveTimeline(path, warn);

    public void WriteForReport(Utf8JsonWriter json)
    {
        var limits = TimingCardLimits.OfPoint;
        _path.WriteForReport(json);
        json.WriteStartObject("timing");
        new TimingCards(json, replay.Timing, limits).Write([new TimingTables(replay.Timing, limits.Rows).Chains()]);
        json.WriteEndObject();
    }
}
