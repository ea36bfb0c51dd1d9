using System.CommandLine;

namespace CompDse.Cli;

/// <summary>
/// The command <c>compdse network</c>, with its two small subcommands <c>convert</c> and <c>validate</c>.
/// </summary>
internal static class NetworkCommand
{
    private const string Description =
        "Generate, convert and check topologies and traffic, predict their delays, and calibrate delay models.";

    public static Command Create() =>
        new("network", Description)
        {
            GenerateCommand.Create(),
            CreateConvert(),
            CreateValidate(),
            DelayCommand.Create(),
            DelayCommand.CreateTwoStep(),
            DelayCommand.CreateInet(),
            CalibrateCommand.Create(),
        };

    private static Command CreateConvert()
    {
        const string ConvertDescription = """
            Write a topology or traffic in the other format.
            Example: compdse network convert star.json -o star.xml
            """;
        var file = Tool.PathArgument("FILE", "A topology or traffic, in GeNSim's JSON or XML.");
        var command = new Command("convert", ConvertDescription) { file };
        command.SetWriteAction(parsed => Load(parsed, parsed.GetRequiredValue(file)).Content);
        return command;
    }

    private static Command CreateValidate()
    {
        const string ValidateDescription = """
            Check topologies and traffic. With one topology among the files, every message needs a route in it.
            Example: compdse network validate star.json traffic.json
            """;
        var files = new Argument<string[]>("FILE")
        {
            Description = "GeNSim's JSON or XML.",
            Arity = ArgumentArity.OneOrMore,
        };
        var json = Tool.JsonOption();
        var topology = new Option<string>("--topology")
        {
            Description = "A topology, as if it were among the files.",
            HelpName = "FILE",
        };
        var command = new Command("validate", ValidateDescription) { files, topology, json };
        command.SetAction(parsed =>
        {
            var paths = parsed.GetRequiredValue(files).ToList();
            if (parsed.GetValue(topology) is { } topologyPath)
                paths.Add(topologyPath);

            var loaded = paths.ConvertAll(path => Load(parsed, path));
            CheckRoutes(parsed, loaded);
            parsed.Print(parsed.GetValue(json) ? DescribeAsJson(loaded) : DescribeAsText(loaded));
        });
        return command;
    }

    private static LoadedFile Load(ParseResult parsed, string path) =>
        new(path, new GensimImporter().Read(path, new(warning => parsed.Warn([warning]))));

    private static void CheckRoutes(ParseResult parsed, List<LoadedFile> files)
    {
        var networks = files.Select(file => file.Content).OfType<Network>().ToList();
        var allTraffic = files.Select(file => file.Content).OfType<Traffic>().ToList();
        if (networks.Count == 1)
        {
            foreach (var traffic in allTraffic)
                traffic.CheckOn(networks[0]);
        }
        else if (allTraffic.Count > 0)
        {
            const string Message =
                "the messages' routes were not checked. For that, name exactly one topology with them.";
            parsed.Warn([new Problem(ErrorCode.NoEffect, Message)]);
        }
    }

    private static string DescribeAsJson(List<LoadedFile> files) =>
        JsonText.Document(json =>
            json.WriteObjects("files", files, file => NetworkDescription.Write(json, file.Content))
        );

    private static string DescribeAsText(List<LoadedFile> files) =>
        string.Join(Environment.NewLine, files.Select(file => NetworkDescription.Text(file.Path, file.Content)));

    /// <summary>A file, and the <see cref="Network"/> or <see cref="Traffic"/> that it holds.</summary>
    private sealed record LoadedFile(string Path, object Content);
}
