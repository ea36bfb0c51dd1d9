using System.CommandLine;
using CompDse.Recorder;

namespace CompDse.Cli;

/// <summary>The command <c>compdse record</c>, which traces a Linux program.</summary>
internal static class RecordCommand
{
    private const string Description = """
        Trace an unmodified Linux program, with all its child processes and threads. It needs root. The exit code is the program's.
        Example: compdse record -o traces -- sh -c 'gzip -dc in.gz | sed s/a/b/ | xz > out.xz'
        Example: compdse record -o traces --pid 4711 --pid 4712 --duration 10s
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
        var probes = new Option<string>("--probes")
        {
            Description =
                "Whether to watch the program's locks for queues and pools. With auto, "
                + "they are watched while that is cheap.",
            DefaultValueFactory = _ => "auto",
            HelpName = "auto|on|off",
        };
        var command = new Command("record", Description) { program, output, mode, host, buffer, probes };
        var runs = command.AddSingle(
            "--runs",
            "N",
            "Record N times, so that predictions get a range. Further runs go to MODE@2, MODE@3 and so on."
        );
        var processIds = command.AddRepeatable(
            "--pid",
            "PID",
            "Record this running process and its descendants in place of a command, and leave them running. "
                + "May be repeated."
        );
        var duration = command.AddSingle(
            "--duration",
            "TIME",
            "Stop recording after this time, as in 10s. A COMMAND is then ended."
        );
        command.SetAction(parsed =>
        {
            var commandLine = parsed.GetValue(program) ?? [];
            var ids = parsed.Fold(processIds, new List<int>(), (known, list) => [.. known.Union(ParseIds(list))]);
            CheckCommandLine(commandLine, command, isAttaching: ids.Count > 0);

            DataSize? bufferSize = null;
            if (parsed.GetValue(buffer) is { } text)
                bufferSize = new DataSize(UnitScale.Size.Parse(text));

            var folder = new RunFolder(
                parsed.GetRequiredValue(output),
                parsed.GetRequiredValue(mode),
                parsed.GetRequiredValue(host)
            );
            var runCount = parsed.Read<int?>(runs, count => RunOptions.Whole(count, 1, RecordingSeries.MostRuns)) ?? 1;
            var recording = new Recording(commandLine, folder.Host, bufferSize)
            {
                ProcessIds = ids,
                Probes = ParseProbeUse(parsed.GetRequiredValue(probes)),
                Duration = parsed.Read<TimeSpan?>(duration, time => ParseDuration(time)),
            };
            if (runCount > 1 && recording is { ProcessIds.Count: > 0, Duration: null })
            {
                throw new CompDseException(
                    ErrorCode.Usage,
                    "several runs of running programs need a length. Add --duration, as in --duration 10s."
                );
            }

            var series = new RecordingSeries(folder, runCount, parsed.InvocationConfiguration.Error);
            return series.Run(recording);
        });
        return command;
    }

    /// <summary>Reads one id, or a list as <c>pidof</c> and <c>pgrep</c> print it.</summary>
    private static List<int> ParseIds(string text)
    {
        var words = text.Split([',', ' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return [.. words.DefaultIfEmpty(text).Select(word => RunOptions.Whole(word, 1, int.MaxValue))];
    }

    private static ProbeUse ParseProbeUse(string text) =>
        text switch
        {
            "auto" => ProbeUse.Auto,
            "on" => ProbeUse.On,
            "off" => ProbeUse.Off,
            _ => throw new CompDseException(ErrorCode.Usage, $"--probes cannot be '{text}'. Write auto, on or off."),
        };

    private static TimeSpan ParseDuration(string text)
    {
        var duration = TimeSpan.FromSeconds(TextOptions.Time(text).TotalSeconds);
        if (duration < TimeSpan.FromMilliseconds(1) || duration > TimeSpan.FromDays(1))
            throw new CompDseException(ErrorCode.Usage, $"a recording cannot last {text}. Give from 1ms to a day.");
        return duration;
    }

    private static void CheckCommandLine(string[] commandLine, Command record, bool isAttaching)
    {
        if (commandLine.Length == 0 && isAttaching)
            return;

        if (commandLine.Length == 0)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "there is nothing to record. Name a program, as in: compdse record -o traces -- make -j4, "
                    + "or a running process with --pid."
            );
        }

        // The parser takes a misspelt option for the program's name.
        if (commandLine[0].StartsWith('-'))
        {
            var knownOptions = record.Options.Select(option => option.Name);
            throw Spelling.Unknown("option", commandLine[0], knownOptions, "See 'compdse record --help'.");
        }

        if (isAttaching)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                $"--pid records running processes, so '{commandLine[0]}' cannot be started too. "
                    + "Leave one of them out. For several processes, repeat --pid."
            );
        }
    }
}
