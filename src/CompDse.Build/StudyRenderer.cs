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

    public static int Main() => Failure.Guard(Console.Error, () =>
    {
        var arguments = Environment.GetEnvironmentVariable(ArgumentsVariable)?.Split(' ').Select(Uri.UnescapeDataString).ToArray();
        return arguments is [var study, var folder, var fileList, .. var templates]
            ? Render(study, folder, fileList, new(templates))
            : throw new CompDseException(ErrorCode.Usage, "this program is a part of the build. Use 'dotnet build' or 'compdse omnet'.");
    });

    private static int Render(string study, string folder, string fileList, TemplateSet templates)
    {
        var experiments = DeclaredExperiment.In(new StudyLoadContext(study).LoadFromAssemblyPath(study));
        var files = new List<OutputFile>();

        // Every invalid experiment is reported, and any one of them leaves all projects as they were.
        var failures = experiments.Count(declared => Failure.Guard(Console.Error, () =>
        {
            var project = declared.Use(experiment => OmnetProject.Files(declared.Name, experiment, templates));
            files.AddRange(project.Select(file => file with { Path = $"{declared.Name}/{file.Path}" }));
            return 0;
        }) != 0);
        if (failures > 0)
            return Failure.BadInputExitCode;

        File.WriteAllLines(fileList, OutputFolder.Replace(folder, Kind, files));
        if (experiments.Count > 0)
            Console.WriteLine($"Rendered {Wording.Count(experiments.Count, "OMNeT++ project")} in {folder}");
        return 0;
    }
}
