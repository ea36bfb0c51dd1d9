using System.Text.Json;
using CompDse.Omnet;
using static CompDse.Tests.QueueingFixtures;

namespace CompDse.Tests;

/// <summary>
/// A job arrives every 10 ms and holds the only thread for the longest of four exponential delays, which is 25/12 of
/// their mean, the demand. At a demand of 4 ms the load is 5/6. At 8 ms only a run shows the overload, and at 24 ms the
/// rates show it.
/// </summary>
public sealed class QueueingInstabilityTests : IDisposable
{
    private static readonly Variable<double> Demand = new("demand", 4);
    private static readonly TokenPool Thread = TokenPool.Named("thread", 1);
    private static readonly Design Shop = Design
        .Of(design => Network(Demand.In(design)))
        .With(Design.MeasuredJobs, 3000)
        .With(Design.Replications, 3);
    private static readonly Experiment Sweep = Experiment
        .From(Shop)
        .Vary(Demand, [24, 4, 8])
        .Measure("busy", Thread.Utilisation);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_sweep_goes_on_past_unstable_points_and_gives_them_no_values()
    {
        var results = Sweep.Run();

        Assert.Equal([false, true, false], results.Points.Select(point => point.IsStable));
        Assert.Equal(5 / 6.0, results.Points[1].Read(Thread.Utilisation).Value, 0.05);
        Fails("CDSE3018", () => results.Points[2].Read(Thread.Utilisation), "at demand=8");
        Assert.Collection(
            results.Warnings,
            warning => Assert.Contains("CDSE3018: at demand=24: the network is unstable", warning),
            warning => Assert.Contains("CDSE3018: at demand=8: the network is unstable", warning)
        );
    }

    [Fact]
    public void Every_text_output_says_which_points_are_unstable()
    {
        var results = Sweep.Run();
        var point = JsonDocument.Parse(results.ToJson()).RootElement.GetProperty("points")[2];

        Assert.Matches(@"(?m)^8 +unstable +unstable +unstable +unstable", results.ToString());
        Assert.Contains("default,8,unstable,unstable,unstable,unstable,", results.ToCsv());
        Assert.Contains("| 3, 2 unstable |", results.Check().ToString());
        Assert.True(point.GetProperty("unstable").GetBoolean());
        Assert.Equal(JsonValueKind.Null, point.GetProperty("makespan_s").ValueKind);
    }

    [Fact]
    public void An_unstable_point_meets_no_requirement()
    {
        var verdict = Sweep.Require(Thread.Utilisation, atLeast: 1.Percent).Run().Check();
        Assert.Equal(["demand=24", "demand=8"], verdict.Jobs[0].Findings.Select(finding => finding.Where));
    }

    [Fact]
    public void A_baseline_holds_a_point_to_being_stable_or_unstable()
    {
        var baseline = _scratch.Write("baseline.json", Sweep.Run().ToJson());
        var halved = Experiment
            .From(Design.Of(design => Network(Demand.In(design) / 2)).With(Design.MeasuredJobs, 3000))
            .Vary(Demand, [24, 4, 8])
            .Measure("busy", Thread.Utilisation);

        Assert.True(Sweep.Run().Check(baseline).Passed);

        var findings = halved.Run().Check(baseline, 10_000.Percent).Jobs[0].Findings;
        Assert.Equal(["demand=8"], findings.Select(finding => finding.Where).Distinct());
    }

    [Fact]
    public void An_unstable_point_cannot_win_a_search_and_is_listed()
    {
        var results = Sweep.Maximise(Thread.Utilisation).Run();
        var search = JsonDocument.Parse(results.ToJson()).RootElement.GetProperty("search");
        var listed = search.GetProperty("unstable_points").EnumerateArray();

        Assert.Equal("4", Assert.Single(results.Points).Settings["demand"]);
        Assert.Equal(
            ["8", "24"],
            listed.Select(point => point.GetProperty("settings").GetProperty("demand").GetString())
        );
        Assert.Contains("2 designs are unstable", results.ToString());
    }

    [Theory]
    [InlineData("annealing")]
    [InlineData("nsga2")]
    [InlineData("random")]
    public void Each_strategy_leaves_an_unstable_start(string strategy)
    {
        var results = Experiment
            .From(Shop.With(Demand, 9))
            .Vary(Demand, [3, 4, 7, 8, 9, 24])
            .Maximise(Thread.Utilisation)
            .Search(strategy: SearchStrategy.All.Single(known => known.Name == strategy))
            .Run();

        Assert.Equal("4", Assert.Single(results.Points).Settings["demand"]);
    }

