using System.Text.Json;
using static CompDse.Tests.TimingModels;

namespace CompDse.Tests;

/// <summary>The command <c>compdse timing</c>, on the task sets of <see cref="TimingModels"/>.</summary>
public sealed class TimingCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_JSON_has_the_promised_keys_of_a_task()
    {
        var control = Entry(Json(Brake, "--duration 100ms"), "tasks", "control");

        Assert.Equal(0.010m, control.GetProperty("period_s").GetDecimal());
        Assert.Equal(10, control.GetProperty("jobs").GetInt32());
        Assert.Equal(0.004m, control.GetProperty("mean_response_s").GetDecimal());
        Assert.Equal(0.004m, control.GetProperty("max_response_s").GetDecimal());
        Assert.Equal(0.004m, control.GetProperty("bound_s").GetDecimal());
        Assert.Equal(0.008m, control.GetProperty("deadline_s").GetDecimal());
        Assert.Equal(0, control.GetProperty("misses").GetInt32());
        Assert.Equal("proven met", control.GetProperty("verdict").GetString());
    }

    [Fact]
    public void The_JSON_has_the_chains_the_queues_and_the_loads()
    {
        var json = Json(Brake, "--duration 100ms");

        Assert.Equal(0.017m, Entry(json, "chains", "braking").GetProperty("max_reaction_s").GetDecimal());
        Assert.Equal(0.007m, Entry(json, "chains", "braking").GetProperty("max_age_s").GetDecimal());
        Assert.False(Entry(json, "tasks", "actuator").TryGetProperty("period_s", out _));
        Assert.Equal(0.7, Entry(json, "hosts", "ecu").GetProperty("load").GetDouble(), precision: 9);

        // Each second value is overwritten 5 ms after it was written, but the last is still there.
        var speed = Entry(json, "queues", "speed");
        Assert.Equal(9, speed.GetProperty("drops").GetInt32());
        Assert.Equal(0.49, speed.GetProperty("mean_backlog").GetDouble(), precision: 9);
        Assert.Equal(8, speed.GetProperty("max_backlog_bytes").GetInt32());
        Assert.Equal(100, speed.GetProperty("messages_per_second").GetDouble(), precision: 9);
    }

    [Fact]
    public void The_manual_shows_what_the_command_prints()
    {
        var printed = Run(Brake, "--duration 1s --explain").Succeeded().Output.ReplaceLineEndings("\n");

        var paragraphs = printed.TrimEnd().Split("\n\n");
        Assert.All(paragraphs, paragraph => Assert.Contains(paragraph, Pages.Text("docs/timing.md")));
    }

    [Fact]
    public void An_overload_is_named_first_and_the_run_still_shows_who_misses()
    {
        var outcome = Run(Overloaded, "--duration 1s").Succeeded();

        Assert.StartsWith("compdse: warning CDSE3018: host 'ecu' is overloaded", outcome.Errors);
        Assert.Contains("depend on the duration", outcome.Output);
        Assert.Matches(@"slow +ecu +20 ms .* 50 +seen missed", outcome.Output);
        Assert.Matches(@"medium +ecu +10 ms .* 0 +proven met", outcome.Output);
    }

    [Fact]
    public void An_overload_is_named_even_if_nothing_can_run()
    {
        var outcome = Run(Overloaded, "--json");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches("(?s)^compdse: warning CDSE3018.*error CDSE3027.*--duration", outcome.Errors);
    }

    [Fact]
    public void A_task_whose_jobs_never_end_has_no_response_time_but_has_misses()
    {
        var starved = Entry(Json(Overloaded, "--duration 1s"), "tasks", "starved");

        Assert.Equal(0, starved.GetProperty("jobs").GetInt32());
        Assert.Equal(JsonValueKind.Null, starved.GetProperty("max_response_s").ValueKind);
        Assert.Equal(1, starved.GetProperty("unfinished_response_s").GetDecimal());
        Assert.Equal(20, starved.GetProperty("misses").GetInt32());
        Assert.False(starved.TryGetProperty("bound_s", out _));
        Assert.NotEmpty(starved.GetProperty("why_no_bound").GetString());
    }

    [Fact]
    public void A_run_that_ends_before_any_release_gives_every_output()
    {
        string[] files =
        [
            "--report",
            _scratch["r.html"],
            "--timeline",
            _scratch["t.json"],
            "--summary",
            _scratch["s.md"],
        ];

        var outcome = Run(Brake, "--duration 1ms --offset *=2ms --explain", files).Succeeded();

        Assert.Contains("CDSE3028", outcome.Errors);
        Assert.Matches("braking +reaction +none +none +none", outcome.Output);
    }

    // With an offset of 1 ms, control is seen to take 3 ms. Its bound is 4 ms, as it holds for any offset.
    [Theory]
    [InlineData("4ms", "proven", 0)]
    [InlineData("3ms", "proven", 1)]
    [InlineData("3ms", "unmissed", 0)]
    [InlineData("2ms", "unmissed", 1)]
    public void A_requirement_decides_the_exit_code(string deadline, string required, int exitCode)
    {
        var whatIfs = $"--duration 100ms --offset control=1ms --deadline control={deadline} --deadline actuator=10ms";

        var outcome = Run(Brake, $"{whatIfs} --require {required}");

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Equal(exitCode == 1, outcome.Errors.Contains("error CDSE5001: the deadline of 'control'"));
    }

    [Fact]
    public void An_overloaded_design_fails_a_requirement_before_its_first_miss()
    {
        var outcome = Run(Overloaded, "--duration 15ms --require unmissed");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("error CDSE5001: the design is unstable", outcome.Errors);
        Assert.DoesNotContain("seen missed", outcome.Output);
    }

    [Fact]
    public void Stored_results_are_a_baseline()
    {
        Run(Brake, "--duration 100ms -o", _scratch["results"]).Succeeded();

        var same = Run(Brake, "--duration 100ms --baseline", _scratch["results"]);
        var slower = Run(Brake, "--duration 100ms --work control=110% --baseline", _scratch["results"]);

        Assert.Equal(0, same.ExitCode);
        Assert.Equal(1, slower.ExitCode);
        Assert.Contains(
            "| the response time of control | the maximum | 4.0000 ms (baseline) | 4.3000 ms",
            slower.Output
        );
        Assert.Contains(
            "control,ecu,0.01,10,0.004,0.004,0.004,0.004,0.008,0,0,proven met",
            File.ReadAllLines(_scratch["results/tasks.csv"])
        );
    }

    [Fact]
    public void A_chain_may_be_named_over_the_processes_of_a_traced_model()
    {
        Derive(Repository.SampleTraces).Save(_scratch["line"]);
        var chain = Chain.Named("wafer").Through(Line.Processes.Overlay, Line.Processes.Scan);
        var expected = Experiment.From(Line.AsTraced).Measure("age", chain.DataAge.Max).Run().Points[0];

        var json = ToolJson("timing", _scratch["line"], "--chain", "wafer=overlay,scan");
        var without = RunTool("timing", _scratch["line"]);

        Assert.Equal(
            expected.Read(chain.DataAge.Max).ExactSeconds,
            Entry(json, "chains", "wafer").GetProperty("max_age_s").GetDecimal()
        );
        Assert.Equal(2, without.ExitCode);
        Assert.Contains("no task and no chain", without.Errors);
    }

    [Fact]
    public void A_member_of_a_chain_may_have_a_comma_in_its_name()
    {
        var json = Json(Brake.Replace("control", "a,b"), "--duration 100ms --chain x=sensor,a,b");

        Assert.Equal(0.004m, Entry(json, "chains", "x").GetProperty("max_age_s").GetDecimal());
    }

    [Fact]
    public void The_table_has_the_most_critical_of_many_tasks_and_the_JSON_has_all()
    {
        // The tasks run for 1 us each, in the order of their names.
        var tasks = Enumerable
            .Range(100, 200)
            .Select(number => $"task t{number} periodic period=1ms host=ecu\ncompute 1000");
        var model = string.Join('\n', tasks.Prepend("host ecu cores=1x1GHz scheduler=fifo"));

        var text = Run(model, "--duration 2ms").Succeeded().Output;

        Assert.Matches(@"-\r?\nt299 .* 200\.000 us", text);
        Assert.Contains("These are the 50 most critical of 200", text);
        Assert.Equal(200, Json(model, "--duration 2ms").GetProperty("tasks").GetArrayLength());
    }

    [Theory]
    [InlineData("--chain x=actuator,sensor", "CDSE3025: chain 'x': no data passes from 'actuator' to 'sensor'")]
    [InlineData("--chain x=sensr", "The nearest known name is 'sensor'")]
    [InlineData("--chain sensor,control", "lacks a name or members")]
    [InlineData("--chain braking=sensor", "there is a chain 'braking' already")]
    [InlineData("--clock ecu=100%,200%", "'ecu.clock' has several values")]
    [InlineData("--period sensor=0", "--period: the period of 'sensor' is 0 s")]
    [InlineData("--period actuator=1ms", "'actuator' has no period")]
    [InlineData("--communication control=late", "Choose direct, implicit, let")]
    [InlineData("--capacity speed=2", "keeps its last value")]
    [InlineData("--require met", "Write proven or unmissed")]
    public void Bad_input_gets_a_clear_error(string options, string message)
    {
        var outcome = Run(Brake, $"--duration 100ms {options}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public void A_model_with_several_modes_needs_one_chosen()
    {
        var model = "mode day\nmode night\n" + Brake;

        Assert.Contains("there are 'day', 'night'. Choose one with --mode", Run(model, "--duration 20ms").Errors);
        Assert.Equal("night", Json(model, "--duration 20ms --mode night").GetProperty("mode").GetString());
    }

    private static JsonElement Entry(JsonElement json, string list, string name) =>
        json.GetProperty(list).EnumerateArray().Single(entry => entry.GetProperty("name").GetString() == name);

    private Outcome Run(string model, string options, params string[] more) =>
        RunTool(["timing", _scratch.SaveModel(model), .. options.Split(' '), .. more]);

    private JsonElement Json(string model, string options) =>
        ToolJson(["timing", _scratch.SaveModel(model), .. options.Split(' ')]);
}
