using System.Globalization;

namespace CompDse;

internal static class ValidationReport
{
    private static readonly string[] Ranges =
    [
        "under 1 ms",
        "1 to 10 ms",
        "10 to 100 ms",
        "100 ms to 1 s",
        "1 s or more",
    ];

    public static string Text(Validation validation)
    {
        List<(string Name, object Traced, object Simulated)> measures =
        [
            (Experiment.MakespanName, validation.Traced, validation.Simulated),
            .. validation.Measures,
        ];
        var processes = validation.Processes.OrderByDescending(process => process.Traced.Unexplained).ToList();
        return string.Join(
            Environment.NewLine,
            $"mode {Problem.Printable(validation.Mode.Name)}{Environment.NewLine}",
            new TextTable()
                .Text("measure", measures.Select(measure => measure.Name))
                .Figures("traced", measures.Select(measure => TextTable.Figure(measure.Traced)))
                .Figures("simulated", measures.Select(measure => TextTable.Figure(measure.Simulated)))
                .Figures("error", measures.Select(measure => Error(measure.Traced, measure.Simulated))),
            new TextTable()
                .Text("error in replay", Ranges)
                .Counts(validation.ComparesAllMessages ? "messages" : "outgoing messages", validation.ErrorCounts)
                .Ratios("share", Enumerable.Range(0, Ranges.Length).Select(validation.ShareOfRange)),
            new TextTable()
                .Text("process", processes.Select(process => process.Traced.Process))
                .Durations("running", processes.ConvertAll(process => new Duration(process.Traced.Running)))
                .Durations("ready", processes.ConvertAll(process => new Duration(process.Traced.Ready)))
                .Durations("simulated ready", processes.ConvertAll(process => process.SimulatedReady))
                .Durations(
                    "blocked, unexplained",
                    processes.ConvertAll(process => new Duration(process.Traced.Unexplained))
                )
        );
    }

    /// <summary>The top-level figures are those of all modes together.</summary>
    public static string Json(List<Validation> validations) =>
        JsonText.Document(json =>
        {
            var messages = validations.Sum(validation => validation.ErrorCounts.Sum());
            json.WriteNumber("traced_s", validations.Sum(validation => validation.Traced.ExactSeconds));
            json.WriteNumber("simulated_s", validations.Sum(validation => validation.Simulated.ExactSeconds));
            json.WriteNumber(
                "within_1ms",
                messages == 0 ? 1 : (double)validations.Sum(validation => validation.ErrorCounts[0]) / messages
            );
            json.WriteObjects("modes", validations, validation =>
            {
                json.WriteString("name", validation.Mode.Name);
                json.WriteQuantity("traced", validation.Traced);
                json.WriteQuantity("simulated", validation.Simulated);
                json.WriteQuantity("within_1ms", validation.WithinOneMillisecond);
                json.WriteObjects("replay", validation.ErrorCounts.Index(), range =>
                {
                    json.WriteQuantity(
                        "from",
                        new Duration(range.Index == 0 ? 0 : Validation.RangeEnds[range.Index - 1])
                    );
                    json.WriteNumber("messages", range.Item);
                });
                json.WriteObjects("measures", validation.Measures, measure =>
                {
                    json.WriteString("name", measure.Name);
                    json.WriteQuantity("traced", measure.Traced);
                    json.WriteQuantity("simulated", measure.Simulated);
                });
                json.WriteObjects("processes", validation.Processes, process =>
                {
                    json.WriteString("name", process.Traced.Process);
                    json.WriteQuantity("running", new Duration(process.Traced.Running));
                    json.WriteQuantity("ready", new Duration(process.Traced.Ready));
                    json.WriteQuantity("simulated_ready", process.SimulatedReady);
                    json.WriteQuantity("unexplained", new Duration(process.Traced.Unexplained));
                });
            });
        });

    private static string Error(object traced, object simulated) =>
        (traced is Duration time ? (Duration)simulated / time : ((Ratio)simulated).Value / ((Ratio)traced).Value)
            is var ratio
        && double.IsFinite(ratio)
            ? (ratio - 1).ToString("+0.0%;-0.0%;0.0%", CultureInfo.InvariantCulture)
            : "";
}
