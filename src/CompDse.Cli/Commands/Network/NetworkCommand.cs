using System.CommandLine;

namespace CompDse.Cli;

internal static class NetworkCommand
{
    public static Command Create() =>
        new(
            "network",
            "Generate, convert and check topologies and traffic, predict their delays, and calibrate delay models."
        )
        {
            GenerateCommand.Create(),
            Convert(),
            Validate(),
            DelayCommand.Create(),
            DelayCommand.TwoStep(),
            DelayCommand.Inet(),
            CalibrateCommand.Create(),
        };

    public static Network LoadNetwork(this ParseResult parsed, string path) =>
        Gensim.NetworkOf(ElementFile.Read(path), warning => parsed.Warn([warning]));

    public static Traffic LoadTraffic(this ParseResult parsed, string path) =>
        Gensim.TrafficOf(ElementFile.Read(path), warning => parsed.Warn([warning]));

    /// <summary>A topology or traffic, whichever the file has.</summary>
    public static object LoadEither(this ParseResult parsed, Element root) =>
        Gensim.IsTraffic(root)
            ? Gensim.TrafficOf(root, warning => parsed.Warn([warning]))
            : Gensim.NetworkOf(root, warning => parsed.Warn([warning]));

    /// <summary>Has a command write what it makes to a file, or else to standard output.</summary>
    public static Command Writing(this Command command, Func<ParseResult, object> make)
    {
        var output = command.AddSingle(
            "--output",
            "FILE",
            "The file to write: XML if it ends in .xml, and else JSON (default: JSON on standard output).",
            "-o"
        );
        var json = Tool.JsonOption();
        command.Add(json);
        command.SetAction(parsed =>
        {
            var made = make(parsed);
            var root = made is Network network ? Gensim.ElementOf(network) : Gensim.ElementOf((Traffic)made);
            if (parsed.GetValue(output) is not { } path)
            {
                ElementFile.Write(parsed.InvocationConfiguration.Output, root, isXml: false);
                return;
            }

            ElementFile.Write(path, root);
            parsed.Print(
                parsed.GetValue(json)
                    ? JsonText.Document(writer => NetworkDescription.Write(writer, made))
                    : NetworkDescription.Text(path, made)
            );
        });
        return command;
    }

    private static Command Convert()
    {
        var file = Tool.PathArgument("FILE", "A topology or traffic, in GeNSim's JSON or XML.");
        return new Command(
            "convert",
            "Write a topology or traffic in the other format.\nExample: compdse network convert star.json -o star.xml"
        )
        {
            file,
        }.Writing(parsed => parsed.LoadEither(ElementFile.Read(parsed.GetRequiredValue(file))));
    }

    private static Command Validate()
    {
        const string Description = """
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
        var command = new Command("validate", Description) { files, topology, json };
        command.SetAction(parsed =>
        {
            var read = parsed
                .GetRequiredValue(files)
                .Append(parsed.GetValue(topology))
                .OfType<string>()
                .Select(path => (Path: path, Content: parsed.LoadEither(ElementFile.Read(path))))
                .ToList();
            var networks = read.Select(file => file.Content).OfType<Network>().ToList();
            var traffic = read.Select(file => file.Content).OfType<Traffic>().ToList();
            if (networks is [var only])
                traffic.ForEach(each => each.CheckOn(only));
            else if (traffic.Count > 0)
            {
                parsed.Warn([
                    new(
                        ErrorCode.NoEffect,
                        "the messages' routes were not checked. For that, name exactly one topology with them."
                    ),
                ]);
            }

            parsed.Print(
                parsed.GetValue(json)
                    ? JsonText.Document(writer =>
                        writer.WriteObjects("files", read, file => NetworkDescription.Write(writer, file.Content))
                    )
                    : string.Join(
                        Environment.NewLine,
                        read.Select(file => NetworkDescription.Text(file.Path, file.Content))
                    )
            );
        });
        return command;
    }
}
