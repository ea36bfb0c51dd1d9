using System.Globalization;
using System.Text.Json;

namespace CompDse;

/// <summary>Formats a <see cref="Validation"/> as text tables or as JSON.</summary>
internal static class ValidationReport
{
    /// <summary>The labels of the ranges that <see cref="Validation.RangeEnds"/> defines.</summary>
    private static readonly string[] RangeLabels =
    [
        "under 1 ms",
        "1 to 10 ms",
        "10 to 100 ms",
        "100 ms to 1 s",
        "1 s or more",
    ];

    public static string Text(Validation validation)
    {
        List<object> parts = [Heading(validation), MeasureTable(validation)];
        if (RunValidationReport.Text(validation) is { } runs)
            parts.Insert(1, runs);
        if (!validation.ComparesLastJob)
            parts.AddRange([ReplayTable(validation), ProcessTable(validation)]);
        parts.AddRange(TaskValidationReport.Tables(validation.Jobs));
        return string.Join(Environment.NewLine, parts);
    }

    /// <summary>Formats the validations of several modes. The top-level figures are for all modes together.</summary>
    public static string Json(List<Validation> validations) =>
        JsonText.Document(json =>
        {
            var messages = validations.Sum(validation => validation.ErrorCounts.Sum());
            var messagesWithinOneMillisecond = validations.Sum(validation => validation.ErrorCounts[0]);
            json.WriteNumber("traced_s", validations.Sum(validation => validation.Traced.ExactSeconds));
            json.WriteNumber("simulated_s", validations.Sum(validation => validation.Simulated.ExactSeconds));
            json.WriteNumber("within_1ms", messages == 0 ? 1 : (double)messagesWithinOneMillisecond / messages);
            json.WriteObjects("modes", validations, validation => WriteMode(json, validation));
        });

    /// <summary>
    /// The error as a signed percentage of the traced value. It is empty if the traced value is zero.
    /// </summary>
    public static string RelativeError(double traced, double simulated)
    {
        var ratio = simulated / traced;
        if (!double.IsFinite(ratio))
            return "";

        return (ratio - 1).ToString("+0.0%;-0.0%;0.0%", CultureInfo.InvariantCulture);
    }

    /// <summary>The same for two durations or two ratios. It is empty if either has no value.</summary>
    public static string RelativeError(object traced, object simulated) =>
        traced is NoValue || simulated is NoValue ? "" : RelativeError(Figure.Number(traced), Figure.Number(simulated));

    private static string Heading(Validation validation)
    {
        var mode = $"mode {Problem.Printable(validation.Mode.Name)}";
        if (!validation.ComparesLastJob)
            return mode + Environment.NewLine;

        return $"{mode}, traced and simulated for {validation.Duration}{Environment.NewLine}"
            + $"The makespan of such a run is its duration, so the jobs are compared instead.{Environment.NewLine}";
    }

    private static TextTable MeasureTable(Validation validation)
    {
        List<Validation.MeasureComparison> measures =
        [
            new(NameOfEnd(validation), validation.Traced, validation.Simulated),
            .. validation.Measures,
        ];
        return new TextTable()
            .Text("measure", measures.Select(measure => measure.Name))
            .Figures("traced", measures.Select(measure => TextTable.Figure(measure.Traced)))
            .Figures("simulated", measures.Select(measure => TextTable.Figure(measure.Simulated)))
            .Figures("error", measures.Select(measure => RelativeError(measure.Traced, measure.Simulated)));
    }

    private static string NameOfEnd(Validation validation) =>
        validation.ComparesLastJob ? "end of the last job" : Experiment.MakespanName;

    private static TextTable ReplayTable(Validation validation) =>
        new TextTable()
            .Text("error in replay", RangeLabels)
            .Counts(validation.ComparesAllMessages ? "messages" : "outgoing messages", validation.ErrorCounts)
            .Ratios("share", Enumerable.Range(0, RangeLabels.Length).Select(validation.ShareOfRange));

    private static TextTable ProcessTable(Validation validation)
    {
        var processes = validation.Processes.OrderByDescending(process => process.Unexplained).ToList();
        return new TextTable()
            .Text("process", processes.Select(process => process.Name))
            .Durations("running", processes.ConvertAll(process => process.Running))
            .Durations("ready", processes.ConvertAll(process => process.Ready))
            .Durations("simulated ready", processes.ConvertAll(process => process.SimulatedReady))
            .Durations("blocked, unexplained", processes.ConvertAll(process => process.Unexplained));
    }

    private static void WriteMode(Utf8JsonWriter json, Validation validation)
    {
        json.WriteString("name", validation.Mode.Name);
        json.WriteQuantity("duration", validation.Duration);
        json.WriteString("compares", NameOfEnd(validation));
        json.WriteQuantity("traced", validation.Traced);
        json.WriteQuantity("simulated", validation.Simulated);
        json.WriteQuantity("within_1ms", validation.WithinOneMillisecond);
        json.WriteObjects("replay", Enumerable.Range(0, validation.ErrorCounts.Length), range =>
        {
            var rangeStart = range == 0 ? 0 : Validation.RangeEnds[range - 1];
            json.WriteQuantity("from", new Duration(rangeStart));
            json.WriteNumber("messages", validation.ErrorCounts[range]);
        });
        json.WriteObjects("measures", validation.Measures, measure =>
        {
            json.WriteString("name", measure.Name);
            json.WriteQuantity("traced", measure.Traced);
            json.WriteQuantity("simulated", measure.Simulated);
        });
        json.WriteObjects("processes", validation.Processes, process =>
        {
            json.WriteString("name", process.Name);
            json.WriteQuantity("running", process.Running);
            json.WriteQuantity("ready", process.Ready);
            json.WriteQuantity("simulated_ready", process.SimulatedReady);
            json.WriteQuantity("unexplained", process.Unexplained);
        });
        RunValidationReport.Write(json, validation);
        TaskValidationReport.Write(json, validation.Jobs);
    }
}
