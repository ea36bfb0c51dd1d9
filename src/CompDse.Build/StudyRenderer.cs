using CompDse.Omnet;

namespace CompDse.Build;

/// <summary>
/// The work of <see cref="RenderOmnetProjects"/>: it checks a study's experiments and renders their projects.
/// </summary>
internal static class StudyRenderer
{
    /// <summary>The kind of the folder that holds all projects of a study.</summary>
    public const string Kind = "study";

    /// <summary>The number of the error EROFS on Linux and on macOS.</summary>
    private const int ReadOnlyFileSystem = 30;

    private const string AdviceWithoutProject =
        "It gets no project, but runs on the built-in engine; [Experiment(RenderOmnet = false)] says that this is intended.";

    /// <param name="study">The path of the study's assembly.</param>
    /// <param name="folder">Where the projects go.</param>
    /// <param name="fileList">The file that gets the paths of all files that were written.</param>
    /// <param name="templates">The templates, with the user's overrides.</param>
    /// <param name="log">Where messages, warnings and errors go.</param>
    /// <returns>The exit code.</returns>
    public static int Render(string study, string folder, string fileList, TemplateSet templates, TextWriter log)
    {
        if (!StudyLoadContext.CanLoad(study))
        {
            log.WriteLine(
                "The study is for another processor, so this build does not check its designs or render its OMNeT++ projects."
            );
            return 0;
        }

        // Every invalid experiment is reported, and any one of them leaves all projects as they were.
        var assembly = new StudyLoadContext(study).LoadFromAssemblyPath(study);
        var projects = new List<List<OutputFile>>();
        var hasFailed = false;
        foreach (var declared in DeclaredExperiment.In(assembly).Where(declared => declared.RenderOmnet))
        {
            var exitCode = Failure.Guard(log, () =>
            {
                projects.Add(ProjectOf(declared, templates, log));
                return 0;
            });
            hasFailed |= exitCode == Failure.BadInputExitCode;
        }

        if (hasFailed)
            return Failure.BadInputExitCode;

        // The list tells the next build that this build was finished, so it is whole or absent.
        var unfinishedList = $"{fileList}.{Environment.ProcessId}";
        File.Delete(fileList);
        File.WriteAllLines(unfinishedList, Write(folder, [.. projects.SelectMany(files => files)]));
        File.Move(unfinishedList, fileList, overwrite: true);

        var rendered = projects.Count(files => files.Count > 0);
        if (rendered > 0)
            log.WriteLine($"Rendered {Wording.Count(rendered, "OMNeT++ project")} in {folder}");
        return 0;
    }

    /// <returns>The files below a folder of the experiment's name, or none if the experiment has no project.</returns>
    private static List<OutputFile> ProjectOf(DeclaredExperiment declared, TemplateSet templates, TextWriter log)
    {
        try
        {
            var experiment = declared.Create();
            var files = declared.Guard(() => FilesOf(declared.Name, experiment, templates));
            return files.ConvertAll(file => file with { Path = $"{declared.Name}/{file.Path}" });
        }
        catch (CompDseException error) when (error.Problem.Code == ErrorCode.NotRendered)
        {
            var warning = error.Problem with { Message = $"{error.Message} {AdviceWithoutProject}" };
            log.WriteLine(warning.AsWarning());
            return [];
        }
    }

    private static List<OutputFile> FilesOf(string name, Experiment experiment, TemplateSet templates)
    {
        if (experiment.Plan is null)
            return OmnetProject.Files(name, experiment, templates);

        // A search has no points yet, so it is only checked.
        new DesignSearch(experiment, new(Jobs: 1)).Check();
        return [];
    }

    /// <returns>The paths of the files that the folder then has.</returns>
    private static List<string> Write(string folder, List<OutputFile> files)
    {
        // A study without projects needs no folder, and so builds from a read-only source tree.
        if (files.Count == 0 && !Path.Exists(folder))
            return [];

        try
        {
            return OutputFolder.Replace(folder, Kind, files);
        }
        catch (Exception error)
            when (error is UnauthorizedAccessException or IOException { HResult: ReadOnlyFileSystem })
        {
            throw new CompDseException(
                ErrorCode.FileAccess,
                "the OMNeT++ projects cannot be written here, as the place is read-only. "
                    + "Set CompDseOmnetDirectory to a writable folder, or CompDseRenderOmnet to false.",
                new(folder)
            );
        }
    }
}
