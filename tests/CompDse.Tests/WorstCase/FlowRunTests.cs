using System.Text.Json;
using CompDse.Omnet;
using static CompDse.Tests.FlowExperimentFixtures;

namespace CompDse.Tests;

/// <summary>Flows under the options of a run: as an experiment, and as the job of <c>compdse wctt</c>.</summary>
public sealed class FlowRunTests : IDisposable
{
    private static readonly Experiment Sweep = SweepOf(CarDesign);

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void An_experiment_matches_its_own_baseline_but_not_that_of_another_deadline()
    {
        Run(Sweep, "-o", _scratch["baseline"]).Succeeded();
        var relaxed = FlowSet.On(Car.Network).Add(Brake.WithDeadline(400.Microseconds), Music, Video);

        Run(Sweep, "--baseline", _scratch["baseline"]).Succeeded();
        var outcome = Run(SweepOf(CarDesign.With(relaxed)), "--baseline", _scratch["baseline"]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"slack is 24\.000 us .*, but -76\.000 us in the baseline", outcome.Errors);
        Assert.Contains("The model differs from the baseline's", outcome.Output);
    }

    [Fact]
    public void Shards_give_the_results_of_one_run()
    {
        Run(Sweep, "--shard", "1/2", "--checkpoint", _scratch["shards"]).Succeeded();
        Run(Sweep, "--shard", "2/2", "--checkpoint", _scratch["shards"]).Succeeded();

        var merged = Run(Sweep, "--merge", _scratch["shards"], "--json").Succeeded();

        Assert.Equal(Sweep.Run().ToJson(), merged.Output.TrimEnd());
    }

    [Fact]
    public void The_explanation_adds_up_to_the_latency()
    {
        var json = JsonDocument.Parse(RunWctt(Car, "--explain", "--json").Succeeded().Output).RootElement;

        var explained = json.GetProperty("explained")[0];
        Assert.Equal("brake", explained.GetProperty("flow").GetString());
        Assert.Equal(
            ["pedal -> hub 0 88 0", "hub -> wheel 200 88 2"],
            explained.GetProperty("hops").EnumerateArray().Select(Describe)
        );

        static string Describe(JsonElement hop) =>
            $"{hop.GetProperty("link")} {Us(hop, "wait_s")} {Us(hop, "transmission_s")} {hop.GetProperty("frames_ahead")}";

        static int Us(JsonElement hop, string key) => (int)Math.Round(hop.GetProperty(key).GetDouble() * 1e6);
    }

    [Fact]
    public void A_timeline_has_the_message_and_the_frames_that_it_waited_for()
    {
        RunWctt(Car, "--timeline", _scratch["frames.json"]).Succeeded();

        var events = JsonDocument
            .Parse(File.ReadAllText(_scratch["frames.json"]))
            .RootElement.GetProperty("traceEvents");
        var spans = events.EnumerateArray().Where(item => item.GetProperty("ph").GetString() == "X");
        var lengths = spans.Select(span =>
            $"{span.GetProperty("name")} {Math.Round(span.GetProperty("dur").GetDouble())}"
        );
        Assert.Equal(["brake 376", "brake 88", "brake 88", "music 88", "video 88"], lengths.Order());
    }

    [Fact]
    public void Worst_cases_are_compared_with_a_baseline_reception_by_reception()
    {
        RunWctt(Car, "-o", _scratch["baseline"]).Succeeded();
        var urgent = CarDesign.With(Brake.TrafficClass, 7).FlowSet;

        RunWctt(Car, "--baseline", _scratch["baseline"]).Succeeded();
        RunWctt(urgent, "--baseline", _scratch["baseline/results.json"], "--tolerance", "30%").Succeeded();
        var outcome = RunWctt(urgent, "--baseline", _scratch["baseline"], "--summary", _scratch["summary.md"]);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains(
            "| brake:wheel | the bound | 376.000 us (baseline) | 276.000 us (-26.60%) |",
            File.ReadAllText(_scratch["summary.md"])
        );
    }

    [Fact]
    public void The_code_of_a_search_has_its_settings()
    {
        var output = RunWctt(Car, "--seed", "4", "--code").Succeeded().Output.ReplaceLineEndings("\n");

        Assert.EndsWith("Design.Of(flows)\n    .With(Design.WorstCaseRuns, 50)\n    .With(Design.Seed, 4)\n", output);
    }

