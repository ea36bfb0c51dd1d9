using System.CommandLine;
using CompDse.Traces;

namespace CompDse.Cli;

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
        {
            var study = new StudyScaffold(parsed.GetRequiredValue(folder));
            var findings = new Findings();
            study.Write(
                (parsed.GetValue(traces), parsed.GetValue(model)) switch
                {
                    (null, null) => null,
                    ({ } path, null) => new(
                        path,
                        ModelDerivation.DeriveUnfitted(
                            path,
                            findings,
                            new(parsed.InvocationConfiguration.Error.WriteLine)
                        ),
                        true
                    ),
                    (null, { } path) => new(
                        Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path))!,
                        Model.Load(path),
                        false
                    ),
                    _ => throw new CompDseException(
                        ErrorCode.Usage,
                        "a study starts from traces or from a model. Give only one of the two."
                    ),
                }
            );
            parsed.Warn(findings.Warnings);
            parsed.Print(
                Problem.Printable(
                    $"Started a study in {study.Folder}. Its experiments are in Studies.cs; there, 'dotnet run -c Release' runs them."
                )
            );
        });
        return command;
    }
}
