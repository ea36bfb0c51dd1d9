using CompDse.Omnet;

namespace CompDse.Build;

/// <summary>The work of <see cref="RenderOmnetProjects"/>.</summary>
internal static class StudyRenderer
{
    public const string Kind = "study";

    /// <summary>EROFS on Linux and on macOS.</summary>
    private const int ReadOnlyFileSystem = 30;

    public static int Render(string study, string folder, string fileList, TemplateSet templates, TextWriter log)
    {
        if (!StudyLoadContext.CanLoad(study))
        {
            log.WriteLine(
                "The study is for another processor, so this build does not check its designs or render its OMNeT++ projects."
            );
            return 0;
        }

        var experiments = DeclaredExperiment
            .In(new StudyLoadContext(study).LoadFromAssemblyPath(study))
            .FindAll(declared => declared.RenderOmnet);
        var projects = new List<List<OutputFile>>();

        // Every invalid experiment is reported, and any one of them leaves all projects as they were.
        if (
            experiments
                .ConvertAll(declared => Failure.Guard(log, () => Add(declared)))
                .Contains(Failure.BadInputExitCode)
        )
        {
            return Failure.BadInputExitCode;
        }

        // The list tells the next build that this one was finished, so it is whole or absent.
        var unfinished = $"{fileList}.{Environment.ProcessId}";
        File.Delete(fileList);
        File.WriteAllLines(unfinished, Write(folder, [.. projects.SelectMany(files => files)]));
        File.Move(unfinished, fileList, overwrite: true);
        if (projects.Count > 0)
            log.WriteLine($"Rendered {Wording.Count(projects.Count, "OMNeT++ project")} in {folder}");
        return 0;

        int Add(DeclaredExperiment declared)
        {
            try
            {
                var files = declared.Use(experiment =>
                    experiment.Plan is null
                        ? OmnetProject.Files(declared.Name, experiment, templates)
                        : Checked(experiment)
                );
                if (files.Count > 0)
                    projects.Add(files.ConvertAll(file => file with { Path = $"{declared.Name}/{file.Path}" }));
            }
            catch (CompDseException e) when (e.Problem.Code == ErrorCode.NotRendered)
            {
                var advice =
                    "It gets no project, but runs on the built-in engine; [Experiment(RenderOmnet = false)] says that this is intended.";
                log.WriteLine((e.Problem with { Message = $"{e.Message} {advice}" }).AsWarning());
            }

            return 0;
        }
    }

    private static List<string> Write(string folder, List<OutputFile> files)
    {
        // A study without projects needs no folder, and so builds from a read-only source tree.
        if (files.Count == 0 && !Path.Exists(folder))
            return [];

        try
        {
            return OutputFolder.Replace(folder, Kind, files);
        }
        catch (Exception e) when (e is UnauthorizedAccessException or IOException { HResult: ReadOnlyFileSystem })
        {
            throw new CompDseException(
                ErrorCode.FileAccess,
                "the OMNeT++ projects cannot be written here, as the place is read-only. "
                    + "Set CompDseOmnetDirectory to a writable folder, or CompDseRenderOmnet to false.",
                new(folder)
            );
        }
    }

    // A search has no points yet, and so no project.
    private static List<OutputFile> Checked(Experiment search)
    {
        new DesignSearch(search, new(Jobs: 1)).Check();
        return [];
    }
}
