namespace CompDse.Tests;

/// <summary>What a real build of a study does, does not do again, and reports.</summary>
public class BuildTests
{
    private const string Studies = """
        static class Studies
        {
            static readonly Host Vision = Host.Named("vision").WithCores(4, 3.2.GHz);

            [Experiment]
            public static Experiment OffloadOverlay() => Experiment
                .From(Line.AsTraced
                    .Add(Vision, on: Line.Hosts.Main.Switch)
                    .Map(Line.Processes.Overlay, to: Vision))
                .Vary(Line.Hosts.Main.Cores, [1, 2, 4, 8])
                .Vary(Line.Hosts.Rt.Clock, [100.Percent, 125.Percent])
                .Measure("per item", Line.Channels.ScanToSequencer.MeanInterval);
        }
        """;

    [Fact]
    public void A_study_of_traces_is_derived_rendered_kept_up_to_date_and_cleaned()
    {
        using var project = new StudyProject(
            """
            <CompDseTraces Include="traces" Name="Line" />
            <CompDseTraces Include="old-run.tar.gz" />
            <CompDseModel Include="software.amxmi" />
            """
        );
        var files = project.Files;
        files.Copy(Repository.SampleTraces, "traces");
        files.WriteBytes("old-run.tar.gz", Archives.Of(Repository.At("tests/released/0.1.0/traces"), "old-run.tar.gz"));
        files.Write("Studies.cs", Studies);
        files.Write(
            "Names.cs",
            "static class Names { public static object[] All => [Old_run.Hosts.Rt, Software.Tasks.A]; }"
        );
        AmaltheaFileTests.WriteSplitModel(files);

        AssertWork(project.Build(), derives: true, renders: true);
        Assert.Matches(@"(?m)^8 +125% +[\d.]+ s +[\d.]+ ms", project.Run().Succeeded().Output);
        Assert.Contains("hostVision", File.ReadAllText(files["omnet/OffloadOverlay/src/System.ned"]));

        AssertWork(project.Build(), derives: false, renders: false);

        File.Delete(files["omnet/OffloadOverlay/Makefile"]);
        AssertWork(project.Build(), derives: false, renders: true);

        files.Edit("Studies.cs", text => text.Replace("OffloadOverlay", "Renamed"));
        AssertWork(project.Build(), derives: false, renders: true);
        Assert.Equal(["Renamed"], Directory.GetDirectories(files["omnet"]).Select(Path.GetFileName));

        // An older file, as from an archive, is a change too.
        var settings = files.Write("traces/production/rt/host.json", """{"cores": 2}""");
        File.SetLastWriteTimeUtc(settings, DateTime.UnixEpoch.AddYears(30));
        files.Edit("Study.csproj", text => text.Replace(".tar.gz\"", ".tar.gz\" Threads=\"scan;log*\""));
        files.Edit("hardware.amxmi", text => text.Replace("value='500'", "value='800'"));
        var afterChanges = project.Build();
        AssertWork(afterChanges, derives: true, renders: true);
        Assert.Matches(@"old-run\.tar\.gz ?: warning CDSE3014: the choice of threads", afterChanges.Output);
        Assert.Contains("cores=1x800kHz", File.ReadAllText(files["obj/compdse/Software.model/outline.compdse"]));
        Assert.Contains(
            "*.hostRt.cores = ${[2096000000Hz, 2096000000Hz]",
            File.ReadAllText(files["omnet/Renamed/omnetpp.ini"])
        );

        files.Write("omnet/Renamed/results/point-0.sca", "mine");
        project.Dotnet("clean").Succeeded();
        Assert.Equal(["Renamed/results/point-0.sca"], Scratch.Snapshot(files["omnet"]).Keys);
        Assert.False(Directory.Exists(files["obj/compdse"]));
        Assert.Empty(Directory.GetFiles(files["bin"], "*.events", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_library_with_a_stored_model_uses_its_templates_and_fails_at_the_source_of_each_mistake()
    {
        using var project = new StudyProject(
            """<CompDseModel Include="Line.model" /><CompDseTemplates Include="templates" />""",
            "Library"
        );
        var files = project.Files;
        Derive(Repository.SampleTraces).Save(files["Line.model"]);
        files.Write("Studies.cs", Studies);
        files.Write(
            "Others.cs",
            """
            static class Others
            {
                [Experiment(RenderOmnet = false)]
                static Experiment Unchecked() => throw new InvalidOperationException();

                [Experiment]
                static Experiment TooLarge()
                {
                    Console.WriteLine("fit error: 0.3");
                    return Experiment.From(Line.AsTraced).Vary(Line.Hosts.Main.Cores, Enumerable.Range(1, 10_001));
                }
            }
            """
        );
        files.Write("templates/omnet/Makefile.scriban", "# {{ point_count }} points");

        var first = project.Build();
        AssertWork(first, derives: false, renders: true);
        Assert.Contains("warning CDSE4005: experiment 'TooLarge'", first.Output);
        Assert.Equal("# 8 points", File.ReadAllText(files["omnet/OffloadOverlay/Makefile"]));
        var before = Scratch.Snapshot(files["omnet"]);

        files.Write("Studies.cs", Studies.Replace(", on: Line.Hosts.Main.Switch", ""));
        AssertFails(
            project.Build(),
            @"Studies\.cs\(5(,\d+)?\): error CDSE3005: experiment 'OffloadOverlay': .* no route"
        );
        AssertFails(project.Build(), "error CDSE3005");

        files.Write("Studies.cs", Studies.Replace("[1, 2, 4, 8]", "[new[] { 1 }.Single(cores => cores > 1)]"));
        AssertFails(project.Build(), @"Studies\.cs\(5(,\d+)?\): error CDSE3012: .*InvalidOperationException");

        files.Edit("Line.model/outline.compdse", text => text.Replace("overlay", "metrology"));
        File.SetLastWriteTimeUtc(files["Line.model/outline.compdse"], DateTime.UnixEpoch.AddYears(30));
        AssertFails(project.Build(), @"Studies\.cs\(9,\d+\): error CS0117: .*'Overlay'");

        files.Edit("Line.model/outline.compdse", text => text.Replace("compdse-model 1", "compdse-model 99"));
        AssertFails(project.Build(), @"outline\.compdse\(1,1\): error CDSE2002");
        Assert.Equal(before, Scratch.Snapshot(files["omnet"]));
    }

    [Fact]
    public void A_bad_trace_fails_the_build_at_its_line()
    {
        using var project = new StudyProject("""<CompDseTraces Include="traces" Name="Line" />""");
        project.Files.Copy(Repository.SampleTraces, "traces");
        project.Files.Edit("traces/production/rt/execution.csv", text => text.Replace("730.311860719", "soon"));
        AssertFails(project.Build(), @"execution\.csv\(5(,\d+)?\): error CDSE1003");
    }

    [Needs("/proc/self")]
    public void A_folder_that_MSBuild_cannot_watch_is_refused()
    {
        using var project = new StudyProject("""<CompDseTraces Include="traces" Name="Line" />""");
        project.Files.Write(@"traces/back\slash/host/execution.csv", "");
        AssertFails(project.Build(), "error CDSE1001: MSBuild cannot follow");
    }

    private static void AssertWork(Outcome build, bool derives, bool renders)
    {
        var output = build.Succeeded().Output;
        Assert.Equal(derives, output.Contains("Deriving a model"));
        Assert.Equal(renders, output.Contains("Rendered 1 OMNeT++ project"));
    }

    private static void AssertFails(Outcome build, string pattern)
    {
        Assert.NotEqual(0, build.ExitCode);
        Assert.Matches(pattern, build.Output);
        Assert.DoesNotContain("   at ", build.All);
    }
}
