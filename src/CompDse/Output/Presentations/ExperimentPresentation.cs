using System.Text.Json;

namespace CompDse;

/// <summary>Shows the results of an experiment, with a row for each design point.</summary>
internal sealed class ExperimentPresentation(ExperimentOutcome outcome) : IPresentation
{
    /// <summary>The name of the stored files of an experiment that has no name.</summary>
    public const string UsualFileName = "results";

    private readonly Results _results = outcome.Results;

    public bool ShowsFailures => false;

    public bool CouldHaveRanges => RangeNotes.CouldHaveRange(Experiment.Base);

    private Experiment Experiment => _results.Experiment;

    /// <summary>The column that counts the missed deadlines of tasks, or -1 if there is none.</summary>
    private int MissesColumn =>
        Experiment.Base.Workload.TaskSet.IsEmpty ? -1 : Experiment.ColumnOf(Design.MissedDeadlines.Probe);

    /// <summary>Whether the makespan is only the duration that was given, and so says nothing of a point.</summary>
    private bool HasFixedLength => Experiment.Base.RunsForItsDuration;

    public string Table() => ResultTable.Format(_results);

    public IEnumerable<string> Paragraphs(Details details)
    {
        if (!details.Explains && DeadlinesOfBest() is { } deadlines)
            yield return deadlines;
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
            if (RangeNotes.AboutExplanation(chosen) is { } note)
                yield return note + Environment.NewLine;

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

    public void SaveTimeline(string path, Details details, Action<Problem> warn)
    {
        var chosen = details.Chosen(_results);
        if (!chosen.IsStable)
            throw new CompDseException(chosen.InstabilityProblem()).Within("--timeline");
        PointViews.Of(chosen).SaveTimeline(path, warn);
    }

    public ReportSection Section()
    {
        var title = outcome.Name ?? (Experiment.Plan is null ? "What-ifs" : "Search");
        return new("experiment", title, json => new ExperimentSection(json, _results).Write());
    }

    public JobSummary Summary()
    {
        var column = Experiment.UsualColumn;
        return new(
            outcome.Name ?? "what-ifs",
            CountedPoints(),
            Experiment.Columns[column].Name,
            LeastValue(column),
            Answer()
        )
        {
            Notes = [.. NotesOnMisses(), .. RangeNotes.Of(_results)],
        };
    }

    /// <summary>
    /// The least makespan is best. But the point with the least of another primary measure may miss deadlines.
    /// </summary>
    private string WhyChosen()
    {
        if (Experiment.Plan is null && HasFixedLength)
            return MissesColumn >= 0 ? "the first with the fewest missed deadlines" : "the first stable point";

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

    private string LeastValue(int column)
    {
        var least = _results
            .Points.Where(point => point.Values[column] is not NoValue)
            .MinBy(point => point.Values[column]);
        return least is null ? "" : RangeNotes.ValueWithRange(least, column, Experiment.Columns[column].Probe);
    }

    /// <summary>A missed deadline fails no check unless that is required, but a summary must not hide it.</summary>
    private IEnumerable<string> NotesOnMisses()
    {
        var column = MissesColumn;
        var missing = column < 0 ? 0 : _results.Points.Count(point => point.Values[column] is > 0);
        var points = Wording.Count(_results.Points.Count, "point");
        if (missing > 0)
            yield return $"A task misses its deadline at {Wording.Number(missing)} of {points}.";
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
                .. columns.Select(column => RangeNotes.ValueWithRange(point, column, Experiment.Columns[column].Probe)),
            ];
    }

    /// <summary>The table of a search only counts missed deadlines, so this says whose they are.</summary>
    private string? DeadlinesOfBest()
    {
        var minimisesMisses = Experiment.Plan?.Objectives is [var objective] && objective.Column == MissesColumn;
        if (!minimisesMisses || _results.Points is not [{ IsStable: true } best])
            return null;

        var verdicts = TimingNotes.TasksByVerdict(DesignTiming.Of(best.Design));
        return TimingNotes.AsLines(["The deadlines of the best design:", .. verdicts]);
    }
}
