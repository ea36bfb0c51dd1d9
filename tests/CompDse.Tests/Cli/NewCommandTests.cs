using System.Xml.Linq;

namespace CompDse.Tests;

public sealed class NewCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_study_by_hand_or_from_a_model_builds_and_runs_at_once(bool hasModel)
    {
        using var study = new StudyProject();
        var model = study.Files["my étude/it's $(a);b & c%41.model"];
        if (hasModel)
            Derive(Repository.SampleTraces).Save(model);

        string[] options = hasModel ? ["--model", model] : [];
        RunTool(["new", study.Files["my étude"], .. options]).Succeeded();

        // Without its nuget.config, the study uses the tests' feed. The test of the README covers the study's own copy
        // of the package.
        File.Delete(study.Files["my étude/nuget.config"]);
        Assert.Matches(@"(?m)^4 +[\d.]+ m?s +[\d.]+%", study.Dotnet("run", "--project", "my étude").Succeeded().Output);
    }

    [Fact]
    public void A_study_keeps_its_version_in_a_repository_with_central_package_management()
    {
        using var study = new StudyProject();
        study.Files.Write(
            "Directory.Packages.props",
            """
            <Project>
              <PropertyGroup>
                <ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally>
                <CentralPackageVersionOverrideEnabled>false</CentralPackageVersionOverrideEnabled>
              </PropertyGroup>
              <ItemGroup><PackageVersion Include="CompDse.Codegen" Version="9.0.0" /></ItemGroup>
            </Project>
            """
        );

        RunTool("new", study.Files["study"]).Succeeded();
        File.Delete(study.Files["study/nuget.config"]);

        Assert.Contains("Rendered 1 OMNeT++ project", study.Dotnet("build", "study").Succeeded().Output);
    }

    [Fact]
    public void The_package_can_come_from_no_other_feed()
    {
        _scratch.Write(
            "NuGet.Config",
            """<configuration><packageSources><add key="a &amp; b" value="feed" /></packageSources></configuration>"""
        );
        RunTool("new", _scratch["study"]).Succeeded();

        var configuration = XElement.Parse(File.ReadAllText(_scratch["study/nuget.config"]));
        var feedsByPattern = configuration
            .Descendants("package")
            .ToLookup(package => package.Attribute("pattern").Value, package => package.Parent.Attribute("key").Value);
        Assert.Equal(["compdse"], feedsByPattern["CompDse.*"]);
        Assert.Contains("a & b", feedsByPattern["*"]);
    }

    [Theory]
    [InlineData("Studies.cs")]
    [InlineData(".gitignore")]
    [InlineData("Other.csproj")]
    [InlineData("traces/notes.txt")]
    public void A_file_in_the_way_stops_it_and_nothing_is_written(string file)
    {
        _scratch.Write(file, "mine");
        Assert.Contains("error CDSE4001", RunTool("new", _scratch.Root, "--traces", Repository.SampleTraces).Errors);
        Assert.Equal([KeyValuePair.Create(file, "mine")], Scratch.Snapshot(_scratch.Root));
    }

    [Fact]
    public void A_file_is_copied_under_its_name_and_the_options_go_into_the_project()
    {
        var archive = _scratch.WriteBytes(
            "run.zip",
            Archives.Of(Repository.At("tests/released/0.1.0/traces"), "run.zip")
        );

        RunTool("new", _scratch["study"], "--traces", archive, "--thread", "a;b", "--thread", "c", "--housekeeping")
            .Succeeded();

        var item = Assert.Single(XElement.Load(_scratch["study/study.csproj"]).Descendants("CompDseTraces"));
        Assert.Equal("traces/run.zip", item.Attribute("Include").Value);
        Assert.Equal("a%3Bb;c", item.Attribute("Threads").Value);
        Assert.Equal("true", item.Attribute("Housekeeping").Value);
        Assert.Equal(File.ReadAllBytes(archive), File.ReadAllBytes(_scratch["study/traces/run.zip"]));
    }

    [Theory]
    [InlineData("host a cores=1x1GHz\nhost b cores=1x1GHz", "", ".VaryMapping()", "process.Affinity")]
    [InlineData("host a cores=2x1GHz scheduler=edf", "host=a", "process.Affinity", ".VaryMapping()")]
    [InlineData("host a cores=2x1GHz scheduler=edf", "host=a affinity=1", "[75.Percent,", "Mapping()")]
    [InlineData("host a cores=1x1GHz:big", "host=a", ".Clock,", ".Cores,")]
    [InlineData("host a cores=1x500Hz", "host=a", "[100.Percent, 400.Percent], WithClocks", "75.Percent")]
    [InlineData("host a cores=1x1Hz", "host=a", "RenderOmnet = false", "[Experiment]")]
    [InlineData("", "", ".MapAll(to: Computer)", "Machine.Hosts")]
    public void The_first_experiments_suit_a_model_of_tasks(string hosts, string place, string wanted, string unwanted)
    {
        var model = _scratch.SaveModel($"{hosts}\ntask /arm/servo periodic period=8s {place}\ncompute 9000");

        RunTool("new", _scratch["study"], "--model", model).Succeeded();

        var study = File.ReadAllText(_scratch["study/Studies.cs"]);
        Assert.Contains("Design.RunDuration, 16.Seconds", study);
        Assert.Contains("Machine.Tasks.Arm_Servo_.ResponseTime.Max", study);
        Assert.Contains(wanted, study);
        Assert.DoesNotContain(unwanted, study);
    }

    [Theory]
    [InlineData("TASK_1MS", "response of TASK_1MS")]
    [InlineData("/arm/servo", "response of /arm/servo")]
    [InlineData("\"a\\\"b\"", "response no. 1")]
    public void A_measure_is_labelled_with_the_name_that_the_model_has(string task, string label)
    {
        var model = _scratch.SaveModel($"task {task} periodic period=8s\ncompute 9000");

        RunTool("new", _scratch["study"], "--model", model).Succeeded();

        Assert.Contains($".Measure(\"{label}\", ", File.ReadAllText(_scratch["study/Studies.cs"]));
    }

    [Fact]
    public void Bad_traces_leave_no_study()
    {
        _scratch.Write("traces/m/h/execution.csv", "what");
        Assert.Equal(2, RunTool("new", _scratch["study"], "--traces", _scratch["traces"]).ExitCode);
        Assert.False(Path.Exists(_scratch["study"]));
    }
}
