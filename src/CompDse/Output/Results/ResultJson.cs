using System.Text.Json;

namespace CompDse;

/// <summary>
/// Results as JSON. It holds nothing of the machine or the moment, so that it can be kept in git and be a baseline.
/// </summary>
internal sealed class ResultJson(Utf8JsonWriter json, Results results, Details details)
{
    public static string Format(NamedResults experiment, Details details = default) =>
        JsonText.Document(json => Write(json, experiment, details));

    public static string Format(IEnumerable<NamedResults> study, Details details) =>
        JsonText.Document(json =>
            json.WriteObjects("experiments", study, experiment => Write(json, experiment, details))
        );

    private static void Write(Utf8JsonWriter json, NamedResults experiment, Details details)
    {
        if (experiment.Name is not null)
            json.WriteString("name", experiment.Name);
        new ResultJson(json, experiment.Results, details).Write();
    }

    private void Write()
    {
        json.WriteString("model", Fingerprint.OfModel(results.Experiment));
        WriteSearch();
        json.WriteObjects("points", results.Points, point =>
        {
            Write(point);
            if (details.Explains && point.IsStable && details.Covers(point, results))
                WriteExplanation(point);
            if (details.ShowsCode && details.Covers(point, results))
                json.WriteString("code", point.ToCode());
        });
        json.WriteObjects("warnings", results.Problems, warning =>
        {
            json.WriteString("code", warning.Id);
            json.WriteString("message", warning.Message);
        });
    }

    private void WriteSearch()
    {
        if (results.Experiment.Plan is not { } plan)
            return;

        json.WriteStartObject("search");
        json.WriteString("strategy", plan.Strategy.Name);
        json.WriteNumber("seed", plan.Seed);
        json.WriteNumber("islands", results.Shares);
        json.WriteNumber("evaluations", results.Evaluated.Count);
        json.WriteObjects("objectives", plan.Objectives, objective =>
        {
            json.WriteString("name", results.Experiment.Columns[objective.Column].Name);
            json.WriteString("goal", objective.IsMaximised ? "max" : "min");
        });
        if (results.Start is { } start)
        {
            json.WriteStartObject("start");
            Write(start);
            json.WriteEndObject();
        }

        if (results.UnstablePoints.Count > 0)
            json.WriteObjects("unstable_points", results.UnstablePoints, Write);
        json.WriteEndObject();
    }

    private void WriteExplanation(PointResult point)
    {
        if (point.Design.Queueing is null)
            ExplanationReport.Write(json, point.Explain());
        else
            PredictionReport.Write(json, Prediction.Run(point.Design));
    }

    private void WriteValue(string name, NamedMeasure column, object value)
    {
        if (value is Unstable)
            json.WriteNull(name + Figure.Suffix(column.Probe.Dimension));
        else
            json.WriteQuantity(name, value);
    }

    private void Write(PointResult point)
    {
        json.WriteString("mode", point.Design.Mode.Name);
        json.WriteStartObject("settings");
        foreach (var (axis, value) in point.Settings)
            json.WriteString(axis, value);
        json.WriteEndObject();
        if (point.Instability is { } instability)
        {
            json.WriteBoolean(Unstable.Label, true);
            json.WriteString("reason", instability.Reason);
        }

        WriteValue(Experiment.MakespanName, results.Experiment.Columns[0], point.Values[0]);
        json.WriteObjects("measures", results.Experiment.Columns.Zip(point.Values).Skip(1), measure =>
        {
            json.WriteString("name", measure.First.Name);
            WriteValue("value", measure.First, measure.Second);
        });
    }
}
