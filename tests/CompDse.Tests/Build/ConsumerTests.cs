using System.Text.Json;

namespace CompDse.Tests;

/// <summary>
/// The package in projects as they come. Every path here has a blank and an accent, and warnings are errors.
/// </summary>
public class ConsumerTests
{
    private const string Traces = """<CompDseTraces Include="traces" Name="Line" />""";

    private const string Studies = """
        /// <summary>Questions.</summary>
        public static class Studies
        {
            /// <summary>A question.</summary>
            [Experiment]
            public static Experiment Initial() => Experiment.From(Line.AsTraced)
                .Vary(Line.Hosts.Main.Clock, [1.5.GHz, 2.25.GHz]).Measure("ITEM", Line.Channels.ScanToSequencer.MeanInterval);
        }
        """;

    [Fact]
    public void A_checkout_with_CRLF_in_a_Turkish_or_German_locale_gives_the_same_output()
    {
        using var study = new StudyProject(
            Traces + """<CompDseModel Include="Stored.model" /><CompDseTemplates Include="templates" />"""
        );
        var files = study.Files;
        Derive(files.Copy(Repository.SampleTraces, "traces")).Save(files["Stored.model"]);
        files.Write(
            "Studies.cs",
            Studies + "class More { [Experiment] static Experiment OfStored() => Experiment.From(Stored.AsTraced); }"
        );
        files.Write("templates/omnet/count.txt.scriban", "{{ point_count / 4.0 }}\nquarters\n");
        var sources = Scratch.Snapshot(files.Root);
        var expected = Output("C.UTF-8");

        foreach (var (file, text) in sources)
            files.Write(file, text.ReplaceLineEndings("\r\n"));
        Assert.Equal(expected, Output("tr_TR.UTF-8"));
        Assert.Equal(expected, Output("de_DE.UTF-8"));

        List<string> Output(string locale)
        {
            study.Environment["LC_ALL"] = locale;
            study.Environment["UseSharedCompilation"] = locale == "tr_TR.UTF-8" ? "false" : "true";

            // The folders obj, omnet and out hold what the build and the run before wrote.
            foreach (var folder in Directory.GetDirectories(files.Root, "o*"))
                Directory.Delete(folder, recursive: true);
            study.Build().Succeeded();
            var printed = study.Run("--filter", "initial", "--explain", "--code", "-o", "out").Succeeded().Output;
            return [printed, .. Scratch.Snapshot(files["omnet"]).Values, .. Scratch.Snapshot(files["out"]).Values];
        }
    }

    [Fact]
    public void A_study_uses_the_models_of_another_from_a_custom_output_folder_and_gets_no_other_package()
    {
        using var study = new StudyProject();
        study.Files.Copy(Repository.SampleTraces, "base/traces");
        study.Files.Write("base/Studies.cs", Studies);
        study.Add(
            "base/Base.csproj",
            StudyProject.Package + Traces + """<CompDseTraces Include="traces" Name="Twin" Namespace="Acme.Fab" />""",
            "<GenerateDocumentationFile>true</GenerateDocumentationFile><Nullable>enable</Nullable>"
        );
        study.Add(
            "top/Top.csproj",
            StudyProject.Package + """<ProjectReference Include="../base/Base.csproj" />""",
            "<OutputType>Exe</OutputType><CompDseOmnetDirectory>../projets é</CompDseOmnetDirectory>"
        );
        study.Files.Write(
            "top/Program.cs",
            """
            var (a, b) = (Node.Named("a"), Node.Named("b"));
            var cases = FlowSet.On(Network.Named("n").AddHost(a).AddHost(b).Link(a, b, 1.Gbps))
                .Add(Flow.Periodic("f", a, 64.Bytes, 1.Milliseconds).To(b)).FindWorstCases(runs: 5);
            Inet.Export(cases, cases.Receptions[0], "inet");
            return Study.Run(args);

            static class Mine
            {
                [Experiment]
                static Experiment More() => Experiment.From(Acme.Fab.Twin.AsTraced).Vary(Line.Hosts.Main.Cores, [3]);
            }
            """
        );

        study.Dotnet("build", "top", "-m:2", "-warnaserror", "--artifacts-path", "made here").Succeeded();

        Assert.Matches(@"(?m)^3 +[\d.]+ s", study.Dotnet("made here/bin/Top/debug/Top.dll").Succeeded().Output);
        Assert.All(["base/omnet/Initial", "projets é/More", "inet"], project =>
            Assert.True(File.Exists(study.Files[$"{project}/omnetpp.ini"]))
        );

        var assemblies = Directory.GetFiles(study.Files["made here/bin/Top"], "*.dll", SearchOption.AllDirectories);
        Assert.Equal(
            ["Base.dll", "CompDse.Omnet.dll", "CompDse.dll", "Top.dll"],
            assemblies.Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );

        var assets = JsonDocument.Parse(File.ReadAllText(study.Files["made here/obj/Base/project.assets.json"]));
        var restored = assets.RootElement.GetProperty("libraries");
        Assert.Equal(
            [$"CompDse.Codegen/{StudyProject.Version}"],
            restored.EnumerateObject().Select(library => library.Name)
        );
    }

    [Fact]
    public void A_test_project_is_a_study()
    {
        using var study = new StudyProject(
            Traces
                + """
                <PackageReference Include="Microsoft.NET.Test.Sdk" Version="17.14.1" />
                <PackageReference Include="xunit" Version="2.9.3" />
                <PackageReference Include="xunit.runner.visualstudio" Version="3.1.5" />
                """
        );
        study.Files.Copy(Repository.SampleTraces, "traces");
        study.Files.Write(
            "Studies.cs",
            Studies
                + """
                public class Checks
                {
                    [Xunit.Fact]
                    public void Faster() =>
                        Xunit.Assert.True(Studies.Initial().Run().Points is [var slow, var fast] && fast.Makespan < slow.Makespan);
                }
                """
        );

        Assert.Matches(@"Passed: +1,", study.Dotnet("test").Succeeded().Output);
        Assert.True(File.Exists(study.Files["omnet/Initial/omnetpp.ini"]));
    }

    [Fact]
    public async Task An_editor_gets_the_model_and_two_builds_may_run_at_once()
    {
        using var study = new StudyProject(Traces);
        study.Files.Copy(Repository.SampleTraces, "traces");
        study.Files.Write("Studies.cs", Studies);

        var compiler = study.Dotnet(
            "msbuild",
            "-restore",
            "-t:Compile",
            "-getItem:CscCommandLineArgs",
            "-p:DesignTimeBuild=true;SkipCompilerExecution=true;ProvideCommandLineArgs=true"
        );
        Assert.Matches(@"additionalfile:.*outline\.compdse", compiler.Succeeded().Output);
        Assert.Matches(@"analyzer:.*CompDse\.Generator\.dll", compiler.Output);
        Assert.False(Directory.Exists(study.Files["omnet"]));

        Directory.Delete(study.Files["obj/compdse"], recursive: true);
        await Task.WhenAll(StartBuild("Debug"), StartBuild("Release"));
        Assert.Equal(study.Run().Succeeded().Output, study.Dotnet("bin/Release/net10.0/Study.dll").Output);
        Assert.True(File.Exists(study.Files["omnet/Initial/omnetpp.ini"]));

        Task StartBuild(string configuration) =>
            Task.Run(() => study.Dotnet("build", "--no-restore", "-c", configuration).Succeeded());
    }
}
