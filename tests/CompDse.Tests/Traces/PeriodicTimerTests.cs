namespace CompDse.Tests;

/// <summary>Times are microseconds, and a handler works for 100 of them unless a test says otherwise.</summary>
public sealed class PeriodicTimerTests : IDisposable
{
    private readonly TraceFolder _traces = new();

    private TraceFolder.Writer Node => _traces.Process("node");

    public void Dispose() => _traces.Dispose();

    [Fact]
    public void A_timer_that_tracepoints_json_calls_periodic_paces_its_ten_handlers()
    {
        const string Events = """
            event { name = "app:timer_init"; id = 1; fields := struct { i64 timer; i64 period; }; };
            event { name = "app:fire"; id = 2; fields := struct { i64 timer; }; };
            """;
        var ctf = new CtfWriter(_traces.Scratch["traces/m/h/ust"], Events);
        ctf.Event(0, 1_000_000, 1, "node", 7, 160L, 10_000_000L);
        Node.Runs(1000, 1100);
        for (var at = 11_000; at <= 101_000; at += 10_000)
        {
            ctf.Event(0, at * 1000L, 2, "node", 7, 160L);
            Node.Runs(at, at + 100);
        }

        ctf.Save();
        _traces.Scratch.Write(
            "traces/tracepoints.json",
            """
            {"events": {"app:timer_init": {"class": "periodic", "location": "instant", "id": "{timer}", "duration_ns": "{period}"},
                        "app:fire": {"class": "handler", "location": "instant", "id": "{timer}"}}}
            """
        );

        var design = Derived();

        Assert.Equal(100.Milliseconds, Makespan(design));
        Assert.Equal("node-timer", Assert.Single(design.Workload.Tasks).Name);
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void More_work_does_not_stretch_the_period()
    {
        Set(Node, "t", at: 0, period: 1000);
        Handle(Node, "t", 1000, 2000, 3000, 4000);
        Assert.Equal(4500.Microseconds, Makespan(Derived().With(Process.Named("node").Work, 500.Percent)));
    }

    [Fact]
    public void Validation_finds_the_messages_of_the_handlers_at_their_traced_times()
    {
        Set(Node, "t", at: 0, period: 1000);
        foreach (var at in new[] { 1200, 2200, 3200 })
        {
            Handle(Node, "t", at).Sends($"m{at}", at + 90, at + 100);
            _traces.Process("sink").Runs(at + 120, at + 130).Receives($"m{at}", at + 120, at + 130);
        }

        _traces.Derive().Save(_traces.Scratch["model"]);
        var report = RunTool("validate", _traces.Scratch["model"]).Succeeded().Output;

        Assert.Matches(@"makespan +3\.330* ms +3\.330* ms", report);
        Assert.Matches(@"node -> sink +1(\.0+)? ms +1(\.0+)? ms", report);
    }

    [Fact]
    public void The_waits_are_neither_unexplained_nor_an_overhead()
    {
        Set(Node, "t", at: 0, period: 10_000);
        Handle(Node, "t", 13_000, 23_000, 33_000);

        var outline = _traces.Derive().Outline;

        Assert.Equal(0, outline.Mappings[0].Unexplained);
        Assert.Equal(0, outline.Hosts[0].Scheduler.TimerLatency);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(1000)]
    [InlineData(1400)]
    [InlineData(5700)]
    public void The_first_expiry_is_taken_from_the_trace(int first)
    {
        Set(Node, "t", at: 0, period: 1000);
        Handle(Node, "t", first, first + 1000, first + 2000);
        Assert.Equal((first + 2100).Microseconds, Makespan(Derived()));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void The_latency_of_one_shot_timers_is_not_added_a_second_time()
    {
        Set(Node, "t", at: 0, period: 1000);
        Handle(Node, "t", 1050, 2050, 3050);
        Handle(_traces.Process("other").Runs(200, 210).Sets("s", 200, 300), "s", 550);
        Assert.Equal(3150.Microseconds, Makespan(Derived()));
    }

    // The second handler works until 4500, past two expiries. It is followed by two late handlers, or by one.
    [Theory]
    [InlineData(new[] { 4500, 4600, 5000, 6000 }, int.MaxValue)]
    [InlineData(new[] { 4500, 5000, 6000 }, 1)]
    public void Late_expiries_are_queued_or_skipped_as_the_trace_shows(int[] laterHandlers, int activationLimit)
    {
        Set(Node, "t", at: 0, period: 1000);
        Handle(Node, "t", [1000, 2000, .. laterHandlers]).Runs(2100, 4500);

        var design = Derived();

        Assert.Equal(activationLimit, Assert.Single(design.Workload.TaskSet.Tasks).Settings.ActivationLimit);
        Assert.Equal(6100.Microseconds, Makespan(design));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void Several_timers_of_a_process_are_tasks_beside_its_one_shot_timers()
    {
        Set(Node, "fast", at: 0, period: 1000);
        Set(Node, "slow", at: 100, period: 2300).Sets("once", 150, 3350);
        Handle(Node, "fast", 1000, 2000, 3000, 4000);
        Handle(Node, "slow", 2400, 4700);
        Handle(Node, "once", 3500);

        var design = Derived();

        Assert.Equal(["node-fast", "node-slow"], design.Workload.Tasks.Select(task => task.Name));
        Assert.Equal(4800.Microseconds, Makespan(design));
    }

    [Theory]
    [InlineData(1000, 1)]
    [InlineData(3000, 2)]
    public void A_timer_that_is_set_again_starts_anew(int newPeriod, int taskCount)
    {
        Set(Node, "t", at: 0, period: 1000);
        Handle(Node, "t", 1000, 2000);
        Set(Node, "t", at: 2100, newPeriod);
        Handle(Node, "t", 2100 + newPeriod, 2100 + (2 * newPeriod));

        var design = Derived();

        Assert.Equal(taskCount, design.Workload.Tasks.Count);
        Assert.Equal((2200 + (2 * newPeriod)).Microseconds, Makespan(design));
    }

    [Fact]
    public void Each_mode_has_its_own_period_and_number_of_a_timer()
    {
        var day = _traces.Process("node", mode: "day");
        var night = _traces.Process("node", mode: "night");
        Handle(Set(day, "t", at: 0, period: 1000), "t", 1000, 2000);
        Handle(Set(night, "extra", at: 0, period: 700), "extra", 700);
        Handle(Set(night, "t", at: 100, period: 3000), "t", 3100, 6100);

        var design = Derived();

        Assert.Equal(2100.Microseconds, Makespan(design.In(Mode.Named("day"))));
        Assert.Equal(6200.Microseconds, Makespan(design.In(Mode.Named("night"))));
    }

    [Theory]
    [InlineData("0.001", 0)]
    [InlineData("", 1)]
    public void A_timer_from_before_the_trace_has_a_stated_period_or_one_that_is_estimated(string period, int warnings)
    {
        Node.Runs(0, 10).Main(0, 10);
        for (var at = 400; at < 5000; at += 1000)
            Node.Runs(at, at + 100).Record(at, "instant", $"periodic-handler,t,,{period},,").Main(at + 100, at + 100);

        Assert.Equal(4500.Microseconds, Makespan(Derived()));
        Assert.Equal(warnings, _traces.Warnings.Count);
    }

    [Fact]
    public void A_timer_that_another_thread_sets_keeps_its_period_and_phase()
    {
        Set(_traces.Process("main").Runs(0, 300).Main(0, 0), "t", at: 300, period: 1000);
        Handle(Node, "t", 1300, 2300, 3300);
        _traces.Scratch.Write("traces/m/h/host.json", """{"cores": 2}""");
        Assert.Equal(3400.Microseconds, Makespan(Derived()));
        Assert.Empty(_traces.Warnings);
    }

    [Fact]
    public void A_timer_that_does_not_keep_its_period_is_reported()
    {
        Set(Node, "t", at: 0, period: 1000);
        Handle(Node, "t", 1000, 2400, 3800, 5200, 6600, 8000);
        _traces.Derive();
        Assert.Contains("does not keep its period of 0.001 s", Assert.Single(_traces.Warnings).Message);
    }

    [Fact]
    public void A_timer_that_is_set_once_and_handled_often_is_reported_with_the_class_to_use()
    {
        Handle(Node.Runs(0, 100).Sets("t", 0, 1000), "t", 1000, 2000, 3000);
        _traces.Derive();
        Assert.Contains("\"class\": \"periodic\"", Assert.Single(_traces.Warnings).Message);
    }

    private static TraceFolder.Writer Set(TraceFolder.Writer process, string timer, int at, int period) =>
        process.Runs(at, at + 100).SetsPeriodic(timer, at, period);

    private static TraceFolder.Writer Handle(TraceFolder.Writer process, string timer, params int[] times)
    {
        foreach (var at in times)
            process.Runs(at, at + 100).Handles(timer, at).Main(at + 100, at + 100);
        return process;
    }

    /// <summary>The traced design of the model after it was saved and loaded.</summary>
    private Design Derived()
    {
        _traces.Derive().Save(_traces.Scratch["model"]);
        return Model.Load(_traces.Scratch["model"]).AsTraced;
    }
}
