using System.CommandLine;
using System.Text.Json;

namespace CompDse.Cli;

/// <summary>The commands that put traffic through a delay model.</summary>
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
        var models = new ModelOptions(
            command,
            "constant-delay, constant-bandwidth, congestion, latency-rate, ethernet or inet (default with --topology: ethernet)."
        );
        return Predicting(command, models, (_, traffic, model) => new(model, model.Predict(traffic), "", _ => { }));
    }

    public static Command TwoStep()
    {
        const string Description = """
            Run a sample of the traffic at packet level, fit latency-rate to it, and predict all of it with that.
            The error is measured on a second sample.
            Example: compdse network two-step traffic.json --topology star.json --sample 5%
            """;
        var command = new Command("two-step", Description);
        var models = new ModelOptions(command, "The packet-level model: ethernet (default) or inet.");
        var sample = command.AddSingle("--sample", "PERCENT", "The share of the messages to fit to (default: 10%).");
        return Predicting(command, models, (parsed, traffic, model) =>
        {
            var result = CompDse.TwoStep.Run(
                traffic,
                model,
                parsed.Read(sample, text => (Ratio?)TextOptions.Share(text))
            );
            return new(result.Model, result.Delays, result + Environment.NewLine, json =>
                CalibrationReport.Write(json, "error", result.Error)
            );
        });
    }

    public static Command Inet()
    {
        const string Description = """
            Write a topology and its traffic as an INET 4.5 project. There 'make run' leaves results/delays.txt.
            Example: compdse network inet traffic.json --topology star.json -o project
            """;
        var traffic = Tool.PathArgument("TRAFFIC", "GeNSim's JSON or XML.");
        var json = Tool.JsonOption();
        var output = Tool.OutputOption(
            "DIR",
            "The folder to write. An earlier project there is replaced; any other file is left alone."
        );
        var command = new Command("inet", Description) { traffic, output, json };
        var packets = new PacketOptions(command);
        command.SetAction(parsed =>
        {
            var messages = parsed.LoadTraffic(parsed.GetRequiredValue(traffic));
            var folder = parsed.GetRequiredValue(output);
            packets.Inet(parsed, folder).Write(messages);
            parsed.Print(
                parsed.GetValue(json)
                    ? JsonText.Document(writer => writer.WriteNumber("messages", messages.Arrivals.Count))
                    : $"{folder}: an INET project with {Wording.Count(messages.Arrivals.Count, "message")}. Run it there with 'make run'."
            );
        });
        return command;
    }

    private static Command Predicting(
        Command command,
        ModelOptions models,
        Func<ParseResult, Traffic, DelayModel, Prediction> predict
    )
    {
        var file = Tool.PathArgument("TRAFFIC", "GeNSim's JSON or XML.");
        var json = Tool.JsonOption();
        var csv = command.AddSingle(
            "--csv",
            "FILE",
            "Write every message with its delay, as 'network calibrate' reads them."
        );
        command.Add(file);
        command.Add(json);
        command.SetAction(parsed =>
        {
            var traffic = parsed.LoadTraffic(parsed.GetRequiredValue(file));
            var prediction = predict(parsed, traffic, models.Read(parsed, traffic));
            if (parsed.GetValue(csv) is { } path)
                OutputFolder.AddFile(path, "delays", text => DelayReport.WriteCsv(text, traffic, prediction.Delays));
            parsed.Print(
                parsed.GetValue(json)
                    ? JsonText.Document(writer =>
                    {
                        CalibrationReport.Write(writer, prediction.Model);
                        prediction.WriteMore(writer);
                        DelayReport.Write(writer, traffic, prediction.Delays);
                    })
                    : prediction.Preface + DelayReport.Text(traffic, prediction.Delays)
            );
        });
        return command;
    }

    private sealed record Prediction(
        DelayModel Model,
        IReadOnlyList<Duration> Delays,
        string Preface,
        Action<Utf8JsonWriter> WriteMore
    );
}
