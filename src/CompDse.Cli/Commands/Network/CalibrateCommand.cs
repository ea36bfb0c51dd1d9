using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

internal static class CalibrateCommand
{
    private const string Description = """
        Fit the delay models to measured delays, and print their parameters and their errors on a test set.
        Example: compdse network calibrate delays.csv --report fit.html
        """;

    public static Command Create()
    {
        var delays = Tool.PathArgument(
            "DELAYS",
            "A CSV file with the columns time, size and delay, or a folder of traces."
        );
        var unfiltered = new Option<bool>("--no-filter")
        {
            Description = "Keep the delays that are far outside the quartiles.",
        };
        var json = Tool.JsonOption();
        var command = new Command("calibrate", Description) { delays, unfiltered, json };
        var test = command.AddSingle(
            "--test",
            "DELAYS",
            "A second measurement to test on (default: the later part of the first)."
        );
        var training = command.AddSingle("--training", "PERCENT", "The earlier part's share (default: 50%).");
        var mode = command.AddSingle("--mode", "MODE", "Of traces with several, the mode to use.");
        var hosts = command.AddSingle("--hosts", "A,B", "Of traces, only the messages among these hosts.");
        var report = command.AddSingle("--report", "FILE", "Write an HTML page with plots.");
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(test) is not null && parsed.GetValue(training) is not null)
                throw new CompDseException(ErrorCode.Usage, "--test and --training do not go together. Leave one out.");

            var first = Read(parsed.GetRequiredValue(delays));
            var filter = !parsed.GetValue(unfiltered);
            var calibration = parsed.GetValue(test) is { } second
                ? new(Measurements.Of(first), Measurements.Of(Read(second)), filter)
                : Calibration.Of(first, parsed.Read(training, text => (Ratio?)TextOptions.Share(text)), filter);
            if (parsed.GetValue(report) is { } page)
                SingleFile.Write(page, HtmlReport.Mark, calibration.ToHtml());
            parsed.Print(parsed.GetValue(json) ? CalibrationReport.Json(calibration) : calibration.ToString());

            List<(Arrival, Duration?)> Read(string path)
            {
                if (!Directory.Exists(path) && (parsed.GetValue(mode) ?? parsed.GetValue(hosts)) is not null)
                {
                    throw new CompDseException(
                        ErrorCode.Usage,
                        "--mode and --hosts are for a folder of traces. Leave them out."
                    );
                }

                var context = new ReadContext(new(), new(parsed.InvocationConfiguration.Error.WriteLine));
                var measured = Directory.Exists(path)
                    ? TracedDelays.Read(path, parsed.GetValue(mode), parsed.GetValue(hosts)?.Split(',') ?? [], context)
                    : DelayCsv.Read(path, context);
                parsed.Warn(context.Findings.Warnings);
                return measured;
            }
        });
        return command;
    }
}
