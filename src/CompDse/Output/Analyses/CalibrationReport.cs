using System.Globalization;
using System.Text.Json;

namespace CompDse;

/// <summary>Presents fitted delay models and their errors as text, JSON or an HTML page.</summary>
internal static class CalibrationReport
{
    private const int MostPlottedMessages = 1500;
    private const double PicosecondsPerSecond = 1e12;
    private const double SquarePicosecondsPerSquareSecond = 1e24;
    private const double SquarePicosecondsPerSquareMicrosecond = 1e12;

    /// <summary>The whiskers, the box and the median of the box plot of each model's errors.</summary>
    private static readonly double[] BoxPlotQuantiles = [0.01, 0.25, 0.5, 0.75, 0.99];

    /// <summary>The names of the methods, in the order of <see cref="FitMethod"/>.</summary>
    private static readonly string[] MethodNames =
    [
        "constant-delay",
        "constant-bandwidth",
        "congestion",
        "latency-rate, in turn",
        "latency-rate",
    ];

    public static string Text(Calibration calibration)
    {
        var testErrors = calibration.Fits.Select(fit => fit.Test).ToList();
        var errorTable = AddErrorColumns(new TextTable().Text("error on the test set", MethodNames), testErrors);

        var best = calibration.Best.Model;
        var conclusion = $"The best is {new CodeSpelling().Model(best.Rule!)}, or {best} on the command line.";
        return string.Join(
            Environment.NewLine,
            DataSetTable(DataSetsOf(calibration)),
            FitTable(calibration.Fits),
            errorTable,
            conclusion + Environment.NewLine
        );
    }

    public static string Text(TwoStep result)
    {
        var fitted = Wording.Number(result.TrainingMessages);
        var all = Wording.Count(result.Delays.Count, "message");
        var latency = TextTable.Figure(result.Model.Latency!);
        var tested = Wording.Number(result.Error.Messages);
        var meanDelay = TextTable.Figure(result.Error.MeanDelay);
        return string.Join(
            Environment.NewLine,
            $"Fitted to {fitted} of {all}: a latency of {latency} and a rate of {FormatRate(result.Model)}.",
            $"Its error on {tested} others, whose mean delay is {meanDelay}:",
            AddErrorColumns(new TextTable(), [result.Error])
        );
    }

    public static string Json(Calibration calibration) => JsonText.Document(json => WriteFits(json, calibration));

    public static string Html(Calibration calibration) =>
        HtmlReport.Of(new ReportSection("calibration", "Calibration", json => WritePageData(json, calibration)));

    /// <summary>Writes a model's name and parameters as members of the current JSON object.</summary>
    public static void Write(Utf8JsonWriter json, DelayModel model)
    {
        json.WriteString("model", model.ToString());
        if (model.Latency is { } latency)
            json.WriteQuantity("latency", latency);
        if (model.Rate is { } rate)
            json.WriteNumber("rate_bps", rate.BitsPerSecond);
    }

    /// <summary>Writes an error as a JSON object under the key <paramref name="name"/>.</summary>
    public static void Write(Utf8JsonWriter json, string name, PredictionError error)
    {
        json.WriteStartObject(name);
        json.WriteNumber("messages", error.Messages);
        json.WriteNumber("mse_s2", error.MeanSquare / SquarePicosecondsPerSquareSecond);
        json.WriteQuantity("mean_delay", error.MeanDelay);
        json.WriteQuantity("mean", error.Mean);
        json.WriteQuantity("median", error.Median);
        json.WriteQuantity("min", error.Least);
        json.WriteQuantity("max", error.Most);
        json.WriteEndObject();
    }

    private static void WriteFits(Utf8JsonWriter json, Calibration calibration)
    {
        json.WriteString("best", MethodNames[(int)calibration.Best.Method]);
        json.WriteObjects("sets", DataSetsOf(calibration), set =>
        {
            json.WriteString("name", set.Name);
            json.WriteNumber("delays", set.Data.Scored.Count);
        });
        json.WriteObjects("fits", calibration.Fits, fit =>
        {
            json.WriteString("method", MethodNames[(int)fit.Method]);
            Write(json, fit.Model);
            Write(json, "training", fit.Training);
            Write(json, "test", fit.Test);
            Write(json, "best_on_test", fit.BestOnTest);
        });
    }

