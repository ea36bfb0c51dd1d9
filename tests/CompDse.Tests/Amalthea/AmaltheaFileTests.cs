using System.IO.Compression;
using System.Text;
using static CompDse.Tests.AmaltheaText;

namespace CompDse.Tests;

/// <summary>Amalthea files as people save and split them, and the tutorial's commands.</summary>
public sealed class AmaltheaFileTests : IDisposable
{
    private const string Tutorial = "docs/tutorial-amalthea.md";

    private readonly Scratch _files = new();

    public static string Sample => Repository.At("samples/Amalthea/Steering.amxmi");

    public void Dispose() => _files.Dispose();

    [Fact]
    public void The_tutorial_shows_what_its_commands_print()
    {
        var commands = Pages
            .Code(Tutorial, "sh")
            .SelectMany(block => block.Split('\n'))
            .Where(line => line.Contains("Steering.amxmi") && !line.Contains(" new "));
        var printed = string.Concat(commands.Select(command => RunTool(ArgumentsOf(command)).Succeeded().Output))
            .ReplaceLineEndings("\n");

        var shown = Pages.Code(Tutorial, "text").SelectMany(block => block.TrimEnd().Split("\n\n")).ToList();
        Assert.NotEmpty(shown);
        Assert.All(shown, paragraph => Assert.Contains(paragraph, printed));

        static string[] ArgumentsOf(string command) =>
            [.. command.Split(' ').Skip(1).Select(word => word == "Steering.amxmi" ? Sample : word.Trim('\''))];
    }

    // The bound is the periods of 10, 20 and 5 ms, and the responses of Plan (18 or 8 ms) and of Steer (0.5 ms).
    [Theory]
    [InlineData("Diagnose=0", 0.0535, "undecided", 1)]
    [InlineData("Diagnose=1", 0.0435, "proven met", 0)]
    public void The_limit_of_a_chain_gets_a_verdict(string affinity, double bound, string verdict, int exitCode)
    {
        RunTool("derive", Sample, "-o", _files["Steering.model"]).Succeeded();
        var chain = Entry(
            ToolJson("timing", _files["Steering.model"], "--affinity", affinity),
            "chains",
            "LaneKeeping"
        );

        Assert.Equal(bound, chain.GetProperty("reaction_bound_s").GetDouble());
        Assert.Equal(verdict, chain.GetProperty("reaction_verdict").GetString());
        Assert.Equal(exitCode, RunTool("timing", Sample, "--affinity", affinity, "--require", "proven").ExitCode);
    }

    [Fact]
    public void A_limit_that_a_run_exceeds_is_seen_missed()
    {
        // The periods of Sense and Plan alone let a change wait for 20 ms.
        var path = _files.Write("tight.amxmi", File.ReadAllText(Sample).Replace("value=\"44\"", "value=\"20\""));

        Assert.Contains(
            "the limit on the reaction time of LaneKeeping (20 ms) is seen missed",
            RunTool("timing", path, "--require", "unmissed").All
        );
    }

