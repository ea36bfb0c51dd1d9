using System.Text.Json;

namespace CompDse;

/// <summary>Shows the results of an experiment, with a row for each design point.</summary>
internal sealed class ExperimentPresentation(ExperimentOutcome outcome) : IPresentation
{
    /// <summary>The name of the stored files of an experiment that has no name.</summary>
    public const string UsualFileName = "results";

    private readonly Results _results = outcome.Results;

    public bool ShowsFailures => false;

    private Experiment Experiment => _results.Experiment;

    public string Table() => ResultTable.Format(_results);

    public IEnumerable<string> Paragraphs(Details details)
    {
        if (!details.Explains && !details.ShowsCode)
            yield break;

        var chosen = details.Chosen(_results);
        var view = details.Explains && chosen.IsStable ? PointViews.Of(chosen) : null;
        if (_results.Points.Count > 1)
        {
            if (details.Point is null && view?.Overview(_results) is { } overview)
                yield return overview;

            var hint = details.Point is null && chosen.IsStable ? $", {WhyChosen()}; --point N chooses another" : "";
            yield return $"Point {details.IndexIn(_results)}{hint}:{Environment.NewLine}";
        }

        if (details.Explains)
        {
            yield return view?.Text()
                ?? Problem.Printable($"It has no figures, as {chosen.Instability!.Reason}") + Environment.NewLine;
        }
        if (details.ShowsCode)
            yield return chosen.ToCode().ReplaceLineEndings() + Environment.NewLine;
    }

    public void WriteJson(Utf8JsonWriter json, Details details)
    {
        if (outcome.Name is not null)
            json.WriteString("name", outcome.Name);
        new ResultJson(json, _results, details).Write();
    }

    public IEnumerable<OutputFile> StoredFiles()
    {
        var name = outcome.Name ?? UsualFileName;
        yield return new($"{name}.json", text =>
            text.WriteLine(JsonText.Document(json => WriteJson(json, details: default)))
        );
        yield return new($"{name}.csv", text => text.Write(ResultCsv.Format(_results)));
    }

    public void SaveTimeline(string path, Details details)
    {
        var chosen = details.Chosen(_results);
        if (!chosen.IsStable)
            throw new CompDseException(chosen.InstabilityProblem()).Within("--timeline");
        PointViews.Of(chosen).SaveTimeline(path);
    }

    public ReportSection Section()
    {
        var title = outcome.Name ?? (Experiment.Plan is null ? "What-ifs" : "Search");
        return new("experiment", title, json => new ExperimentSection(json, _results).Write());
    }

    public JobSummary Summary() =>
        new(outcome.Name ?? "what-ifs", CountedPoints(), Experiment.Columns[0].Name, LeastPrimaryValue(), Answer());

    /// <summary>
    /// The least makespan is best. But the point with the least of another primary measure may miss deadlines.
    /// </summary>
    private string WhyChosen()
    {
        var isBest = Experiment.Plan is not null || Experiment.Columns[0].Probe.Kind == MeasureKind.Makespan;
        return isBest ? "the best" : $"where the {Experiment.Columns[0].Name} is least";
    }

    private string CountedPoints()
    {
        var evaluated = Experiment.Plan is null ? "" : $" of {Wording.Number(_results.Evaluated.Count)} evaluated";
        var unstable =
            _results.UnstablePoints.Count == 0 ? "" : $", {Wording.Number(_results.UnstablePoints.Count)} unstable";
        return Wording.Number(_results.Points.Count) + evaluated + unstable;
    }

    private string LeastPrimaryValue()
    {
        var least = _results.Points.Where(point => point.IsStable).Min(point => point.Values[0]);
        return least is null ? "" : TextTable.Figure(least);
    }

    /// <summary>The points that a search found with their objectives, or null for a sweep.</summary>
    private MarkdownTable? Answer()
    {
        if (Experiment.Plan is not { } plan || _results.Points.Count == 0)
            return null;

        var columns = plan.Objectives.Select(objective => objective.Column).ToList();
        string[] headers = ["point", "settings", .. columns.Select(column => Experiment.Columns[column].Name)];
        return new(headers, [.. _results.Points.Select(Row)]);

        string[] Row(PointResult point, int number) =>
            [
                $"{number}",
                Wording.Settings(point.Settings),
                .. columns.Select(column => TextTable.Figure(point.Values[column])),
            ];
    }
}
