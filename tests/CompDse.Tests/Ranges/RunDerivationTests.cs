namespace CompDse.Tests;

/// <summary>How the folders of several runs become one stored model.</summary>
public class RunDerivationTests
{
    [Fact]
    public void The_middle_run_is_the_model_proper()
    {
        using var traces = RunTraces.OfLengths(104, 96, 100);

        var design = traces.Load();

        Assert.Equal(["m"], design.Workload.Modes.Select(mode => mode.Name));
        Assert.Equal(100.Milliseconds, Makespan(design));
        Assert.Empty(traces.Folder.Warnings);
    }

    [Fact]
    public void A_run_with_unusual_processes_is_not_the_typical_one()
    {
        using var traces = new RunTraces().Add("m", ("a", 99), ("odd", 1)).Add("m@2", ("a", 98)).Add("m@3", ("a", 103));

        Assert.Equal([A], traces.Load().Workload.Processes);

        var warning = Assert.Single(traces.Folder.Warnings);
        Assert.Equal(("CDSE1040", traces.Folder.Scratch["traces/m"]), (warning.Id, warning.Location.File));
        Assert.Contains("also has 'odd'", warning.Message);
    }

    [Theory]
    [InlineData("other@2")]
    [InlineData("m@1")]
    [InlineData("m@02")]
    [InlineData("m@fast")]
    public void A_folder_that_is_no_further_run_is_a_mode(string folder)
    {
        using var traces = RunTraces.OfLengths(1).Add(folder, ("a", 1));

        Assert.Equal(["m", folder], traces.Load().Workload.Modes.Select(mode => mode.Name));
    }

    [Fact]
    public void A_run_on_other_hosts_is_refused()
    {
        using var traces = RunTraces.OfLengths(1);
        traces.Folder.Process("a", host: "elsewhere", mode: "m@2").Main(0, 5).Runs(0, 5);

        Fails("CDSE1040", traces.Load, "'elsewhere'", "'h'");
    }

    [Fact]
    public void A_slow_run_is_named()
    {
        using var traces = RunTraces.OfLengths(100, 130, 102);

        traces.Save();

        var warning = Assert.Single(traces.Folder.Warnings);
        Assert.Equal(("CDSE1041", traces.Folder.Scratch["traces/m@2"]), (warning.Id, warning.Location.File));
        Assert.Contains("30.0% more cycles than run 1", warning.Message);
    }

    [Fact]
    public void Only_the_modes_with_several_runs_have_ranges()
    {
        using var traces = RunTraces.OfLengths(100, 101).Add("m@5", ("a", 102)).Add("once", ("a", 7));

        var points = ToolJson("simulate", traces.Save()).GetProperty("points");

        Assert.Equal(3, points[0].GetProperty("runs").GetInt32());
        Assert.Equal(0.007m, points[1].GetProperty("makespan_s").GetDecimal());
        Assert.False(points[1].TryGetProperty("makespan_low_s", out _));
    }

    [Fact]
    public void Every_run_is_part_of_the_fingerprint()
    {
        using var first = RunTraces.OfLengths(100, 96, 104);
        using var second = RunTraces.OfLengths(100, 96, 105);

        Assert.NotEqual(WorkloadFingerprint.Of(first.Load().Workload), WorkloadFingerprint.Of(second.Load().Workload));
    }

    [Fact]
    public void A_model_of_one_run_replaces_all_runs_of_an_earlier_model()
    {
        using var several = RunTraces.OfLengths(1, 1, 1);
        using var single = RunTraces.OfLengths(1);
        var folder = several.Save();

        single.Folder.Derive().Save(folder);

        Assert.Equal(Scratch.Snapshot(single.Save()), Scratch.Snapshot(folder));
        Assert.StartsWith("compdse-model 1", File.ReadAllText(Path.Combine(folder, "outline.compdse")));
    }

    [Theory]
    [InlineData("outline.compdse")]
    [InlineData("m.events")]
    public void A_run_with_a_missing_file_is_not_left_out(string file)
    {
        using var traces = RunTraces.OfLengths(100, 96, 104);
        var folder = traces.Save();
        File.Delete(Path.Combine(folder, "runs/3", file));

        Fails("CDSE2001", () => Experiment.From(Model.Load(folder).AsTraced).Run(), $"runs/3/{file}");
    }

    [Theory]
    [InlineData("2,2")]
    [InlineData("1,2")]
    [InlineData("../2")]
    public void A_wrong_list_of_runs_is_refused(string list)
    {
        using var traces = RunTraces.OfLengths(100, 96, 104);
        var folder = traces.Save();
        traces.Folder.Scratch.Edit("model/outline.compdse", text =>
            text.Replace("other-runs=2,3", $"other-runs={list}")
        );

        Fails("CDSE2003", () => Model.Load(folder), "other-runs");
    }

    [Fact]
    public void Inspect_lists_the_runs_of_traces_and_of_a_model()
    {
        using var traces = RunTraces.OfLengths(104, 96, 100);

        Assert.Matches(
            @"(?m)^ +3 +100\.000 ms +1 +100,000,000 +typical",
            RunTool("inspect", traces.Save()).Succeeded().Output
        );
        Assert.Contains("m@2", RunTool("inspect", traces.Folder.Write()).Succeeded().Output);
    }

    [Fact]
    public void Validate_says_which_runs_of_another_recording_are_in_the_range()
    {
        using var model = RunTraces.OfLengths(100, 100, 100);
        using var reruns = RunTraces.OfLengths(104, 106);

        var mode = ToolJson("validate", model.Save(), reruns.Folder.Write()).GetProperty("modes")[0];

        Assert.Equal(
            [true, false],
            mode.GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("in_range").GetBoolean())
        );
    }
}