    [Fact]
    public void A_model_is_read_zipped_packed_and_in_UTF_16()
    {
        using (var archive = ZipFile.Open(_files["zipped.amxmi"], ZipArchiveMode.Create))
            archive.CreateEntryFromFile(Sample, "zipped.amxmi");
        using (var packed = new GZipStream(File.Create(_files["packed.amxmi.gz"]), CompressionLevel.Fastest))
            packed.Write(File.ReadAllBytes(Sample));
        File.WriteAllText(_files["wide.xml"], File.ReadAllText(Sample).ReplaceLineEndings("\r\n"), Encoding.Unicode);

        var expected = RunTool("inspect", Sample).Succeeded().Output;
        Assert.All(Directory.GetFiles(_files.Root), file =>
            Assert.Equal(expected, RunTool("inspect", file).Succeeded().Output)
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("software.amxmi")]
    [InlineData("stimuli.amxmi")]
    [InlineData("hardware.amxmi")]
    public void A_split_model_is_read_from_its_folder_or_from_any_part(string name)
    {
        WriteSplitModel(_files);

        Assert.Equal(2, TimeOf(ToolJson("timing", _files[name]), "a", "bound_s"));
        Assert.Equal(3, Importers.Find(_files[name]).FilesOf(_files[name]).Count);
    }

    [Fact]
    public void Another_whole_model_in_the_folder_is_no_part()
    {
        WriteSplitModel(_files);
        var whole = _files.Write("whole.amxmi", $"{new AmaltheaText().Periodic("a", 10, Ticks(7000))}");

        Assert.Equal(7, TimeOf(ToolJson("timing", whole), "a", "bound_s"));
        Assert.Equal(2, TimeOf(ToolJson("timing", _files["software.amxmi"]), "a", "bound_s"));
        Fails("CDSE1025", () => Derive(_files.Root), "more than one model");
    }

    [Fact]
    public void A_missing_part_is_named_at_the_reference_to_it()
    {
        WriteSplitModel(_files);
        File.Delete(_files["stimuli.amxmi"]);
        var error = Fails(
            "CDSE1026",
            () => Derive(_files.Root),
            "the PeriodicStimulus 'every 10 ms' in another file",
            "put all its .amxmi files in one folder"
        );

        Assert.Equal(_files["software.amxmi"], error.File);
        Assert.Equal(2, error.Line);
    }

    [Fact]
    public void Missing_software_is_named_at_the_allocation_that_refers_to_it()
    {
        const string Allocation = "<taskAllocation><task href='amlt:/#a?type=Task'/></taskAllocation>";
        var path = _files.Write("mapping.amxmi", Section("mappingModel", Allocation));

        Assert.Equal(1, Fails("CDSE1026", () => Derive(path), "the Task 'a' in another file").Line);
    }

    [Fact]
    public void A_dangling_reference_is_named_with_the_nearest_name()
    {
        var text = File.ReadAllText(Sample).Replace("runnable=\"PlanPath?", "runnable=\"PlanPaths?");
        var error = Fails(
            "CDSE1026",
            () => Derive(_files.Write("a.amxmi", text)),
            "the Runnable 'PlanPaths'",
            "Did you mean 'PlanPath'?"
        );

        Assert.Contains("PlanPaths", text.Split('\n')[error.Line - 1]);
    }

    [Fact]
    public void A_dangling_reference_that_is_not_needed_gets_a_warning()
    {
        var path = _files.Write(
            "a.amxmi",
            $"{new AmaltheaText().Periodic("a", 10, Ticks(1), attributes: "tags='lost?type=Tag'")}"
        );

        Assert.Contains(
            "a.amxmi(2): warning CDSE1027: no file declares 'lost'",
            RunTool("timing", path).Succeeded().Errors
        );
    }

    [Fact]
    public void A_schema_from_before_version_0_9_is_refused_by_name()
    {
        var path = _files.Write("old.amxmi", $"{new AmaltheaText("0.8.3").Periodic("a", 10, Ticks(1))}");

        Assert.Matches("error CDSE1022: .* before APP4MC 0.9.* model migration", RunTool("timing", path).Errors);
    }

    [Theory]
    [InlineData("--model", "model")]
    [InlineData("--traces", "traces")]
    public void A_new_study_gets_all_parts_of_a_split_model(string option, string folder)
    {
        WriteSplitModel(_files);

        RunTool("new", _files["study"], option, _files["software.amxmi"]).Succeeded();

        Assert.Contains($"Include=\"{folder}/software.amxmi\"", File.ReadAllText(_files["study/study.csproj"]));
        Assert.Equal(
            ["hardware.amxmi", "software.amxmi", "stimuli.amxmi"],
            Scratch.Snapshot(_files[$"study/{folder}"]).Keys
        );
    }

    /// <summary>One task of 1,000 ticks on a core of 500 kHz, to whose file nothing refers.</summary>
    internal static void WriteSplitModel(Scratch files)
    {
        const string Link = "<stimuli xsi:type='am:PeriodicStimulus' href='amlt:/#every+10+ms?type=PeriodicStimulus'/>";
        const string Hardware =
            "<definitions xsi:type='am:ProcessingUnitDefinition' name='Cpu'/>"
            + "<domains xsi:type='am:FrequencyDomain' name='Clock'><defaultValue value='500' unit='kHz'/></domains>";
        files.Write(
            "software.amxmi",
            Section("swModel", $"<tasks name='a'><activityGraph>{Ticks(1000)}</activityGraph>\n{Link}</tasks>")
        );
        files.Write(
            "stimuli.amxmi",
            Section(
                "stimuliModel",
                $"<stimuli xsi:type='am:PeriodicStimulus' name='every 10 ms'>{Time("recurrence", 10)}</stimuli>"
            )
        );
        files.Write("hardware.amxmi", Section("hwModel", Hardware + Ecu("ecu", Unit("Core0"))));
    }
}
