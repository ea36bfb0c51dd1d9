using CompDse.Experiments;
using CompDse.Omnet;
using CompDse.Reporting;
using CompDse.Storage;

namespace CompDse.Build;

/// <summary>The child process of <see cref="RenderOmnetProjects"/>.</summary>
internal static class StudyRenderer
{
    public const string Kind = "study";
    public const string ArgumentsVariable = "COMPDSE_RENDER";

    public static int Main()
    {
        // MSBuild would take a study's own "fit error: 0.3" for a build error.
        var log = Console.Out;
        Console.SetOut(TextWriter.Null);
        Console.SetError(TextWriter.Null);
        return Failure.Guard(log, () =>
        {
            var arguments = Environment.GetEnvironmentVariable(ArgumentsVariable)?.Split(' ').Select(Uri.UnescapeDataString).ToArray();
            return arguments is [var study, var folder, var fileList, .. var templates]
                ? Render(study, folder, fileList, new(templates), log)
                : throw new CompDseException(ErrorCode.Usage, "this program is a part of the build. Use 'dotnet build' or 'compdse omnet'.");
        });
    }

    private static int Render(string study, string folder, string fileList, TemplateSet templates, TextWriter log)
    {
        var experiments = DeclaredExperiment.In(new StudyLoadContext(study).LoadFromAssemblyPath(study)).FindAll(declared => declared.RenderOmnet);
        var projects = new List<List<OutputFile>>();

        // Every invalid experiment is reported, and any one of them leaves all projects as they were.
        if (experiments.ConvertAll(declared => Failure.Guard(log, () => Add(declared))).Contains(Failure.BadInputExitCode))
            return Failure.BadInputExitCode;

        File.WriteAllLines(fileList, OutputFolder.Replace(folder, Kind, projects.SelectMany(files => files)));
        if (projects.Count > 0)
            log.WriteLine($"Rendered {Wording.Count(projects.Count, "OMNeT++ project")} in {folder}");
        return 0;

        int Add(DeclaredExperiment declared)
        {
            try
            {
                var files = declared.Use(experiment => OmnetProject.Files(declared.Name, experiment, templates));
                projects.Add(files.ConvertAll(file => file with { Path = $"{declared.Name}/{file.Path}" }));
            }
            catch (CompDseException e) when (e.Problem.Code == ErrorCode.NotRendered)
            {
                var advice = "It gets no project, but runs on the built-in engine; [Experiment(RenderOmnet = false)] says that this is intended.";
                log.WriteLine((e.Problem with { Message = $"{e.Message} {advice}" }).AsWarning());
            }

            return 0;
        }
    }
}
