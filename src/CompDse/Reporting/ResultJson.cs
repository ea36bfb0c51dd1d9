using System.Text.Json;

namespace CompDse.Reporting;

internal static class ResultJson
{
    public static string Format(Results results) => JsonText.Document(json => Write(json, results));

    public static string Format(IReadOnlyList<(string Name, Results Results)> study) => JsonText.Document(json =>
        json.WriteObjects("experiments", study, experiment =>
        {
            json.WriteString("name", experiment.Name);
            Write(json, experiment.Results);
        }));

    private static void Write(Utf8JsonWriter json, Results results)
    {
        WritePoints(json, results);
        json.WriteObjects("warnings", results.Problems, warning =>
        {
            json.WriteString("code", warning.Id);
            json.WriteString("message", warning.Message);
        });
    }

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
            json.WriteQuantity("value", measure.Second);
        });
    });
}
