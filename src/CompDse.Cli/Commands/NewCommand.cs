using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary><c>compdse new</c>, which starts a study.</summary>
internal static class NewCommand
{
    private const string Description = """
        Start a study: a C# project with two experiments, its own copy of the package CompDse.Codegen, and settings for git.
        Without traces or a model, it has a small workload that is written by hand.
        Example: compdse new study --traces traces
        """;

    public static Command Create()
    {
        var folder = Tool.PathArgument("DIR", "The study's folder. No file in it is replaced.");
        var traces = new Option<string>("--traces")
        {
            Description = "Traces to derive from in every build. They are copied, unless they are in DIR.",
        };
        var model = new Option<string>("--model")
        {
            Description = "A model that 'compdse derive' wrote, in place of traces that are too large for git.",
        };
        var command = new Command("new", Description) { folder, traces, model };
        command.SetAction(parsed =>
            Run(parsed, parsed.GetRequiredValue(folder), parsed.GetValue(traces), parsed.GetValue(model))
        );
        return command;
    }

    private static void Run(ParseResult parsed, string folder, string? tracesPath, string? modelPath)
    {
        if (tracesPath is not null && modelPath is not null)
        {
            throw new CompDseException(
                ErrorCode.Usage,
                "a study starts from traces or from a model. Give only one of the two."
            );
        }

        var findings = new Findings();
        StudySource? source = null;
        if (tracesPath is not null)
            source = ReadTraces(parsed, tracesPath, findings);
        if (modelPath is not null)
            source = ReadStoredModel(modelPath);

        new StudyScaffold(folder).Write(source);

        parsed.Warn(findings.Warnings);
        var message =
            $"Started a study in {folder}. Its experiments are in Studies.cs; there, 'dotnet run -c Release' runs them.";
        parsed.Print(Problem.Printable(message));
    }

    /// <summary>The study's files need only the model's names and totals, so no scheduler is fitted.</summary>
    private static StudySource ReadTraces(ParseResult parsed, string path, Findings findings)
    {
        var model = ModelDerivation.Derive(path, findings, parsed.Progress(), new() { FitsSchedulers = false });
        return new(path, model, IsTraces: true);
    }

    /// <summary>The path is that of the model's folder, or of the outline in it.</summary>
    private static StudySource ReadStoredModel(string path)
    {
        var folder = Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path))!;
        return new(folder, Model.Load(path), IsTraces: false);
    }
}