    [Fact]
    public void A_search_among_unstable_designs_fails()
    {
        var results = Experiment.From(Shop).Vary(Demand, [8, 9]).Minimise(Jobs.ResponseTime).Run();

        Assert.Empty(results.Points);
        Assert.False(results.Check().Passed);
        Assert.Contains("None is stable", results.ToString());
    }

    [Fact]
    public void An_experiment_whose_only_point_is_unstable_is_an_error() =>
        Fails("CDSE3018", () => Experiment.From(Shop.With(Demand, 8)).Run());

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Merged_shards_give_the_same_results(bool isSearch)
    {
        var experiment = isSearch ? Sweep.Maximise(Thread.Utilisation) : Sweep;
        Run(experiment, "--shard", "1/1", "-o", _scratch["shards"]);

        Assert.Equal(
            Run(experiment, "--json", "--explain"),
            Run(experiment, "--json", "--explain", "--merge", _scratch["shards"])
        );
    }

    [Fact]
    public void The_explanation_is_of_a_stable_point_or_gives_the_reason()
    {
        Assert.Contains("Point 1, the best", Run(Sweep, "--explain"));
        Assert.Contains("It has no figures, as the network is unstable", Run(Sweep, "--explain", "--point", "0"));
    }

    [Needs("chromium")]
    public void The_report_draws_sweeps_and_searches_with_unstable_points()
    {
        var hopeless = Experiment.From(Shop.With(Demand, 8)).Vary(Demand, [8, 24]);
        var fromUnstable = Experiment
            .From(Shop.With(Demand, 8))
            .Vary(Demand, [4, 8])
            .Maximise(Thread.Utilisation)
            .Minimise(Jobs.ResponseTime);
        List<ExperimentOutcome> study =
        [
            new("a", Sweep.Run()),
            new("b", hopeless.Run()),
            new("c", hopeless.Search().Run()),
            new("d", fromUnstable.Run()),
        ];
        _scratch.Write("report.html", HtmlReport.Of(Verdict.Of(study, baseline: null, default, isWhole: true)));

        var page = Browser.Show(_scratch, "report.html");

        Assert.Contains("3 points, 2 of them unstable", page);
        Assert.Contains(">unstable</td>", page);
        Assert.DoesNotContain("NaN", page);
    }

    [Fact]
    public void An_OMNeT_project_has_no_runs_for_a_point_that_its_rates_overload()
    {
        var folder = OmnetProgram.Render(Sweep, _scratch["project"]);

        Assert.Contains("${point=1, 1, 1, 2, 2, 2 ! index}", File.ReadAllText(Path.Combine(folder, "omnetpp.ini")));
        Assert.Contains(
            "string unstable = \"the network is unstable",
            File.ReadAllText(Path.Combine(folder, "src/Points.ned"))
        );
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_finds_the_same_points_unstable()
    {
        var job = new ExperimentJob(Sweep, StudyCommandLine.Parse([], RunOptions.Shared));
        var files = OmnetProject.Files("test", Sweep, new(OmnetProject.Kind));
        OutputFolder.Replace(_scratch[job.FileName], OmnetProject.Kind, files);

        var results = new OmnetRun(job, _scratch.Root, jobs: null, new(TextWriter.Null)).Run();

        Assert.Equal([false, true, false], results.Points.Select(point => point.IsStable));
        Assert.Equal(5 / 6.0, results.Points[1].Read(Thread.Utilisation).Value, 0.05);
    }

    private static QueueingNetwork Network(double demand)
    {
        var branch = Route.Empty.Visit(Pause, Exponential(demand));
        var manyBranches = Route.Empty.Fork(branch, branch, branch, branch);
        return Open(10, Route.Empty.Allocate(Thread).Then(manyBranches).Release(Thread));
    }

    private static string Run(Experiment experiment, params string[] arguments)
    {
        var output = new StringWriter();
        var options = StudyCommandLine.Parse(arguments, RunOptions.Shared);
        var runner = new Runner(options, output, TextWriter.Null);
        var exitCode = runner.Run([new ExperimentJob(experiment, options)]);
        Assert.Equal(0, exitCode);
        return output.ToString();
    }
}
