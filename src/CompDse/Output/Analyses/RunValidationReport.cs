using System.Text.Json;

namespace CompDse;

/// <summary>Formats the part of a validation that compares the prediction with every recorded run.</summary>
internal static class RunValidationReport
{
    public static string? Text(Validation validation)
    {
        if (RunValidation.Of(validation) is not { } compared)
            return null;

        var runs = compared.Runs;
        var table = new TextTable()
            .Counts("run", runs.Select(run => (long)run.Number))
            .Durations("traced", runs.ConvertAll(run => run.Traced))
            .Figures("error", runs.Select(run => ValidationReport.RelativeError(run.Traced, compared.Predicted)));
        var prediction = RoughFigure.Of(compared.Predicted);
        if (compared.Range is { } range)
        {
            table.Text("in range", runs.Select(run => compared.Covers(run.Traced) == true ? "yes" : "no"));
            prediction += $", with a 90% range of {RoughFigure.Between(range.Low, range.High)}";
        }

        return $"{table}The predicted makespan is {prediction}. The other tables are of the typical run.{Environment.NewLine}";
    }

    public static void Write(Utf8JsonWriter json, Validation validation)
    {
        if (RunValidation.Of(validation) is not { } compared)
            return;

        json.WriteQuantity(Experiment.MakespanName, compared.Predicted);
        json.WriteRange(Experiment.MakespanName, compared.Range);
        json.WriteObjects("runs", compared.Runs, run =>
        {
            json.WriteNumber("run", run.Number);
            json.WriteQuantity("traced", run.Traced);
            if (compared.Covers(run.Traced) is { } isCovered)
                json.WriteBoolean("in_range", isCovered);
        });
    }
}
