using System.Text.Json;

namespace CompDse;

/// <summary>
/// Writes results as JSON. The text holds nothing of the machine or the moment, so that it can be kept in git and be a
/// baseline.
/// </summary>
internal sealed class ResultJson(Utf8JsonWriter json, Results results, Details details)
{
    private readonly Experiment _experiment = results.Experiment;

    public void Write()
    {
        json.WriteString("model", results.ModelFingerprint);
        if (_experiment.Plan is { } plan)
            WriteSearch(plan);

        json.WriteObjects("points", results.Points, point =>
        {
            WritePoint(point);
            WriteDetails(point);
        });
        json.WriteObjects("warnings", results.Problems, warning =>
        {
            json.WriteString("code", warning.Id);
            json.WriteString("message", warning.Message);
        });
    }

    private void WriteSearch(SearchPlan plan)
    {
        json.WriteStartObject("search");
        json.WriteString("strategy", plan.Strategy.Name);
        json.WriteNumber("seed", plan.Seed);
        json.WriteNumber("islands", results.Shares);
        json.WriteNumber("evaluations", results.Evaluated.Count);
        json.WriteObjects("objectives", plan.Objectives, objective =>
        {
            json.WriteString("name", _experiment.Columns[objective.Column].Name);
            json.WriteString("goal", objective.IsMaximised ? "max" : "min");
        });
        if (results.Start is { } start)
        {
            json.WriteStartObject("start");
            WritePoint(start);
            json.WriteEndObject();
        }

        if (results.EqualToBest.Count > 0)
            json.WriteObjects("equal_points", results.EqualToBest, WritePoint);
        if (results.UnstablePoints.Count > 0)
            json.WriteObjects("unstable_points", results.UnstablePoints, WritePoint);
        json.WriteEndObject();
    }

    private void WritePoint(PointResult point)
    {
        json.WriteString("mode", point.Design.Mode.Name);
        json.WriteStartObject("settings");
        foreach (var (axis, value) in point.Settings)
            json.WriteString(axis, value);
        json.WriteEndObject();

        if (point.Instability is { } instability)
        {
            json.WriteBoolean(NoValue.UnstableLabel, true);
            json.WriteString("reason", instability.Reason);
        }

        if (point.Samples is { } samples)
            json.WriteNumber("runs", samples.Runs.Count);

        // The makespan has a key of its own. Any other primary measure is the first of the measures.
        var hasMakespan = _experiment.Columns[0].Probe.Kind == MeasureKind.Makespan;
        if (hasMakespan)
            WriteValue(Experiment.MakespanName, point, column: 0);

        var columns = Enumerable.Range(0, _experiment.Columns.Length).Skip(hasMakespan ? 1 : 0);
        json.WriteObjects("measures", columns, column =>
        {
            json.WriteString("name", _experiment.Columns[column].Name);
            WriteValue("value", point, column);
        });
    }

    private void WriteValue(string name, PointResult point, int column)
    {
        if (point.Values[column] is NoValue)
            json.WriteNull(name + Figure.Suffix(_experiment.Columns[column].Probe.Dimension));
        else
            json.WriteQuantity(name, point.Values[column]);

        json.WriteRange(name, point.RangeAt(column));
        if (results.GroupOf(point, column) is { } group)
            json.WriteNumber($"{name}_equal_group", group);
    }

    private void WriteDetails(PointResult point)
    {
        if (details.Explains && point.IsStable && details.Covers(point, results))
            PointViews.Of(point).WriteJson(json);
        if (details.ShowsCode && details.Covers(point, results))
            json.WriteString("code", point.ToCode());
    }
}
