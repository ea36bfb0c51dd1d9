using System.Runtime.InteropServices;

namespace CompDse.Tests;

/// <summary>
/// Projects and builds that differ from what <c>compdse new</c> makes. Each works, or its error names the cause and the
/// cure.
/// </summary>
public class UnusualProjectTests
{
    private const string Traces = """<CompDseTraces Include="traces" Name="Line" />""";
    private const string Studies =
        "static class Studies { [Experiment] static Experiment Base() => Experiment.From(Line.AsTraced); }";

    [Fact]
    public void A_study_is_published_for_another_processor_with_its_model()
    {
        using var project = WithTraces();
        var isArm = RuntimeInformation.ProcessArchitecture == Architecture.Arm64;

        // UseAppHost is off, since the native host would have to be downloaded.
        var publish = project
            .Dotnet("publish", "-r", isArm ? "linux-x64" : "linux-arm64", "-p:UseAppHost=false", "-o", "published")
            .Succeeded();

        Assert.Contains("for another processor", publish.Output);
        Assert.True(File.Exists(project.Files["published/compdse/Study/Line/production.events"]));
    }

    [Needs(NeedsAttribute.Namespaces)]
    public void A_read_only_source_tree_is_named_and_builds_with_the_remedy()
    {
        using var project = WithTraces();
        using var output = new Scratch();

        Assert.Matches("error CDSE4002: .*read-only.* CompDseOmnetDirectory", BuildReadOnly().Output);

        BuildReadOnly($"-p:CompDseOmnetDirectory={output["omnet"]}").Succeeded();
        Assert.True(File.Exists(output["omnet/Base/omnetpp.ini"]));

        // Root may write whatever the permissions say, so the folder is mounted read-only, in a namespace of the
        // build's own.
        Outcome BuildReadOnly(params string[] options) =>
            Shell.Run(
                output.Root,
                project.Environment,
                "unshare",
                [
                    "--mount",
                    "sh",
                    "-ec",
                    """mount --bind -o ro "$0" "$0"; dotnet build "$0" -p:UseSharedCompilation=false "$@" """,
                    project.Files.Root,
                    "--artifacts-path",
                    output["artifacts"],
                    .. options,
                ]
            );
    }

    [Theory]
    [InlineData("Study.vbproj", "Visual Basic")]
    [InlineData("Study.fsproj", "F#")]
    public void A_model_in_another_language_is_refused(string file, string language)
    {
        using var project = new StudyProject();
        project.Add(
            file,
            StudyProject.Package + Traces,
            "<DisableImplicitFSharpCoreReference>true</DisableImplicitFSharpCoreReference>"
        );

        Assert.Matches($"error CDSE4011: .* {language} project .* C# class library", project.Build().Output);
    }

    [Fact]
    public void A_Visual_Basic_program_uses_the_model_of_a_library()
    {
        using var project = new StudyProject();
        project.Files.Copy(Repository.SampleTraces, "model/traces");
        project.Add("model/Model.csproj", StudyProject.Package + Traces);
        project.Add(
            "basic/Basic.vbproj",
            StudyProject.Package + """<ProjectReference Include="../model/Model.csproj" />""",
            "<OutputType>Exe</OutputType>"
        );
        project.Files.Write(
            "basic/Program.vb",
            """
            Module Program
                Sub Main()
                    System.Console.Write(CompDse.Experiment.From(Line.AsTraced).Vary(Line.Hosts.Main.Cores, {1, 2, 4}).Run().Points.Count)
                End Sub
            End Module
            """
        );

        Assert.Matches(@"(?m)^3\z", project.Dotnet("run", "--project", "basic").Succeeded().Output);
    }

    [Fact]
    public void An_older_framework_is_refused()
    {
        using var project = new StudyProject("", "Library");
        project.Files.Edit("Study.csproj", text => text.Replace("net10.0", "netstandard2.0"));

        Assert.Matches("error CDSE4011: .*needs .NET 10 .* targets netstandard2.0", project.Build().Output);
    }

    [Fact]
    public void A_pointer_of_Git_LFS_fails_the_build_at_its_file()
    {
        using var project = WithTraces();
        project.Files.Write(
            "traces/production/rt/execution.csv",
            $"version https://git-lfs.github.com/spec/v1\noid sha256:{new string('0', 64)}\nsize 9\n"
        );

        Assert.Matches(@"rt.execution\.csv[(\d,) ]*: error CDSE1\d{3}", project.Build().Output);
    }

    private static StudyProject WithTraces()
    {
        var project = new StudyProject(Traces);
        project.Files.Copy(Repository.SampleTraces, "traces");
        project.Files.Write("Studies.cs", Studies);
        return project;
    }
}
