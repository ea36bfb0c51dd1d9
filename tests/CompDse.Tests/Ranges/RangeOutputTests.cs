using System.Text.Json;
using System.Text.RegularExpressions;

namespace CompDse.Tests;

/// <summary>Equal designs, and how ranges are printed, stored and shared out.</summary>
public sealed class RangeOutputTests : IDisposable
{
    // The runs differ by a fifth. Which of a and b is the larger changes from run to run, while c is always small.
    private readonly RunTraces _traces = new RunTraces()
        .Add("m", ("a", 50), ("b", 49), ("c", 1))
        .Add("m@2", ("a", 54), ("b", 55), ("c", 1.1m))
        .Add("m@3", ("a", 44.6m), ("b", 44.5m), ("c", 0.9m));

    private Scratch Files => _traces.Folder.Scratch;

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void Designs_whose_order_changes_with_the_run_are_equal()
    {
        var points = Points("--work", "a=100%,50%", "--work", "b=100%,50%");

        Assert.Equal([null, 1, 1, null], points.Select(GroupOf));
    }

    [Fact]
    public void A_gain_of_half_a_percent_in_every_run_is_no_noise() =>
        Assert.Equal([null, null], Points("--work", "c=100%,50%").Select(GroupOf));

    [Fact]
    public void A_large_gain_is_no_noise_although_two_runs_disagree_on_its_size()
    {
        using var traces = new RunTraces().Add("m", ("a", 40), ("b", 60)).Add("m@2", ("a", 70), ("b", 30));

        var points = ToolJson("simulate", traces.Save(), "--work", "a=100%,50%").GetProperty("points");

        Assert.Equal([null, null], points.EnumerateArray().Select(GroupOf));
    }

    [Fact]
    public void A_search_names_the_designs_that_equal_its_best()
    {
        var results = Experiment
            .From(_traces.Load())
            .Vary("halved", [C, A, B], (design, process) => design.With(process.Work, 50.Percent))
            .Minimise(Design.Makespan)
            .Run();

        var equal = JsonDocument.Parse(results.ToJson()).RootElement.GetProperty("search").GetProperty("equal_points");

        Assert.Equal("a", results.Points[0].Settings["halved"]);
        Assert.Equal(
            "b",
            Assert.Single(equal.EnumerateArray()).GetProperty("settings").GetProperty("halved").GetString()
        );
        Assert.Matches(@"(?m)^equal +b +75\.5 ms", results.ToString());
        Assert.Contains("1 other design is equal to the best", results.Check().ToString());
    }

    [Fact]
    public void The_table_the_summary_and_the_CSV_have_the_range()
    {
        using var traces = RunTraces.OfLengths(100, 100);

        var results = Experiment.From(traces.Load()).Run();

        Assert.Matches(@"(?m)^ *100 ms +95\.0 to 105 ms\r?$", results.ToString());
        Assert.Contains("100 ms (95.0 to 105 ms)", results.Check().ToString());
        Assert.StartsWith("mode,makespan_s,makespan_low_s,makespan_high_s,model\nm,0.1,0.095,0.105,", results.ToCsv());
    }

    [Needs("chromium")]
    public void The_report_has_the_range()
    {
        using var traces = RunTraces.OfLengths(100, 100);
        RunTool("simulate", traces.Save(), "--report", Files["report.html"]).Succeeded();

        Assert.Contains(">95.0 ms to 105 ms<", Browser.Show(Files, "report.html"));
    }

    [Fact]
    public void One_recording_is_printed_with_three_digits_and_one_hint_but_stored_exactly()
    {
        using var traces = RunTraces.OfLengths(123.456m);

        var output = RunTool("simulate", traces.Save(), "--clock", "h=100%,200%", "-o", Files["out"])
            .Succeeded()
            .Output;

        Assert.Matches(@"100% +123 ms\s+200% +61\.7 ms", output);
        Assert.Equal(1, Regex.Count(output, "record --runs"));
        Assert.Contains(",0.123456,", File.ReadAllText(Files["out/results.csv"]));
    }

    [Fact]
    public void Shards_give_the_ranges_and_groups_of_one_run()
    {
        string[] command = ["simulate", _traces.Save(), "--work", "a=100%,50%", "--work", "b=100%,50%", "--json"];
        var whole = RunTool(command).Succeeded().Output;
        foreach (var shard in (string[])["1/2", "2/2"])
            RunTool([.. command, "--checkpoint", Files["saved"], "--shard", shard]).Succeeded();

        Assert.Equal(whole, RunTool([.. command, "--merge", Files["saved"]]).Succeeded().Output);
    }

    [Fact]
    public void Results_match_their_own_baseline_and_notice_another_median()
    {
        using var slower = RunTraces.OfLengths(100, 120, 130);
        using var traces = RunTraces.OfLengths(100, 90, 130);
        RunTool("simulate", traces.Save(), "-o", Files["baseline"]).Succeeded();

        RunTool("simulate", traces.Save(), "--baseline", Files["baseline"]).Succeeded();
        Assert.Contains("+20.00%", RunTool("simulate", slower.Save(), "--baseline", Files["baseline"]).Errors);
    }

    [Fact]
    public void Results_of_the_typical_run_alone_say_so_and_are_of_another_model()
    {
        var experiment = Experiment.From(_traces.Load());

        var results = Results.OfTypicalRun(experiment, [new(experiment, [], [100.Milliseconds])]);

        Assert.Contains("typical run alone", Assert.Single(results.Warnings));
        Assert.Contains(
            "differs from the baseline's",
            results.Check(Files.Write("base.json", experiment.Run().ToJson())).ToString()
        );
    }

    [Fact]
    public void An_OMNeT_project_is_said_to_be_of_the_typical_run() =>
        Assert.Contains("typical run alone", RunTool("omnet", _traces.Save(), "-o", Files["omnet"]).Succeeded().Errors);

    [Fact]
    public void A_study_that_is_built_from_several_runs_has_them_all()
    {
        using var project = new StudyProject("""<CompDseTraces Include="traces" Name="Line" />""");
        project.Files.Copy(_traces.Folder.Write(), "traces");
        project.Files.Write(
            "Studies.cs",
            "static class Studies { [Experiment] static Experiment Base() => Experiment.From(Line.AsTraced); }"
        );
        project.Build().Succeeded();

        var high = Points()[0].GetProperty("makespan_high_s").GetRawText();
        Assert.Contains($"\"makespan_high_s\": {high}", project.Run("--json").Succeeded().Output);
    }

    private static int? GroupOf(JsonElement point) =>
        point.TryGetProperty("makespan_equal_group", out var group) ? group.GetInt32() : null;

    private List<JsonElement> Points(params string[] whatIfs) =>
        [.. ToolJson(["simulate", _traces.Save(), .. whatIfs]).GetProperty("points").EnumerateArray()];
}
