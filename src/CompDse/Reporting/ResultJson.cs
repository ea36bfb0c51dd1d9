using System.Text.Json;

namespace CompDse.Reporting;

internal static class ResultJson
{
    public static string Format(Results results) => JsonText.Document(json => WritePoints(json, results));

    public static string Format(IReadOnlyList<(string Name, Results Results)> study) => JsonText.Document(json =>
        json.WriteObjects("experiments", study, experiment =>
        {
            json.WriteString("name", experiment.Name);
            WritePoints(json, experiment.Results);
        }));

    private static void WritePoints(Utf8JsonWriter json, Results results) => json.WriteObjects("points", results.Points, point =>
    {
        json.WriteString("mode", point.Design.Mode.Name);
        json.WriteStartObject("settings");
        foreach (var (axis, value) in point.Settings)
            json.WriteString(axis, value);
        json.WriteEndObject();
        json.WriteNumber("makespan_s", point.Makespan.ExactSeconds);
        json.WriteObjects("measures", results.Experiment.Measures.Zip(point.Values), measure =>
        {
            json.WriteString("name", measure.First.Name);
            if (measure.Second is Duration time)
                json.WriteNumber("value_s", time.ExactSeconds);
            else
                json.WriteNumber("value", ((Ratio)measure.Second).Value);
        });
    });
}
