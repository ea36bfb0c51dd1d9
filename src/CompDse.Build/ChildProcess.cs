using CompDse.Omnet;
using CompDse.Traces;

namespace CompDse.Build;

/// <summary>
/// The entry point of this assembly as a program, which does the work of the build tasks. A separate process keeps a
/// study's code out of MSBuild, and has runtime settings under which deriving is twice as fast.
/// </summary>
internal static class ChildProcess
{
    /// <summary>
    /// The environment variable that holds the task's name and arguments, where they need no quoting.
    /// </summary>
    private const string ArgumentsVariable = "COMPDSE_TASK";

    private const int SuccessExitCode = 0;

    public static int Main()
    {
        // A study's own output is discarded, since MSBuild would take a line such as "fit error: 0.3" for a build
        // error.
        var log = Console.Out;
        Console.SetOut(TextWriter.Null);
        Console.SetError(TextWriter.Null);

        return Failure.Guard(log, () => RunTask(ReadArguments(), log));
    }

    /// <summary>The <c>NAME=VALUE</c> setting of the environment that passes these arguments to the program.</summary>
    public static string EnvironmentSetting(string[] arguments) =>
        $"{ArgumentsVariable}={string.Join(' ', arguments.Select(Uri.EscapeDataString))}";

    private static string[] ReadArguments()
    {
        var escaped = Environment.GetEnvironmentVariable(ArgumentsVariable) ?? "";
        return [.. escaped.Split(' ').Select(Uri.UnescapeDataString)];
    }

    private static int RunTask(string[] arguments, TextWriter log)
    {
        switch (arguments)
        {
            case [
                nameof(DeriveModel),
                var traces,
                var modelFolder,
                var threads,
                var ancestors,
                var housekeeping,
                var background,
            ]:
                Derive(traces, modelFolder, OptionsOf(threads, ancestors, housekeeping, background), log);
                return SuccessExitCode;

            case [nameof(ImportNetwork), var networkFile, var outlineFolder]:
                log.WriteLine(Problem.Printable($"Importing the network {networkFile}"));
                ProjectNetwork.WriteOutline(networkFile, outlineFolder);
                return SuccessExitCode;

            case [nameof(RecoverModel), var modelFolder]:
                OutputFolder.Recover(modelFolder);
                return SuccessExitCode;

            case [nameof(RenderOmnetProjects), var study, var folder, var fileList, .. var templates]:
                return StudyRenderer.Render(study, folder, fileList, new(OmnetProject.Kind, templates), log);

            case [nameof(CleanOmnetProjects), var folder]:
                OutputFolder.Clean(folder, StudyRenderer.Kind);
                return SuccessExitCode;

            default:
                throw new CompDseException(
                    ErrorCode.Usage,
                    "this program is a part of the build. Use 'dotnet build' or 'compdse'."
                );
        }
    }

    private static DerivationOptions OptionsOf(
        string threads,
        string ancestors,
        string housekeeping,
        string background
    ) =>
        new()
        {
            Threads = threads.Split(DeriveModel.NameSeparator, StringSplitOptions.RemoveEmptyEntries),
            Ancestors = ancestors.Split(DeriveModel.NameSeparator, StringSplitOptions.RemoveEmptyEntries),
            KeepsHousekeeping = bool.Parse(housekeeping),
            KeepsBackground = bool.Parse(background),
        };

    private static void Derive(string traces, string modelFolder, DerivationOptions options, TextWriter log)
    {
        RefuseBackslashes(traces);
        log.WriteLine(Problem.Printable($"Deriving a model from {traces}"));

        var findings = new Findings();
        var model = ModelDerivation.Derive(traces, findings, new(log.WriteLine), options);
        foreach (var warning in findings.Warnings)
            log.WriteLine(warning.AsWarning());

        model.Save(modelFolder);
    }

    /// <summary>
    /// MSBuild takes a backslash for a separator on every system, so it would not see a file change whose path has one.
    /// </summary>
    private static void RefuseBackslashes(string traces)
    {
        if (!Directory.Exists(traces))
            return;

        var hiddenFile = FolderSearch.FilesBelow(traces, "*").FirstOrDefault(HasBackslashInName);
        if (hiddenFile is not null)
        {
            throw new CompDseException(
                ErrorCode.TraceLayout,
                "MSBuild cannot follow a path with a backslash. Rename it, or use 'compdse derive' and CompDseModel.",
                new(hiddenFile)
            );
        }
    }

    private static bool HasBackslashInName(string path) => !OperatingSystem.IsWindows() && path.Contains('\\');
}
