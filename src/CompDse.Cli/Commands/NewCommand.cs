using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

/// <summary><c>compdse new</c>, which starts a study.</summary>
internal static class NewCommand
{
    private const string Description = """
        Start a study: a C# project with first experiments, its own copy of the package CompDse.Codegen, and settings for git.
        Without traces or a model, it has a small workload that is written by hand.
        Example: compdse new study --traces traces
        """;

    public static Command Create()
    {
        var folder = Tool.PathArgument("DIR", "The study's folder. No file in it is replaced.");
        var traces = new Option<string>("--traces")
        {
            Description =
                $"What to derive from in every build, which is copied unless it is in DIR. {DerivationOptionSet.Sources}",
        };
        var model = new Option<string>("--model")
        {
            Description =
                "A model that 'compdse derive' wrote, in place of traces that are too large for git, "
                + "or an Amalthea model.",
        };
        var command = new Command("new", Description) { folder, traces, model };
        var options = new DerivationOptionSet(command);
        command.SetAction(parsed =>
            Run(parsed, parsed.GetRequiredValue(folder), parsed.GetValue(traces), parsed.GetValue(model), options)
        );
        return command;
    }

    private static void Run(
        ParseResult parsed,
        string folder,
        string? tracesPath,
        string? modelPath,
        DerivationOptionSet options
    )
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
        if (modelPath is not null)
            source = ReadModel(modelPath, findings);

        // The study's files need only the model's names and totals, so no scheduler is fitted.
        if (tracesPath is not null)
            source = new(tracesPath, options.DeriveUnfitted(parsed, tracesPath, findings), options.Read(parsed));
        else
            options.WarnOfUnused(parsed, modelPath);

        new StudyScaffold(folder).Write(source);

        parsed.Warn(findings.Warnings);
        var message =
            $"Started a study in {folder}. Its experiments are in Studies.cs; there, 'dotnet run -c Release' runs them.";
        parsed.Print(Problem.Printable(message));
    }

    /// <summary>A stored model may be named by its outline, which then stands for the folder.</summary>
    private static StudySource ReadModel(string path, Findings findings)
    {
        var model = Importers.LoadModelToKeep(path, new(findings.AddVerbatim));
        var isOutline = File.Exists(path) && Model.ExistsAt(path);
        return new(isOutline ? Path.GetDirectoryName(Path.GetFullPath(path))! : path, model, Options: null);
    }
}
