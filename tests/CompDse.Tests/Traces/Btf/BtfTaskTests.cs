namespace CompDse.Tests;

/// <summary>Derives tasks from BTF traces that show jobs.</summary>
public sealed class BtfTaskTests : BtfTestBase
{
    [Fact]
    public void Tasks_get_their_releases_work_priorities_and_cores()
    {
        var outline = OutlineOf(BtfSamples.Jobs);

        Assert.Contains("process fast priority=1 affinity=0\nprocess log priority=2 affinity=1\n", outline);
        Assert.Contains("process slow priority=2 affinity=0\n", outline);
        Assert.Contains("task fast periodic period=100us\n  compute traced(10,20,10)\n", outline);
        Assert.Contains("task log triggered activate-log\n  compute 5\n", outline);
        Assert.Contains(
            "task slow once offset=50us\n  compute 20\n  write activate-log\n  compute 100\n  critical 40\n  compute 20\n",
            outline
        );
    }

    [Fact]
    public void The_model_has_the_traced_response_times_and_proves_nothing_of_a_semaphore()
    {
        OutlineOf(BtfSamples.Jobs);

        var tasks = ToolJson("timing", Files["model"]).GetProperty("tasks").EnumerateArray().ToList();
        var longest = tasks.ToDictionary(
            task => task.GetProperty("name").GetString(),
            task => task.GetProperty("max_response_s").GetDecimal() * 1_000_000
        );
        Assert.Equal([40, 5, 210], [longest["fast"], longest["log"], longest["slow"]]);
        Assert.DoesNotContain(tasks, task => task.GetProperty("verdict").GetString() == "proven met");
    }

    [Theory]
    [InlineData("0 104 200 300 404 500", "periodic period=100us jitter=4us")]
    [InlineData("30 130 230 330 430", "periodic period=100us offset=30us")]
    [InlineData("10 60 300", "sporadic gap=50us extra=traced(10us,0s,190us,")]
    [InlineData("0 100 200", "sporadic gap=100us")]
    public void Activations_are_periodic_if_they_lie_on_a_grid_until_the_end(string times, string release)
    {
        var jobs = times.Split(' ').Select(int.Parse).SelectMany(time => Job("a", time, length: 5));

        Assert.Contains($"task a {release}", OutlineOf(TraceOf([.. jobs, "520 IDLE resume"])));
    }

    [Fact]
    public void A_refused_activation_gives_the_limit_and_keeps_the_work_in_step()
    {
        string[] first = ["0 a activate", "0 a start", "100 a mtalimitexceeded", "150 a terminate"];

        var outline = OutlineOf(TraceOf([.. first, .. Job("a", 200, length: 50)]));

        Assert.Contains("period=100us activation-limit=1\n  compute traced(150,100,50)\n", outline);
    }

    [Fact]
    public void An_interrupt_takes_its_time_from_a_task_that_is_not_said_to_be_preempted()
    {
        var outline = OutlineOf(
            TraceOf("0 a activate", "0 a start", "10 irq start", "15 irq terminate", "30 a terminate")
        );

        Assert.Contains("task a once\n  compute 25\n", outline);
        Assert.Contains("process a priority=2\nprocess irq priority=1\n", outline);
        Assert.Contains("no activation of 'irq'", Warnings);
        Assert.DoesNotContain("has not left", Warnings);
    }

    [Fact]
    public void A_job_that_began_before_the_trace_is_left_out()
    {
        var outline = OutlineOf(TraceOf(["3 a resume", "9 a terminate", .. Job("a", 20, length: 8)]));

        Assert.Contains("task a once offset=20us\n  compute 8\n", outline);
        Assert.Equal("", Warnings);
    }

    [Fact]
    public void A_task_that_never_terminates_has_a_job_for_each_release()
    {
        string[] startUp = ["0 a activate", "0 a start", "40 a wait"];
        int[] releases = [100, 200, 300];
        var jobs = releases.SelectMany(time => new[] { $"{time} a release", $"{time} a resume", $"{time + 7} a wait" });

        Assert.Contains("period=100us offset=100us\n  compute 7\n", OutlineOf(TraceOf([.. startUp, .. jobs])));
    }

    [Fact]
    public void A_wait_within_a_job_becomes_a_sleep_and_is_named()
    {
        var trace = TraceOf("0 a activate", "0 a start", "10 a wait", "40 a release", "40 a resume", "45 a terminate");

        var outline = OutlineOf(trace);

        Assert.Contains("  compute 10\n  sleep 30us\n  compute 5\n", outline);
        Assert.Contains("unmodelled \"the waits for events", outline);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_task_that_keeps_its_core_from_a_more_urgent_one_is_not_preemptive(bool isInterrupted)
    {
        // 'high' overtakes 'low' behind 'other' twice, and waits for 'low' once.
        int[] starts = [0, 100];
        var overtakings = starts.SelectMany(time =>
            new[]
            {
                $"{time} other activate",
                $"{time} other start",
                $"{time + 1} low activate",
                $"{time + 2} high activate",
                $"{time + 10} other terminate",
                $"{time + 10} high start",
                $"{time + 20} high terminate",
                $"{time + 20} low start",
                $"{time + 30} low terminate",
            }
        );
        string[] blocking = ["250 low activate", "250 low start", "252 high activate"];
        string[] interrupt = isInterrupted ? ["254 irq start", "255 irq terminate"] : [];
        string[] rest = ["260 low terminate", "260 high start", "270 high terminate"];

        var outline = OutlineOf(TraceOf([.. overtakings, .. blocking, .. interrupt, .. rest]));

        Assert.Matches("task low sporadic .*preemptive=no", outline);
        Assert.DoesNotMatch("task high .*preemptive=no", outline);
        Assert.Equal(isInterrupted, outline.Contains("only interrupts preempt 'low'"));
    }

    [Needs("../shared/btf")]
    public void A_simulators_trace_gives_its_response_times()
    {
        RunTool("derive", Repository.At("../shared/btf/ta-simulator.btf.gz"), "-o", Files["model"]).Succeeded();

        var tasks = ToolJson("validate", Files["model"]).GetProperty("modes")[0].GetProperty("tasks");
        var means = tasks
            .EnumerateArray()
            .ToDictionary(
                task => task.GetProperty("name").GetString(),
                task => task.GetProperty("simulated_mean_response_s").GetDouble() * 1e6
            );
        Assert.Equal(11, means.Count);
        Assert.Equal(522, means["TASK_1MS"], tolerance: 2);
        Assert.Equal(778, means["TASK_10MS"], tolerance: 2);
        Assert.Equal(4111, means["TASK_20MS"], tolerance: 4);
        Assert.Equal(37_907, means["TASK_200MS"], tolerance: 40);
        Assert.All(tasks.EnumerateArray(), task =>
        {
            var traced = task.GetProperty("traced_mean_response_s").GetDouble();
            Assert.InRange(task.GetProperty("simulated_mean_response_s").GetDouble() / traced, 0.999, 1.001);
        });
    }

    private static string[] Job(string task, int release, int length) =>
        [$"{release} {task} activate", $"{release} {task} start", $"{release + length} {task} terminate"];
}
