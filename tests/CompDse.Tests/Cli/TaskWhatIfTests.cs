using System.Text.Json;
using static CompDse.Tests.TimingModels;

namespace CompDse.Tests;

/// <summary>The what-ifs and the measures of tasks in <c>simulate</c> and <c>search</c>.</summary>
public sealed class TaskWhatIfTests : IDisposable
{
    /// <summary>A request comes every 10 ms from 10 ms on, and takes 4 ms on either of two cores.</summary>
    private const string Server = """
        host box cores=2x1GHz scheduler=priority
        topic requests input=10ms input-size=100B
        task serve triggered requests host=box
          compute 4000000
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("", "mean-response:control", 0.004)]
    [InlineData("", "p50-reaction:braking", 0.012)]
    [InlineData("", "max-age:braking", 0.007)]
    [InlineData("", "max-interval:sensor", 0.005)]
    [InlineData("", "response-above-2ms:actuator", 10)]
    [InlineData("", "jobs-per-second:sensor", 200)]
    [InlineData("", "messages-per-second:speed", 100)]
    [InlineData("", "drops:speed", 9)]
    [InlineData("", "max-backlog-bytes:speed", 8)]
    [InlineData("", "backlog-above-0:speed", 10)]
    [InlineData("", "response-bound:control", 0.004)]
    [InlineData("--chain x=sensor,control", "mean-age:x", 0.004)]
    [InlineData("--period sensor=10ms", "max-response:actuator", 0.002)]
    [InlineData("--period *=20ms", "jobs-per-second:actuator", 50)]
    [InlineData("--offset control=1ms", "max-response:control", 0.003)]
    [InlineData("--deadline control=3ms", "misses:control", 10)]
    [InlineData("--preemptive actuator=no", "max-response:sensor", 0.002)]
    [InlineData("--communication control=let", "max-age:braking", 0.015)]
    [InlineData("--work control=300% --activation-limit control=1", "skipped:control", 5)]
    [InlineData("--scheduler ecu=edf --deadline control=3ms", "max-response:sensor", 0.004)]
    public void A_what_if_and_a_measure_of_tasks_give_the_value_of_the_schedule(
        string whatIfs,
        string measure,
        double expected
    )
    {
        var point = Points("simulate", Brake, $"--duration 100ms {whatIfs} --measure {measure}")[0];

        // A percentile is exact to within 1%.
        Assert.Equal(expected, LastValue(point), tolerance: measure.StartsWith('p') ? expected / 100 : 1e-9);
    }

    // At 500%, 49 requests come, one every 2 ms. One worker begins 25 of them, and leaves one in a queue for one.
    [Theory]
    [InlineData("--workers serve=2", "max-response:serve", 0.004)]
    [InlineData("--capacity requests=1 --when-full requests=drop-oldest", "drops:requests", 23)]
    [InlineData("--capacity *=3 --when-full *=drop-newest", "max-backlog:requests", 3)]
    public void A_server_takes_a_faster_input_with_more_workers_or_with_drops(
        string whatIfs,
        string measure,
        double expected
    )
    {
        var point = Points("simulate", Server, $"--duration 99ms --input-rate 500% {whatIfs} --measure {measure}")[0];

        Assert.Equal(expected, LastValue(point), tolerance: 1e-9);
    }

    [Fact]
    public void A_search_finds_the_highest_input_rate_that_is_sustained()
    {
        var best = Points("search", Server, "--duration 1s --input-rate 100%,200%,250%,300% --maximise input-rate")[0];

        Assert.Equal(2.5, LastValue(best));
    }

    [Fact]
    public void A_search_of_tasks_looks_for_the_fewest_missed_deadlines_by_default()
    {
        var best = Points("search", Brake, "--duration 100ms --deadline control=3ms --priority control=2,0")[0];

        Assert.Equal("0", best.GetProperty("settings").GetProperty("control.priority").GetString());
    }

    [Fact]
    public void A_what_if_that_brings_a_deadline_or_random_draws_brings_the_misses_and_the_margins()
    {
        var ofServer = Points("simulate", Server, "--duration 100ms --deadline serve=3ms")[0];
        var ofBrake = Points(
            "simulate",
            Brake,
            "--duration 100ms --jitter control=0ms,2ms --replications 3 --measure mean-response:control"
        );

        Assert.Equal(1, LastValue(ofServer));
        Assert.Equal(0, LastValue(ofBrake[0]));
        Assert.InRange(LastValue(ofBrake[1]), 1e-9, 0.001);
    }

    [Fact]
    public void A_count_can_be_required()
    {
        var model = _scratch.SaveModel(Brake);

        var outcome = RunTool(
            "simulate",
            model,
            "--duration",
            "100ms",
            "--deadline",
            "control=3ms,4ms",
            "--require",
            "misses:control<=0"
        );

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains(
            "control.deadline=3 ms, deadline misses of control is 10, but must be at most 0.",
            outcome.Errors
        );
        Assert.DoesNotContain("control.deadline=4 ms,", outcome.Errors);
    }

    [Fact]
    public void Explain_adds_the_timing_and_what_ran_during_the_worst_job_to_a_point()
    {
        var timing = Points("simulate", Brake, "--duration 100ms --explain")[0].GetProperty("timing");

        var running = timing.GetProperty("explained")[0].GetProperty("running").EnumerateArray();
        Assert.Equal(3, timing.GetProperty("tasks").GetArrayLength());
        Assert.Equal(
            ["actuator 0.002", "sensor 0.001"],
            running.Select(row => $"{row.GetProperty("name")} {row.GetProperty("time_s")}")
        );
    }

    private static double LastValue(JsonElement point)
    {
        var measure = point.GetProperty("measures").EnumerateArray().Last();
        return measure.EnumerateObject().Last().Value.GetDouble();
    }

    private JsonElement Points(string command, string model, string options)
    {
        var arguments = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return ToolJson([command, _scratch.SaveModel(model), .. arguments]).GetProperty("points");
    }
}
