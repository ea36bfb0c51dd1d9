namespace CompDse.Tests;

/// <summary>The C++ is the same in the project of every workload, so the tests compile it only once.</summary>
internal static class SharedOmnetBuild
{
    private static readonly Lazy<string> Project = new(Build);

    /// <summary>Runs a rendered project without building it.</summary>
    public static Outcome Run(string folder, params string[] options) =>
        Shell.Run(folder, Path.Combine(Project.Value, "simulation"), ["-u", "Cmdenv", "-c", "General", .. options]);

    /// <summary>Renders a project with its sources compiled already, so that <c>make</c> only links.</summary>
    public static string RenderCompiled(Experiment experiment, string folder)
    {
        OmnetProgram.Render(experiment, folder);
        var compiled = Directory.GetFiles(Path.Combine(Project.Value, "out"), "*", SearchOption.AllDirectories);
        var now = DateTime.UtcNow;
        foreach (var file in compiled)
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(Project.Value, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
            File.SetLastWriteTimeUtc(copy, now);
        }

        return folder;
    }

    private static string Build()
    {
        var scratch = new Scratch();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => scratch.Dispose();
        var folder = OmnetProgram.Render(Experiment.From(On(Left, Busy(A, 1))), scratch["shared"]);
        Assert.DoesNotContain("warning", OmnetProgram.Make(folder).All, StringComparison.OrdinalIgnoreCase);
        return folder;
    }
}
