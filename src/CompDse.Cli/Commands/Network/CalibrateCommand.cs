using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary>The command <c>compdse network calibrate</c>, which fits delay models to measurements.</summary>
internal sealed class CalibrateCommand
{
    private const string Description = """
        Fit the delay models to measured delays, and print their parameters and their errors on a test set.
        Example: compdse network calibrate delays.csv --report fit.html
        """;

    private readonly Argument<string> _delays = Tool.PathArgument(
        "DELAYS",
        "A CSV file with the columns time, size and delay, or a folder of traces."
    );
    private readonly Option<bool> _noFilter = new("--no-filter")
    {
        Description = "Keep the delays that are far outside the quartiles.",
    };
    private readonly Option<bool> _json = Tool.JsonOption();
    private readonly Option<string> _test;
    private readonly Option<string> _training;
    private readonly Option<string> _mode;
    private readonly Option<string> _hosts;
    private readonly Option<string> _report;

    private CalibrateCommand(Command command)
    {
        command.Add(_delays);
        command.Add(_noFilter);
        command.Add(_json);
        _test = command.AddSingle(
            "--test",
            "DELAYS",
            "A second measurement to test on (default: the later part of the first)."
        );
        _training = command.AddSingle("--training", "PERCENT", "The earlier part's share (default: 50%).");
        _mode = command.AddSingle("--mode", "MODE", "Of traces with several, the mode to use.");
        _hosts = command.AddSingle("--hosts", "A,B", "Of traces, only the messages among these hosts.");
        _report = command.AddSingle("--report", "FILE", "Write an HTML page with plots.");
    }

    public static Command Create()
    {
        var command = new Command("calibrate", Description);
        command.SetAction(new CalibrateCommand(command).Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var calibration = Calibrate(parsed);
        if (parsed.GetValue(_report) is { } reportPath)
            SingleFile.Write(reportPath, HtmlReport.Mark, calibration.ToHtml());
        parsed.Print(parsed.GetValue(_json) ? CalibrationReport.Json(calibration) : calibration.ToString());
    }

    private Calibration Calibrate(ParseResult parsed)
    {
        var testPath = parsed.GetValue(_test);
        if (testPath is not null && parsed.GetValue(_training) is not null)
            throw new CompDseException(ErrorCode.Usage, "--test and --training do not go together. Leave one out.");

        var delays = ReadDelays(parsed, parsed.GetRequiredValue(_delays));
        var filtersOutliers = !parsed.GetValue(_noFilter);
        if (testPath is null)
        {
            var trainingShare = parsed.Read<Ratio?>(_training, text => TextOptions.Share(text));
            return Calibration.Of(delays, trainingShare, filtersOutliers);
        }

        var trainingSet = Measurements.Of(delays);
        var testSet = Measurements.Of(ReadDelays(parsed, testPath));
        return new Calibration(trainingSet, testSet, filtersOutliers);
    }

    /// <summary>Reads messages and their delays from a folder of traces or from a CSV file.</summary>
    private List<(Arrival, Duration?)> ReadDelays(ParseResult parsed, string path)
    {
        var mode = parsed.GetValue(_mode);
        var hosts = parsed.GetValue(_hosts);
        var isTraceFolder = Directory.Exists(path);
        if (!isTraceFolder && (mode is not null || hosts is not null))
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "--mode and --hosts are for a folder of traces. Leave them out."
            );
        }

        var context = new ReadContext(new Findings(), new(parsed.InvocationConfiguration.Error.WriteLine));
        var delays = isTraceFolder
            ? TracedDelays.Read(path, mode, hosts?.Split(',') ?? [], context)
            : DelayCsv.Read(path, context);
        parsed.Warn(context.Findings.Warnings);
        return delays;
    }
}
