using System.CommandLine;
using CompDse.Recorder;

namespace CompDse.Cli;

/// <summary>The command <c>compdse record</c>, which traces a Linux program.</summary>
internal static class RecordCommand
{
    private const string Description = """
        Trace an unmodified Linux program, with all its child processes and threads. It needs root. The exit code is the program's.
        Example: compdse record -o traces -- sh -c 'gzip -dc in.gz | sed s/a/b/ | xz > out.xz'
        """;

    public static Command Create()
    {
        var program = new Argument<string[]>("COMMAND")
        {
            Description = "The program and its arguments, after --.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var output = Tool.OutputOption(
            "TRACES",
            "The folder of all modes and hosts. An earlier recording of this mode and host is replaced."
        );
        var mode = new Option<string>("--mode")
        {
            Description = "The operation mode that this run shows.",
            DefaultValueFactory = _ => Recording.UsualMode,
        };
        var host = new Option<string>("--host")
        {
            Description = "The name of this machine in the model.",
            DefaultValueFactory = _ => Recording.UsualHost,
        };
        var buffer = new Option<string>("--buffer")
        {
            Description = "The memory for each core's events, if 16MB loses some.",
            HelpName = "SIZE",
        };
        var command = new Command("record", Description) { program, output, mode, host, buffer };
        var runs = command.AddSingle(
            "--runs",
            "N",
            "Record N times, so that predictions get a range. Further runs go to MODE@2, MODE@3 and so on."
        );
        command.SetAction(parsed =>
        {
            var commandLine = parsed.GetValue(program) ?? [];
            CheckCommandLine(commandLine, command);

            DataSize? bufferSize = null;
            if (parsed.GetValue(buffer) is { } text)
                bufferSize = new DataSize(UnitScale.Size.Parse(text));

            var folder = new RunFolder(
                parsed.GetRequiredValue(output),
                parsed.GetRequiredValue(mode),
                parsed.GetRequiredValue(host)
            );
            var runCount = parsed.Read<int?>(runs, count => RunOptions.Whole(count, 1, RecordingSeries.MostRuns)) ?? 1;
            var series = new RecordingSeries(folder, runCount, parsed.InvocationConfiguration.Error);
            return series.Run(new Recording(commandLine, folder.Host, bufferSize));
        });
        return command;
    }

    private static void CheckCommandLine(string[] commandLine, Command record)
    {
        if (commandLine.Length == 0)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "there is nothing to record. Name a program, as in: compdse record -o traces -- make -j4"
            );
        }

        // The parser takes a misspelt option for the program's name.
        if (commandLine[0].StartsWith('-'))
        {
            var knownOptions = record.Options.Select(option => option.Name);
            throw Spelling.Unknown("option", commandLine[0], knownOptions, "See 'compdse record --help'.");
        }
    }
}
