using System.CommandLine;
using CompDse.Recorder;

namespace CompDse.Cli;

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
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(program) is not [_, ..] words)
            {
                throw new CompDseException(
                    ErrorCode.Usage,
                    "there is nothing to record. Name a program, as in: compdse record -o traces -- make -j4"
                );
            }
            if (words[0] is ['-', ..])
            {
                throw Spelling.Unknown(
                    "option",
                    words[0],
                    command.Options.Select(option => option.Name),
                    "See 'compdse record --help'."
                );
            }

            var size = parsed.GetValue(buffer) is { } text
                ? new DataSize(UnitScale.Size.Parse(text))
                : default(DataSize?);
            return new Recording(
                parsed.GetRequiredValue(output),
                parsed.GetRequiredValue(mode),
                parsed.GetRequiredValue(host),
                size
            ).Run(words, parsed.InvocationConfiguration.Error);
        });
        return command;
    }
}
