using CompDse.Omnet;
using CompDse.Traces;

namespace CompDse.Build;

/// <summary>
/// This assembly as a program. It keeps a study's code out of MSBuild, and has runtime settings under which deriving is
/// twice as fast.
/// </summary>
internal static class ChildProcess
{
    public const string ArgumentsVariable = "COMPDSE_TASK";

    public static int Main()
    {
        // MSBuild would take a study's own "fit error: 0.3" for a build error.
        var log = Console.Out;
        Console.SetOut(TextWriter.Null);
        Console.SetError(TextWriter.Null);
        return Failure.Guard(log, () =>
            Environment
                .GetEnvironmentVariable(ArgumentsVariable)
                ?.Split(' ')
                .Select(Uri.UnescapeDataString)
                .ToArray() switch
            {
                [nameof(DeriveModel), var traces, var model] => Derive(traces, model, log),
                [nameof(RenderOmnetProjects), var study, var folder, var fileList, .. var templates] =>
                    StudyRenderer.Render(study, folder, fileList, new(OmnetProject.Kind, templates), log),
                [nameof(RecoverModel), var model] => Do(() => OutputFolder.Recover(model)),
                [nameof(CleanOmnetProjects), var folder] => Do(() => OutputFolder.Clean(folder, StudyRenderer.Kind)),
                _ => throw new CompDseException(
                    ErrorCode.Usage,
                    "this program is a part of the build. Use 'dotnet build' or 'compdse'."
                ),
            }
        );
    }

    private static int Do(Action work)
    {
        work();
        return 0;
    }

    private static bool HasBackslash(string path) => !OperatingSystem.IsWindows() && path.Contains('\\');

    private static int Derive(string traces, string folder, TextWriter log)
    {
        // MSBuild takes a backslash for a separator everywhere, and so would not see these files change.
        if (Directory.Exists(traces) && TraceLayout.FilesBelow(traces, "*").FirstOrDefault(HasBackslash) is { } hidden)
        {
            throw new CompDseException(
                ErrorCode.TraceLayout,
                "MSBuild cannot follow a path with a backslash. Rename it, or use 'compdse derive' and CompDseModel.",
                new(hidden)
            );
        }

        log.WriteLine(Problem.Printable($"Deriving a model from {traces}"));
        var findings = new Findings();
        var model = ModelDerivation.Derive(traces, findings, new(log.WriteLine));
        foreach (var warning in findings.Warnings)
            log.WriteLine(warning.AsWarning());
        model.Save(folder);
        return 0;
    }
}