    private static void WritePageData(Utf8JsonWriter json, Calibration calibration)
    {
        WriteFits(json, calibration);

        var test = calibration.Test;
        var plotted = EvenSample.Indices(test.Scored.Count, MostPlottedMessages).Select(index => test.Scored[index]);
        json.WriteObjects("plotted", plotted, message =>
        {
            var predictions = calibration.Fits.Select(fit => fit.Test.Predicted[message] / PicosecondsPerSecond);
            json.WriteNumber("size", test.BytesOf(message));
            json.WriteNumber("measured", test.DelayOf(message) / PicosecondsPerSecond);
            json.WriteNumbers("predicted", predictions);
        });

        json.WriteObjects("spreads", calibration.Fits, fit =>
        {
            var quantiles = BoxPlotQuantiles.Select(share => Measurements.Quantile(fit.Test.SortedErrors, share));
            json.WriteNumbers("quantiles", quantiles.Select(error => error / PicosecondsPerSecond));
        });
    }

    private static List<DataSet> DataSetsOf(Calibration calibration)
    {
        if (!calibration.IsFiltered)
            return [new("training", calibration.Training), new("test", calibration.Test)];

        return
        [
            new("training", calibration.UnfilteredTraining),
            new("training, filtered", calibration.Training),
            new("test", calibration.UnfilteredTest),
            new("test, filtered", calibration.Test),
        ];
    }

    private static TextTable DataSetTable(List<DataSet> sets)
    {
        var sortedDelays = sets.ConvertAll(set => set.Data.SortedDelaysOf(set.Data.Scored));
        var meanSizes = sets.Select(set => set.Data.Scored.Average(set.Data.BytesOf));
        return new TextTable()
            .Text("set", sets.Select(set => set.Name))
            .Counts("delays", sortedDelays.Select(delays => (long)delays.Count))
            .Durations("least", sortedDelays.ConvertAll(delays => delays[0].Picoseconds))
            .Durations("median", sortedDelays.ConvertAll(delays => Measurements.Quantile(delays, 0.5).Picoseconds))
            .Durations("mean", sortedDelays.ConvertAll(delays => delays.Average().Picoseconds))
            .Durations("most", sortedDelays.ConvertAll(delays => delays[^1].Picoseconds))
            .Counts("mean bytes", meanSizes.Select(bytes => (long)Math.Round(bytes)));
    }

    private static TextTable FitTable(IReadOnlyList<Fit> fits) =>
        new TextTable()
            .Text("model", MethodNames)
            .Figures("latency", fits.Select(fit => FormatLatency(fit.Model)))
            .Figures("rate", fits.Select(fit => FormatRate(fit.Model)))
            .Figures("training MSE (us^2)", fits.Select(fit => FormatSquare(fit.Training.MeanSquare)))
            .Figures("test MSE", fits.Select(fit => FormatSquare(fit.Test.MeanSquare)))
            .Figures("best test MSE", fits.Select(fit => FormatSquare(fit.BestOnTest.MeanSquare)))
            .Figures("difference", fits.Select(fit => FormatSquare(fit.Test.MeanSquare - fit.BestOnTest.MeanSquare)));

    // A model that fails is off by orders of magnitude, so each figure has its own unit.
    private static TextTable AddErrorColumns(TextTable table, List<PredictionError> errors) =>
        table
            .Figures("root mean square", errors.Select(error => TextTable.Figure(error.RootMeanSquare)))
            .Figures("mean", errors.Select(error => TextTable.Figure(error.Mean)))
            .Figures("median", errors.Select(error => TextTable.Figure(error.Median)))
            .Figures("least", errors.Select(error => TextTable.Figure(error.Least)))
            .Figures("most", errors.Select(error => TextTable.Figure(error.Most)));

    private static string FormatLatency(DelayModel model) =>
        model.Latency is { } latency ? TextTable.Figure(latency) : "";

    private static string FormatRate(DelayModel model)
    {
        if (model.Rate is not { } rate)
            return "";

        var megabitsPerSecond = rate.BitsPerSecond / 1e6;
        return megabitsPerSecond.ToString("#,0.000", CultureInfo.InvariantCulture) + " Mbit/s";
    }

    /// <summary>
    /// Formats a squared time in square microseconds, with an exponent if it is very small or very large.
    /// </summary>
    private static string FormatSquare(double squarePicoseconds)
    {
        var squareMicroseconds = squarePicoseconds / SquarePicosecondsPerSquareMicrosecond;
        var fitsWithoutExponent = Math.Abs(squareMicroseconds) is 0 or (>= 0.01 and < 1e6);
        return squareMicroseconds.ToString(fitsWithoutExponent ? "#,0.000" : "0.000e0", CultureInfo.InvariantCulture);
    }

    private sealed record DataSet(string Name, Measurements Data);
}
