using System.CommandLine;
using System.Text.Json;

namespace CompDse.Cli;

/// <summary>
/// The commands that put traffic through a delay model: <c>delay</c>, <c>two-step</c> and <c>inet</c>.
/// </summary>
internal static class DelayCommand
{
    public static Command Create()
    {
        const string Description = """
            Predict the delay of every message.
            Example: compdse network delay traffic.json --model latency-rate --latency 5us --rate 23MB/s
                     compdse network delay traffic.json --model ethernet --topology star.json --csv delays.csv
            """;
        var command = new Command("delay", Description) { Aliases = { "predict" } };
        var modelOptions = new ModelOptions(
            command,
            "constant-delay, constant-bandwidth, congestion, latency-rate, ethernet or inet (default with --topology: ethernet)."
        );
        SetPredictAction(command, modelOptions, (_, traffic, model) =>
            new PredictedDelays(model, model.Predict(traffic))
        );
        return command;
    }

    public static Command CreateTwoStep()
    {
        const string Description = """
            Run a sample of the traffic at packet level, fit latency-rate to it, and predict all of it with that.
            The error is measured on a second sample.
            Example: compdse network two-step traffic.json --topology star.json --sample 5%
            """;
        var command = new Command("two-step", Description);
        var modelOptions = new ModelOptions(command, "The packet-level model: ethernet (default) or inet.");
        var sample = command.AddSingle("--sample", "PERCENT", "The share of the messages to fit to (default: 10%).");
        SetPredictAction(command, modelOptions, (parsed, traffic, packetModel) =>
        {
            var sampleShare = parsed.Read<Ratio?>(sample, text => TextOptions.Share(text));
            var fit = TwoStep.Run(traffic, packetModel, sampleShare);
            return new PredictedDelays(fit.Model, fit.Delays, fit);
        });
        return command;
    }

    public static Command CreateInet()
    {
        const string Description = """
            Write a topology and its traffic as an INET 4.5 project. There 'make run' leaves results/delays.txt.
            Example: compdse network inet traffic.json --topology star.json -o project
            """;
        var trafficFile = Tool.PathArgument("TRAFFIC", "GeNSim's JSON or XML.");
        var json = Tool.JsonOption();
        var output = Tool.OutputOption(
            "DIR",
            "The folder to write. An earlier project there is replaced; any other file is left alone."
        );
        var command = new Command("inet", Description) { trafficFile, output, json };
        var packetOptions = new PacketOptions(command);
        command.SetAction(parsed =>
        {
            var traffic = parsed.LoadTraffic(parsed.GetRequiredValue(trafficFile));
            var folder = parsed.GetRequiredValue(output);
            packetOptions.ReadInetModel(parsed, folder).Write(traffic);

            var count = traffic.Arrivals.Count;
            var summary = parsed.GetValue(json)
                ? JsonText.Document(writer => writer.WriteNumber("messages", count))
                : $"{folder}: an INET project with {Wording.Count(count, "message")}. Run it there with 'make run'.";
            parsed.Print(summary);
        });
        return command;
    }

    /// <summary>Makes a command read traffic, predict its delays, and print them.</summary>
    private static void SetPredictAction(
        Command command,
        ModelOptions modelOptions,
        Func<ParseResult, Traffic, DelayModel, PredictedDelays> predict
    )
    {
        var trafficFile = Tool.PathArgument("TRAFFIC", "GeNSim's JSON or XML.");
        var json = Tool.JsonOption();
        var csv = command.AddSingle(
            "--csv",
            "FILE",
            "Write every message with its delay, as 'network calibrate' reads them."
        );
        command.Add(trafficFile);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var traffic = parsed.LoadTraffic(parsed.GetRequiredValue(trafficFile));
            var model = modelOptions.Read(parsed, traffic);
            var predicted = predict(parsed, traffic, model);
            if (parsed.GetValue(csv) is { } path)
                OutputFolder.AddFile(path, "delays", text => DelayReport.WriteCsv(text, traffic, predicted.Delays));

            var report = parsed.GetValue(json)
                ? JsonText.Document(writer => WriteJson(writer, traffic, predicted))
                : FormatText(traffic, predicted);
            parsed.Print(report);
        });
    }

    private static void WriteJson(Utf8JsonWriter json, Traffic traffic, PredictedDelays predicted)
    {
        CalibrationReport.Write(json, predicted.Model);
        if (predicted.Fit is { } fit)
            CalibrationReport.Write(json, "error", fit.Error);
        DelayReport.Write(json, traffic, predicted.Delays);
    }

    private static string FormatText(Traffic traffic, PredictedDelays predicted)
    {
        var delays = DelayReport.Text(traffic, predicted.Delays);
        return predicted.Fit is { } fit ? fit + Environment.NewLine + delays : delays;
    }

    /// <summary>
    /// The delay of each message, and the model that gave it. Only <c>two-step</c> has a fit to report.
    /// </summary>
    private sealed record PredictedDelays(DelayModel Model, IReadOnlyList<Duration> Delays, TwoStep? Fit = null);
}
