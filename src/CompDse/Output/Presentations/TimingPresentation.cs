using System.Text.Json;

namespace CompDse;

/// <summary>Shows the timing of one design, with a row for each task and chain.</summary>
internal sealed class TimingPresentation(TimingOutcome outcome) : IPresentation
{
    private const string Title = "Timing";

    private readonly DesignTiming _timing = outcome.Timing;
    private readonly TimingView _view = new(outcome.Timing, TimingCardLimits.OfOneDesign);

    public bool ShowsFailures => true;

    public bool CouldHaveRanges => RangeNotes.CouldHaveRange(_timing.Design);

    private string Code => _timing.Design.Kind.CodeOf(_timing.Design);

    public string Table() => _view.Summary();

    public IEnumerable<string> Paragraphs(Details details)
    {
        if (details.Explains)
        {
            foreach (var paragraph in _view.WorstTexts())
                yield return paragraph;
        }

        if (details.ShowsCode)
            yield return Code.ReplaceLineEndings() + Environment.NewLine;
    }

    public void WriteJson(Utf8JsonWriter json, Details details)
    {
        json.WriteString("model", outcome.Experiment.ModelFingerprint);
        json.WriteString("mode", _timing.Design.Mode.Name);
        json.WriteStartObject("settings");
        foreach (var (axis, value) in outcome.Settings)
            json.WriteString(axis, value);
        json.WriteEndObject();

        var members = new TimingJson(json, _timing);
        members.Write();
        if (details.Explains)
            members.WriteWorst();
        if (details.ShowsCode)
            json.WriteString("code", Code);

        var warnings = _timing.Overloads.Select(overload => overload.Problem).Concat(outcome.Warnings);
        json.WriteObjects("warnings", warnings, warning =>
        {
            json.WriteString("code", warning.Id);
            json.WriteString("message", warning.Message);
        });
    }

    public IEnumerable<OutputFile> StoredFiles() =>
        [
            new("results.json", text => text.WriteLine(JsonText.Document(json => WriteJson(json, details: default)))),
            new("tasks.csv", text => TimingCsv.WriteTasks(text, _timing)),
            new("chains.csv", text => TimingCsv.WriteChains(text, _timing)),
        ];

    public void SaveTimeline(string path, Details details, Action<Problem> warn) => _view.SaveTimeline(path, warn);

    public ReportSection Section() => new("timing", Title, json =>
        {
            json.WriteString("settings", Wording.Settings(outcome.Settings));
            json.WriteStrings("warnings", outcome.DesignWarnings.Select(warning => warning.Message));
            _view.WriteForReport(json);
        });

    public JobSummary Summary()
    {
        var hasDeadline = _timing.Tasks.Exists(task => task.Deadline is not null);
        var missed = _timing.Tasks.Count(task => task.Verdict == DeadlineVerdict.SeenMissed);
        var firstTable = new TimingTables(_timing, mostRows: int.MaxValue).All().First();
        return new(
            "timing",
            Size: "1",
            $"{Design.MissedDeadlines}",
            hasDeadline ? Wording.Number(missed) : "",
            AsMarkdown(firstTable)
        )
        {
            Notes = [.. TimingNotes.All(_timing)],
        };
    }

    private static MarkdownTable AsMarkdown(TimingTable table)
    {
        var rows = table
            .Columns[0]
            .Cells.Select((_, row) => table.Columns.Select(column => column.Cells[row]).ToArray());
        return new([.. table.Columns.Select(column => column.Header)], [.. rows]);
    }
}