    [Needs("chromium")]
    public void The_report_draws_points_without_a_bound_and_overloaded_points()
    {
        Run(Sweep, "--report", _scratch["report.html"]).Succeeded();

        var page = Browser.Show(_scratch, "report.html");

        string[] expected =
        [
            ">none</td>",
            ">unstable</td>",
            "The frames of a worst case",
            "brake → wheel",
            "Design.Of(flows)",
        ];
        Assert.All(expected, text => Assert.Contains(text, page));
    }

    [Fact]
    public void A_project_has_one_simulator_and_runs_only_for_stable_points()
    {
        var files = OmnetProject.Files("test", Sweep, new(OmnetProject.Kind)).ConvertAll(file => file.Path);

        var points = files
            .Where(path => path.EndsWith("/traffic.txt", StringComparison.Ordinal))
            .Select(path => path[.."point-0".Length]);
        Assert.Equal(["point-2", "point-3"], points.Distinct());
        Assert.Equal(
            ["simulator/src/Traffic.cc"],
            files.Where(path => path.EndsWith("Traffic.cc", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_search_that_is_too_long_for_a_build_gives_no_project()
    {
        var experiment = Experiment.From(Design.Of(Car)).Vary(Design.Seed, Enumerable.Range(1, 11));

        Fails(
            "CDSE4005",
            () => OmnetProject.Files("test", experiment, new(OmnetProject.Kind)),
            "220,000 runs",
            "Design.WorstCaseRuns"
        );
    }

    /// <summary>
    /// The sample's network is a WOPANet file, whose frames have no gap, and the experiment varies a shaper.
    /// </summary>
    [Needs(NeedsAttribute.Inet, "make")]
    public void Real_INET_gives_the_latencies_of_the_samples_experiment()
    {
        var experiment = WorstCaseSample.Studies.Shaper();
        OutputFolder.Replace(
            _scratch["results"],
            OmnetProject.Kind,
            OmnetProject.Files("test", experiment, new(OmnetProject.Kind))
        );
        var job = new ExperimentJob(experiment, StudyCommandLine.Parse([], RunOptions.Shared));

        var results = new OmnetRun(job, _scratch.Root, jobs: null, new(TextWriter.Null)).Run();

        var rows = results.Points.Select(point => string.Join(' ', Picoseconds(point))).ToList();
        AssertEngineGives(rows);
        Assert.NotEmpty(Directory.GetFiles(_scratch["results"], "delays.txt", SearchOption.AllDirectories));
        RecordedResults.InetExperiment.RecordIfAsked(rows);
    }

    [Fact]
    public void The_latencies_of_the_samples_experiment_are_what_INET_gave() =>
        AssertEngineGives(RecordedResults.InetExperiment.Rows);

    /// <param name="rows">For each point, the picoseconds of its columns.</param>
    private static void AssertEngineGives(IEnumerable<string> rows)
    {
        var inet = rows.SelectMany(row => row.Split(' ')).Select(word => long.Parse(word, null)).ToList();
        var engine = WorstCaseSample.Studies.Shaper().Run().Points.SelectMany(Picoseconds).ToList();

        Assert.Equal(inet.Count, engine.Count);
        Assert.All(engine.Zip(inet), pair => Assert.Equal(1, (double)pair.First / pair.Second, tolerance: 0.0001));
    }

    private static IEnumerable<long> Picoseconds(PointResult point) =>
        point.Values.Cast<Duration>().Select(latency => latency.TotalPicoseconds);

    /// <summary>The sweep has two points that are overloaded, a point with a bound and a point without one.</summary>
    private static Experiment SweepOf(Design design) =>
        Experiment
            .From(design)
            .Vary(Design.LinkRates, [0.2.Mbps, 8.Mbps])
            .Vary(Design.IdleSlope(0), [0.Percent, 50.Percent])
            .Measure("music", Music.ObservedLatency)
            .Measure("slack", Brake.Slack)
            .Measure("missed", Design.MissedDeadlines);

    private static Outcome Run(Experiment experiment, params string[] arguments)
    {
        var options = StudyCommandLine.Parse(arguments, RunOptions.Shared);
        return Run(new ExperimentJob(experiment, options), options);
    }

    private static Outcome RunWctt(FlowSet flows, params string[] arguments)
    {
        var options = StudyCommandLine.Parse(["--runs", "50", .. arguments], WorstCaseOptions.All);
        return Run(new WorstCaseJob(flows, options) { WriteInetProject = InetReplay.Write }, options);
    }

    private static Outcome Run(IJob job, RunOptions options)
    {
        var output = new StringWriter();
        var errors = new StringWriter();
        var exitCode = new Runner(options, output, errors).Run([job]);
        return new(exitCode, output.ToString(), errors.ToString());
    }
}
