namespace CompDse.Tests;

/// <summary>Results against their requirements and their baselines.</summary>
public sealed class CheckTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> SampleExperiments => [.. Study.ExperimentsIn(typeof(Line).Assembly).Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(SampleExperiments))]
    public void The_sample_meets_its_requirements_and_its_committed_baseline(string name)
    {
        var experiment = Study.ExperimentsIn(typeof(Line).Assembly)[name];

        var verdict = experiment.Run().Check(Repository.At($"samples/ProductionLine/baseline/{name}.json"));

        Assert.True(verdict.Passed, verdict.ToString());
    }

    [Fact]
    public void A_requirement_holds_up_to_its_limit_and_fails_beyond()
    {
        var atTheLimits = Cores(100).Require(Design.Makespan, atMost: 200.Milliseconds, atLeast: 100.Milliseconds);
        var beyondTheLimit = Cores(100).Require(Design.Makespan, atMost: 200.Milliseconds - 1.Picoseconds);

        Assert.True(atTheLimits.Run().Check().Passed);
        Assert.Equal(
            """
            ## CompDse: 1 check failed

            | experiment | points | least makespan | checks |
            | --- | --- | --- | --- |
            | what-ifs | 2 | 100.000 ms | 1 failed |

            ### what-ifs

            | at | what | expected | found |
            | --- | --- | --- | --- |
            | left.cores=1 | makespan | at most 199.999999999 ms | 200.000 ms |

            """.ReplaceLineEndings("\n"),
            beyondTheLimit.Run().Check().ToString()
        );
    }

    [Theory]
    [InlineData(100, 0, true)]
    [InlineData(101, 0, false)]
    [InlineData(101, 1, true)]
    [InlineData(102, 1, false)]
    [InlineData(98, 1, false)]
    public void A_change_either_way_fails_beyond_the_tolerance(int work, int tolerance, bool passes)
    {
        var ofSweep = Cores(work).Run().Check(Saved(Cores(100)), tolerance.Percent);
        var ofSearch = Cores(work).Search().Run().Check(Saved(Cores(100).Search()), tolerance.Percent);

        Assert.Equal(passes, ofSweep.Passed);
        Assert.Equal(passes, ofSearch.Passed);
    }

    [Fact]
    public void The_summary_gives_the_change_and_says_that_the_model_is_another()
    {
        var summary = Cores(110).Run().Check(Saved(Cores(100))).ToString();
        Assert.Contains("| left.cores=2 | makespan | 100.000 ms (baseline) | 110.000 ms (+10.00%) |", summary);
        Assert.Contains("The model differs", summary);
    }

    [Fact]
    public void Points_and_measures_that_come_or_go_are_changes()
    {
        var baseline = Saved(Cores(100).Measure("a|b", Left.Utilisation));
        var summary = Experiment.From(Jobs(100)).Vary(Left.Cores, [2, 3]).Run().Check(baseline, 50.Percent).ToString();
        Assert.Contains("|  | a\\|b | present (baseline) | absent |", summary);
        Assert.Contains("| left.cores=1 | the point | present (baseline) | absent |", summary);
        Assert.Contains("| left.cores=3 | the point | absent (baseline) | present |", summary);
    }

    [Fact]
    public void A_search_may_choose_another_design_that_is_as_good_but_its_front_may_not_lose_a_point()
    {
        var otherSearch = Experiment.From(Jobs(100)).Vary(Left.Cores, [1, 3]).Search();

        Assert.True(otherSearch.Run().Check(Saved(Cores(100).Search())).Passed);
        Assert.True(Front(1, 2, 3).Run().Check(Saved(Front(1, 2))).Passed);
        Assert.False(Front(2, 3).Run().Check(Saved(Front(1, 2))).Passed);

        static Experiment Front(params int[] cores) =>
            Experiment
                .From(Jobs(100))
                .Vary(Left.Cores, cores)
                .Minimise(Design.Makespan)
                .Minimise(Prices.Empty.PerCore(1).Total);
    }

    [Theory]
    [InlineData("{\n<<<<<<< HEAD\n", "CDSE4006", 2)]
    [InlineData("{\"version\": 1}", "CDSE4006", 0)]
    [InlineData("[]", "CDSE4006", 0)]
    [InlineData("{\"version\": 2}", "CDSE2002", 0)]
    public void A_damaged_or_newer_baseline_is_refused(string text, string code, int line)
    {
        var baseline = _scratch.Write("bad.json", text);

        var error = Fails(code, () => Cores(1).Run().Check(baseline));

        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void A_study_exits_with_1_when_its_baseline_differs_and_a_filter_keeps_the_other_results()
    {
        RunStudy("--filter", "*Cores", "-o", _scratch["base"]).Succeeded();
        RunStudy("--filter", "Remapping", "-o", _scratch["base"]).Succeeded();
        RunStudy("--filter", "maincores", "--baseline", _scratch["base"]).Succeeded();
        Fails("CDSE4001", () => OutputFolder.Replace(_scratch["base"], "what-if-results", []), "study-results");
        _scratch.Edit("base/MainCores.json", text => text.Replace("\"makespan_s\": 1.", "\"makespan_s\": 2."));

        string[] comparison = ["--baseline", _scratch["base"], "--tolerance", "5%"];
        var outcome = RunStudy(["--filter", "MainCores", .. comparison, "--summary", _scratch["summary.md"]]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(
            @"Studies\.cs\(\d+\): error CDSE5002: experiment 'MainCores': at main.cores=1, makespan is 1\.",
            outcome.Errors
        );
        Assert.StartsWith("## CompDse: 5 checks failed", File.ReadAllText(_scratch["summary.md"]));
        Assert.Contains("SpeedForMoney", RunStudy("--list").Succeeded().Output);
        Assert.Contains("'MainCores'", RunStudy("--filter", "MainCore").Errors);
    }

    private static Outcome RunStudy(params string[] arguments)
    {
        var output = new StringWriter();
        var errors = new StringWriter();
        var exitCode = Study.Run(typeof(Line).Assembly, arguments, output, errors);
        return new(exitCode, output.ToString(), errors.ToString());
    }

    private static Design Jobs(int work) => On(Left, Busy(A, work), Busy(B, work));

    private static Experiment Cores(int work) => Experiment.From(Jobs(work)).Vary(Left.Cores, [1, 2]);

    private string Saved(Experiment experiment) => _scratch.Write("baseline.json", experiment.Run().ToJson());
}
