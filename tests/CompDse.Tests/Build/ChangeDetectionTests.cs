namespace CompDse.Tests;

/// <summary>
/// Changes that a file's own time stamp does not show. In a container image, for example, all files have one time.
/// </summary>
public class ChangeDetectionTests
{
    private const string Traces = """<CompDseTraces Include="traces" Name="Line" />""";
    private const string Studies =
        "static class Studies { [Experiment] static Experiment Base() => Experiment.From(Line.AsTraced); }";

    private static readonly DateTime SharedTime = DateTime.UnixEpoch.AddYears(30);

    [Needs("/proc/self")]
    public void A_trace_is_derived_again_when_a_link_leads_to_other_content()
    {
        using var project = new StudyProject(Traces);
        var files = project.Files;
        files.Write("Studies.cs", Studies);
        foreach (var run in (string[])["first", "second"])
        {
            files.Copy(Repository.SampleTraces, $"runs/{run}");
            File.CreateSymbolicLink(files[$"runs/{run}/production/rt/host.json"], $"../../../{run}.json");
        }

        Directory.CreateSymbolicLink(files["traces"], "runs/first");
        WriteCores("runs/first.json", 2);
        WriteCores("runs/second.json", 4);
        AssertCores(2);

        WriteCores("runs/first.json", 3);
        AssertCores(3);

        Directory.Delete(files["traces"]);
        Directory.CreateSymbolicLink(files["traces"], "runs/second");
        AssertCores(4);

        void WriteCores(string file, int cores) =>
            File.SetLastWriteTimeUtc(files.Write(file, $$"""{"cores": {{cores}}}"""), SharedTime);

        void AssertCores(int cores)
        {
            project.Build().Succeeded();
            Assert.Contains(
                $"host rt cores={cores}x",
                File.ReadAllText(files["bin/Debug/net10.0/compdse/Study/Line/outline.compdse"])
            );
        }
    }

    [Needs("/proc/self")]
    public void A_linked_template_and_a_linked_model_are_followed()
    {
        using var project = new StudyProject(
            """<CompDseModel Include="Line.model" /><CompDseTemplates Include="templates" />"""
        );
        var files = project.Files;
        files.Write("Studies.cs", Studies);
        Derive(Repository.SampleTraces).Save(files["stored"]);
        Directory.CreateDirectory(files["Line.model"]);
        foreach (var file in Directory.GetFiles(files["stored"]))
            File.CreateSymbolicLink(files[$"Line.model/{Path.GetFileName(file)}"], file);
        Directory.CreateDirectory(files["templates/omnet"]);
        File.CreateSymbolicLink(files["templates/omnet/note.txt.scriban"], files.Write("note", "old"));
        project.Build().Succeeded();

        files.Write("note", "new");
        project.Build().Succeeded();
        Assert.Equal("new", File.ReadAllText(files["omnet/Base/note.txt"]));

        files.Edit("stored/outline.compdse", text => text.Replace("compdse-model 1", "compdse-model 9"));
        Assert.Matches(@"outline\.compdse\(1,1\): error CDSE2002", project.Build().Output);
    }

    [Fact]
    public void A_stored_model_is_replaced_by_another_of_the_same_length_and_time()
    {
        const string Outline = "Line.model/outline.compdse";
        using var project = new StudyProject("""<CompDseModel Include="Line.model" />""");
        var files = project.Files;
        files.Write("Studies.cs", Studies);
        Derive(Repository.SampleTraces).Save(files["Line.model"]);
        File.SetLastWriteTimeUtc(files[Outline], SharedTime);
        project.Build().Succeeded();

        files.Edit(Outline, text => text.Replace("host rt cores=1x", "host rt cores=2x"));
        File.SetLastWriteTimeUtc(files[Outline], SharedTime);
        project.Build().Succeeded();

        Assert.Contains(
            "host rt cores=2x",
            File.ReadAllText(files["bin/Debug/net10.0/compdse/Study/Line/outline.compdse"])
        );
        Assert.Matches(@"hostRt\.cores = .*\[\d+Hz, \d+Hz\]", File.ReadAllText(files["omnet/Base/omnetpp.ini"]));
    }

    [Fact]
    public void Two_target_frameworks_render_nothing_when_nothing_has_changed()
    {
        using var project = new StudyProject(Traces);
        project.Files.Edit("Study.csproj", text =>
            text.Replace(
                "<TargetFramework>net10.0</TargetFramework>",
                "<TargetFrameworks>net10.0;net10.0-windows</TargetFrameworks>"
            )
        );
        project.Files.Copy(Repository.SampleTraces, "traces");
        project.Files.Write("Studies.cs", Studies);

        Assert.Contains("Rendered", project.Build().Succeeded().Output);
        Assert.DoesNotMatch("Rendered|Deriving", project.Build().Succeeded().Output);
    }

    [Fact]
    public void Dotnet_watch_watches_traces_models_and_templates()
    {
        using var project = new StudyProject(
            Traces + """<CompDseModel Include="Stored.model" /><CompDseTemplates Include="templates" />"""
        );
        project.Files.Copy(Repository.SampleTraces, "traces");
        Derive(Repository.SampleTraces).Save(project.Files["Stored.model"]);
        project.Files.Write("templates/omnet/note.txt.scriban", "");
        project.Dotnet("restore").Succeeded();

        var watched = project.Dotnet("watch", "--list").Succeeded().Output.Replace('\\', '/');

        Assert.Contains("traces/production/rt/execution.csv", watched);
        Assert.Contains("Stored.model/production.events", watched);
        Assert.Contains("templates/omnet/note.txt.scriban", watched);
    }
}
