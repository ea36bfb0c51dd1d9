using System.Text.Json;

namespace CompDse;

/// <summary>Writes what the report's script needs to draw one experiment.</summary>
internal sealed class ExperimentSection(Utf8JsonWriter json, Results results)
{
    /// <summary>Each explained point costs a further run.</summary>
    private const int MostExplained = 24;

    /// <summary>A browser slows down with more points than this.</summary>
    private const int MostPoints = 5000;

    private readonly Experiment _experiment = results.Experiment;

    public void Write()
    {
        json.WriteString("model", results.ModelFingerprint);
        json.WriteString("headline", ResultTable.Headline(results));
        json.WriteStrings("warnings", results.Problems.Select(warning => warning.Message));
        json.WriteStrings("notes", Notes());
        json.WriteObjects("axes", _experiment.Axes, axis =>
        {
            json.WriteString("name", axis.Name);
            json.WriteStrings("labels", axis.Labels);
            json.WriteBoolean("ordered", axis.Ranking is not null);
        });
        json.WriteObjects("columns", _experiment.Columns, column =>
        {
            json.WriteString("name", column.Name);
            json.WriteString("dimension", column.Probe.Dimension.ToString());
            json.WriteBoolean("margin", column.Probe.IsMargin);
            json.WriteBoolean("rough", RangeNotes.IsRough(_experiment.Base, column.Probe));
        });
        WritePoints();
        if (_experiment.Plan is { } plan)
            WriteSearch(plan);
    }

    private IEnumerable<string> Notes()
    {
        if (RangeNotes.CouldHaveRange(_experiment.Base))
            return [RangeNotes.OneRecording];

        var aboutDetails = results.Answer.Select(RangeNotes.AboutExplanation).OfType<string>().Take(1);
        return [.. RangeNotes.Of(results), .. ValueColumns.Notes(results), .. aboutDetails];
    }

    /// <summary>
    /// A large sweep keeps an even sample of its points. It also keeps the points that differ from the best on one
    /// axis, since those make the curves.
    /// </summary>
    private void WritePoints()
    {
        var points = results.Points;
        var best = results.Best;
        var centre = results.Answer[Math.Max(best, 0)].Choices;
        var all = Enumerable.Range(0, points.Count).ToList();
        var neighbours = all.FindAll(index => Choices.CountDifferences(points[index].Choices, centre) <= 1);

        var isLargeSweep = _experiment.Plan is null && points.Count > MostExplained;
        var explained = EvenSample.Of(isLargeSweep ? neighbours : all, MostExplained).ToHashSet();
        if (best >= 0)
            explained.Add(best);

        var kept = EvenSample.Of(all, MostPoints).Union(EvenSample.Of(neighbours, MostPoints)).Union(explained).Order();
        json.WriteNumber("total", points.Count);
        json.WriteNumber("best", best);
        json.WriteObjects("points", kept, index => WritePoint($"{index}", points[index], explained.Contains(index)));
    }

    private void WriteSearch(SearchPlan plan)
    {
        json.WriteStartObject("search");
        json.WriteObjects("objectives", plan.Objectives, objective =>
        {
            json.WriteNumber("column", objective.Column);
            json.WriteBoolean("maximised", objective.IsMaximised);
        });

        PointResult[] start = results.Start is null ? [] : [results.Start];
        json.WriteObjects("start", start, point => WritePoint("start", point, isExplained: true));

        var sampled = EvenSample.Indices(results.Evaluated.Count, MostPoints).Union(Improvements(plan));
        var drawable = sampled.Where(index => plan.FirstMissingColumn(results.Evaluated[index]) is null);
        json.WriteObjects("tried", drawable.Order(), index =>
        {
            json.WriteNumber("number", index + 1);
            json.WriteBoolean("allowed", plan.Violation(results.Evaluated[index]) == 0);
            WriteValues(results.Evaluated[index]);
        });
        json.WriteEndObject();
    }

    /// <summary>The evaluations that met the constraints and beat all earlier ones in the first objective.</summary>
    private IEnumerable<int> Improvements(SearchPlan plan)
    {
        var bestScore = double.PositiveInfinity;
        foreach (var (index, point) in results.Evaluated.Index())
        {
            var score = plan.Objectives[0].Score(point);
            if (score < bestScore && plan.Violation(point) == 0)
            {
                bestScore = score;
                yield return index;
            }
        }
    }

    private void WritePoint(string id, PointResult point, bool isExplained)
    {
        json.WriteString("id", id);
        json.WriteNumbers("choices", point.Choices.Select(choice => (double)choice));
        json.WriteBoolean("unstable", !point.IsStable);
        WriteValues(point);
        if (point.Samples is not null)
            WriteRanges(point);
        if (isExplained && point.IsStable)
            WriteDetail(point);
    }

    private void WriteValues(PointResult point)
    {
        json.WriteStartArray("values");
        foreach (var value in point.Values)
        {
            if (value is NoValue)
                json.WriteNullValue();
            else
                json.WriteNumberValue(Figure.Number(value));
        }

        json.WriteEndArray();
    }

    private void WriteRanges(PointResult point) =>
        json.WriteObjects("ranges", Enumerable.Range(0, point.Values.Length), column =>
        {
            if (point.RangeAt(column) is not { IsWide: true } range)
                return;

            json.WriteNumber("low", Figure.Number(range.Low));
            json.WriteNumber("high", Figure.Number(range.High));
            if (results.GroupOf(point, column) is { } group)
                json.WriteNumber("group", group);
        });

    private void WriteDetail(PointResult point)
    {
        var view = PointViews.Of(point);
        json.WriteStartObject("detail");
        json.WriteString("cards", view.CardsName);
        if (point.Design.Kind.HasCode)
            json.WriteString("code", point.ToCode());
        view.WriteForReport(json);
        json.WriteEndObject();
    }
}
