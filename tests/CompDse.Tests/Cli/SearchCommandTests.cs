namespace CompDse.Tests;

/// <summary><c>compdse search</c>, and the options for measures that it shares with <c>simulate</c>.</summary>
public sealed class SearchCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _model;

    public SearchCommandTests()
    {
        _model = _scratch["Line.model"];
        RunTool("derive", Repository.SampleTraces, "-o", _model).Succeeded();
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Search_gives_the_least_of_what_simulate_gives()
    {
        string[] axes = ["--map", "overlay=main,rt", "--map", "dose=main,rt", "--cores", "rt=1,2,3"];

        var search = ToolJson(["search", _model, .. axes, "--evaluations", "12", "--seed", "3"]);
        var sweep = ToolJson(["simulate", _model, .. axes]);

        var best = Assert.Single(search.GetProperty("points").EnumerateArray());
        var least = sweep
            .GetProperty("points")
            .EnumerateArray()
            .Min(point => point.GetProperty("makespan_s").GetDecimal());
        Assert.Equal(least, best.GetProperty("makespan_s").GetDecimal());
    }

    [Fact]
    public void Without_an_axis_it_searches_the_mappings_within_the_rules()
    {
        string[] rules =
        [
            "--together",
            "scan,dose,watchdog",
            "--apart",
            "scan,overlay",
            "--reach",
            "127.0.1.9:41007=rt",
        ];

        var result = ToolJson(["search", _model, .. rules, "--code"]);

        // Only the logger and the sequencer are left with a choice.
        Assert.Equal(4, result.GetProperty("search").GetProperty("evaluations").GetInt32());
        Assert.Contains(
            ".Map(Line.Processes.Align, to: Line.Hosts.Rt)",
            result.GetProperty("points")[0].GetProperty("code").GetString()
        );
    }

    [Fact]
    public void Prices_give_a_front_of_cost_against_makespan()
    {
        string[] prices = ["--host-price", "*=500", "--core-price", "*=100", "--core-price", "rt=30"];
        string[] objectives = ["--minimise", "cost", "--minimise", "makespan"];

        var results = ToolJson(["search", _model, "--cores", "rt=1,16,32", .. prices, .. objectives]);

        // The host has fewer than 16 processes, so 32 cores cost more and gain nothing.
        var front = results.GetProperty("points").EnumerateArray();
        var costs = front.Select(point => point.GetProperty("measures")[0].GetProperty("value").GetInt32());
        Assert.Equal([1130, 1580], costs);
    }

    [Fact]
    public void A_failed_requirement_is_exit_code_1()
    {
        RunTool("simulate", _model, "--require", "makespan<=2s", "--require", "interval:scan->sequencer>=1ms")
            .Succeeded();
        var outcome = RunTool("simulate", _model, "--require", "utilisation:main<=50%");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("error CDSE5001: utilisation of main is 77.3%, but must be at most 50%.", outcome.Errors);
    }

    [Fact]
    public void The_explanation_in_JSON_adds_up_to_the_makespan()
    {
        var point = ToolJson("simulate", _model, "--explain").GetProperty("points")[0];
        var parts = point
            .GetProperty("critical_path")
            .EnumerateObject()
            .Where(part => part.Name.EndsWith("_s", StringComparison.Ordinal));
        Assert.Equal(point.GetProperty("makespan_s").GetDecimal(), parts.Sum(part => part.Value.GetDecimal()));
    }

    [Theory]
    [InlineData("--minimise cost", "--host-price")]
    [InlineData("--minimise speed", "there is no measure 'speed'")]
    [InlineData("--strategy anealing", "'annealing'")]
    [InlineData("--evaluations 0", "--evaluations: '0'")]
    [InlineData("--subject-to makespan<1s", "<= or >=")]
    [InlineData("--core-power main=5W", "idle and the busy")]
    [InlineData("--together scan,dos", "'dose'")]
    [InlineData("--shard 0/2 -o x", "1/4 to 4/4")]
    [InlineData("--shard 1/2", "--output")]
    [InlineData("--tolerance 1%", "--baseline")]
    [InlineData("--baseline x -o x/", "overwrite the baseline")]
    [InlineData("--evaluations 2 --code --point 1", "there is no point 1")]
    public void Bad_options_are_refused_with_a_remedy(string options, string mention)
    {
        var outcome = RunTool(["search", _model, .. options.Split(' ')]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(mention, outcome.Errors);
    }

    [Fact]
    public void A_file_in_the_reports_way_is_refused_before_the_work_and_left_alone()
    {
        var mine = _scratch.Write("mine.html", "<p>mine</p>");
        var outcome = RunTool("search", _model, "--report", mine);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal("", outcome.Output);
        Assert.Equal("<p>mine</p>", File.ReadAllText(mine));
    }
}
