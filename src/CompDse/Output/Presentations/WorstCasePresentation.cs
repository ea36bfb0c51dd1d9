using System.Text.Json;

namespace CompDse;

/// <summary>Shows the worst cases of one flow set, with a row for each reception.</summary>
internal sealed class WorstCasePresentation(WorstCaseOutcome outcome) : IPresentation
{
    private const int MostTimelines = 30;

    private readonly WorstCases _cases = outcome.Cases;
    private readonly WorstCaseView _view = new(outcome.Cases, outcome.Chosen) { MostTimelines = MostTimelines };

    public bool ShowsFailures => true;

    public string Table() => WorstCaseReport.Text(_cases, outcome.Chosen).TrimEnd() + Environment.NewLine;

    public IEnumerable<string> Paragraphs(Details details)
    {
        if (details.Explains)
            yield return _view.HopText();
        if (details.ShowsCode)
            yield return outcome.Code!.ReplaceLineEndings() + Environment.NewLine;
    }

    public void WriteJson(Utf8JsonWriter json, Details details)
    {
        WorstCaseReport.Write(json, _cases);
        if (details.Explains)
            _view.WriteHops(json);
        if (details.ShowsCode)
            json.WriteString("code", outcome.Code);
    }

    public IEnumerable<OutputFile> StoredFiles() =>
        [
            new("results.json", text => text.WriteLine(WorstCaseReport.Json(_cases))),
            new("results.csv", text => WorstCaseReport.WriteCsv(text, _cases)),
            new("cases.json", text => text.WriteLine(CaseFile.Format(_cases))),
        ];

    public void SaveTimeline(string path, Details details, Action<Problem> warn) => _view.SaveTimeline(path, warn);

    public ReportSection Section() => new("worstCases", _cases.Plan.Table.Set.Network.Name, _view.WriteForReport);

    public JobSummary Summary()
    {
        var longest = _cases.Receptions.Max(result => result.Observed);
        var receptions = Wording.Count(_cases.Receptions.Count, "reception");
        return new(
            _cases.Plan.Table.Set.Network.Name,
            receptions,
            $"{Design.LongestObservedLatency}",
            TextTable.Figure(longest)
        )
        {
            Notes = [.. WorstCaseReport.Notes(_cases)],
        };
    }
}
