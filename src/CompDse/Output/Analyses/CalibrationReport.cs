using System.Globalization;
using System.Text.Json;

namespace CompDse;

internal static class CalibrationReport
{
    private const int MostPlotted = 1500;

    private static readonly double[] Whiskers = [0.01, 0.25, 0.5, 0.75, 0.99];
    private static readonly string[] Methods =
    [
        "constant-delay",
        "constant-bandwidth",
        "congestion",
        "latency-rate, in turn",
        "latency-rate",
    ];

    public static string Text(Calibration calibration)
    {
        var fits = calibration.Fits;
        var sets = Sets(calibration);
        var delays = sets.ConvertAll(set =>
            set.Data.Scored.Select(at => (double)set.Data.Delays[at]!.Value).Order().ToList()
        );
        return string.Join(
            Environment.NewLine,
            new TextTable()
                .Text("set", sets.Select(set => set.Name))
                .Counts("delays", delays.Select(each => (long)each.Count))
                .Durations("least", delays.ConvertAll(each => each[0].Picoseconds))
                .Durations("median", delays.ConvertAll(each => Measurements.Quantile(each, 0.5).Picoseconds))
                .Durations("mean", delays.ConvertAll(each => each.Average().Picoseconds))
                .Durations("most", delays.ConvertAll(each => each[^1].Picoseconds))
                .Counts(
                    "mean bytes",
                    sets.Select(set =>
                        (long)Math.Round(set.Data.Scored.Average(at => set.Data.Traffic.Arrivals[at].Size.TotalBytes))
                    )
                ),
            new TextTable()
                .Text("model", Methods)
                .Figures(
                    "latency",
                    fits.Select(fit => fit.Model.Latency is { } latency ? TextTable.Figure(latency) : "")
                )
                .Figures("rate", fits.Select(fit => Rate(fit.Model)))
                .Figures("training MSE (us^2)", fits.Select(fit => Square(fit.Training.MeanSquare)))
                .Figures("test MSE", fits.Select(fit => Square(fit.Test.MeanSquare)))
                .Figures("best test MSE", fits.Select(fit => Square(fit.BestOnTest.MeanSquare)))
                .Figures("difference", fits.Select(fit => Square(fit.Test.MeanSquare - fit.BestOnTest.MeanSquare))),
            Errors(new TextTable().Text("error on the test set", Methods), [.. fits.Select(fit => fit.Test)]),
            $"The best is {new CodeSpelling().Model(calibration.Best.Model.Rule!)}, or {calibration.Best.Model} on the command line.{Environment.NewLine}"
        );
    }

    public static string Text(TwoStep result) =>
        string.Join(
            Environment.NewLine,
            $"Fitted to {Wording.Number(result.Sampled)} of {Wording.Count(result.Delays.Count, "message")}: "
                + $"a latency of {TextTable.Figure(result.Model.Latency!)} and a rate of {Rate(result.Model)}.",
            $"Its error on {Wording.Number(result.Error.Messages)} others, whose mean delay is {TextTable.Figure(result.Error.MeanDelay)}:",
            Errors(new(), [result.Error])
        );

    public static string Json(Calibration calibration) => JsonText.Document(json => Write(json, calibration));

    public static string Html(Calibration calibration) =>
        HtmlReport.Of(new ReportSection("calibration", "Calibration", json =>
            {
                Write(json, calibration);
                var test = calibration.Test;
                json.WriteObjects(
                    "plotted",
                    EvenSample.Indices(test.Scored.Count, MostPlotted).Select(at => test.Scored[at]),
                    at =>
                    {
                        json.WriteNumber("size", test.Traffic.Arrivals[at].Size.TotalBytes);
                        json.WriteNumber("measured", test.Delays[at]!.Value / 1e12);
                        json.WriteNumbers("predicted", calibration.Fits.Select(fit => fit.Test.Predicted[at] / 1e12));
                    }
                );
                json.WriteObjects("spreads", calibration.Fits, fit =>
                    json.WriteNumbers(
                        "quantiles",
                        Whiskers.Select(share => Measurements.Quantile(fit.Test.Sorted, share) / 1e12)
                    )
                );
            }));

    public static void Write(Utf8JsonWriter json, DelayModel model)
    {
        json.WriteString("model", model.ToString());
        if (model.Latency is { } latency)
            json.WriteQuantity("latency", latency);
        if (model.Rate is { } rate)
            json.WriteNumber("rate_bps", rate.BitsPerSecond);
    }

    public static void Write(Utf8JsonWriter json, string name, PredictionError error)
    {
        json.WriteStartObject(name);
        json.WriteNumber("messages", error.Messages);
        json.WriteNumber("mse_s2", error.MeanSquare / 1e24);
        foreach (
            var (key, value) in new[]
            {
                ("mean_delay", error.MeanDelay),
                ("mean", error.Mean),
                ("median", error.Median),
                ("min", error.Least),
                ("max", error.Most),
            }
        )
        {
            json.WriteQuantity(key, value);
        }
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, Calibration calibration)
    {
        json.WriteString("best", Methods[(int)calibration.Best.Method]);
        json.WriteObjects("sets", Sets(calibration), set =>
        {
            json.WriteString("name", set.Name);
            json.WriteNumber("delays", set.Data.Scored.Count);
        });
        json.WriteObjects("fits", calibration.Fits, fit =>
        {
            json.WriteString("method", Methods[(int)fit.Method]);
            Write(json, fit.Model);
            Write(json, "training", fit.Training);
            Write(json, "test", fit.Test);
            Write(json, "best_on_test", fit.BestOnTest);
        });
    }

    private static List<(string Name, Measurements Data)> Sets(Calibration calibration) =>
        ReferenceEquals(calibration.Training, calibration.RawTraining)
            ? [("training", calibration.Training), ("test", calibration.Test)]
            :
            [
                ("training", calibration.RawTraining),
                ("training, filtered", calibration.Training),
                ("test", calibration.RawTest),
                ("test, filtered", calibration.Test),
            ];

    // A model that fails is off by orders of magnitude, so each figure has its own unit.
    private static TextTable Errors(TextTable table, List<PredictionError> errors) =>
        table
            .Figures("root mean square", errors.Select(error => TextTable.Figure(error.RootMeanSquare)))
            .Figures("mean", errors.Select(error => TextTable.Figure(error.Mean)))
            .Figures("median", errors.Select(error => TextTable.Figure(error.Median)))
            .Figures("least", errors.Select(error => TextTable.Figure(error.Least)))
            .Figures("most", errors.Select(error => TextTable.Figure(error.Most)));

    private static string Rate(DelayModel model) =>
        model.Rate is { } rate
            ? (rate.BitsPerSecond / 1e6).ToString("#,0.000", CultureInfo.InvariantCulture) + " Mbit/s"
            : "";

    private static string Square(double picoseconds) =>
        (picoseconds / 1e12).ToString(
            Math.Abs(picoseconds / 1e12) is 0 or (>= 0.01 and < 1e6) ? "#,0.000" : "0.000e0",
            CultureInfo.InvariantCulture
        );
}
