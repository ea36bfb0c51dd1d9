using static CompDse.Tests.Ros2Folder;

namespace CompDse.Tests;

/// <summary>How the callbacks of a ROS 2 trace become tasks, and its executors processes.</summary>
public sealed class Ros2CallbackTests : IDisposable
{
    private readonly Ros2Folder _folder = new();
    private readonly Ros2Recording _recording = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_timer_keeps_its_period_although_its_clock_drifts()
    {
        var timer = _recording.Node("sensor", program: 10).Timer(period: 10);
        for (var tick = 1; tick <= 1000; tick++)
            timer.Runs(tick * 9.995, (tick * 9.995) + 1);

        var design = _folder.Derive(_recording, end: 9999);
        Assert.Equal(10.Milliseconds.TotalPicoseconds, _folder.TaskNamed("sensor-timer").Settings.Period);
        Assert.InRange(Milliseconds(design, RealTimeTask.Named("sensor-timer").ResponseTime.Max), 1, 1.2);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(12)]
    [InlineData(9)]
    public void A_timer_on_a_simulated_clock_is_released_as_it_was_traced(double interval)
    {
        var timer = _recording.Node("sensor", program: 10).Timer(period: 10);
        for (var tick = 1; tick <= 20; tick++)
            timer.Runs(tick * interval, (tick * interval) + 1);

        var design = _folder.Derive(_recording, end: 20.5 * interval);
        _folder.AssertWarns("the timer 'sensor-timer' does not keep to its period of 0.01 s");
        Assert.Equal(interval, Milliseconds(design, RealTimeTask.Named("sensor-timer").Interval.Mean));
    }

    // The service holds the executor from 15 to 47 ms. The timer runs once for its expiries at 20, 30 and 40 ms.
    [Fact]
    public void A_timer_that_waits_skips_periods_unless_a_design_has_time_for_them()
    {
        var node = _recording.Node("planner", program: 10);
        var timer = node.Timer(period: 10);
        node.Service("/planner/plan").Runs(15, 47);
        foreach (var start in Ticks.Except([20, 30, 40]).Append(47))
            timer.Runs(start, start + 1);

        var design = _folder.Derive(_recording);
        var task = RealTimeTask.Named("planner-timer");
        Assert.Equal(2, TaskFixtures.Run(design).Read(task.SkippedReleases));
        Assert.Equal(28, Milliseconds(design, task.ResponseTime.Max));
        Assert.Equal(32, Milliseconds(design, RealTimeTask.Named("planner-plan").ResponseTime.Max));

        var faster = design.With(Robot.Clock, 10.GHz);
        Assert.Equal(0, TaskFixtures.Run(faster).Read(task.SkippedReleases));
        Assert.Equal(0.1, Milliseconds(faster, task.ResponseTime.Mean), precision: 6);
    }

    [Fact]
    public void A_multi_threaded_executor_gives_a_process_for_each_group_and_a_search_keeps_a_node_whole()
    {
        var planner = _recording.Node("planner", program: 10);
        var slow = planner.Timer(period: 20);
        var fast = planner.Timer(period: 10);
        var other = _recording.Node("logger", program: 10).Timer(period: 10);
        foreach (var (index, tick) in Ticks.Index())
        {
            fast.Thread = 11 + (index % 3);
            other.Thread = 11 + ((index + 1) % 3);
            slow.Thread = 11 + ((index + 2) % 3);
            fast.Runs(tick, tick + 4);
            other.Runs(tick, tick + 1);
            if (tick % 20 == 0)
                slow.Runs(tick, tick + 5);
        }

        var design = _folder.Derive(_recording);
        Assert.Equal(["logger", "planner", "planner-2"], design.Workload.Processes.Select(process => process.Name));

        // The two timers of the planner would be fastest on a host each.
        var spread = design.Workload.On(Platform.Empty.Add(Left).Add(Right)).MapAll(to: Left);
        var response = RealTimeTask.Named("planner-timer-20ms").ResponseTime.Max;
        var search = spread.Workload.Processes.Aggregate(Experiment.From(spread), (experiment, process) =>
            experiment.Vary(process.Host, [Left, Right])
        );
        var best = search.Minimise(response).Run().Points[0].Design;
        Assert.Equal(best.HostOf(Process.Named("planner")), best.HostOf(Process.Named("planner-2")));
    }

    // The thread loses its core just before the run for 50 ms, and the timer has then chosen 60 ms as its next expiry.
    [Fact]
    public void A_timer_keeps_its_period_although_a_run_starts_after_the_next_expiry()
    {
        var timer = _recording.Node("sensor", program: 10).Timer(period: 10);
        for (var tick = 10; tick <= 400; tick += 10)
        {
            var start = tick switch
            {
                50 => 61,
                60 => 62,
                _ => tick,
            };
            timer.Runs(start, start + 1);
        }

        var design = _folder.Derive(_recording, end: 405);
        Assert.Equal(ReleaseKind.Periodic, _folder.TaskNamed("sensor-timer").Release);
        Assert.Equal(12, Milliseconds(design, RealTimeTask.Named("sensor-timer").ResponseTime.Max));
    }

    [Fact]
    public void A_timer_that_is_created_again_and_again_is_one_task()
    {
        var node = _recording.Node("watchdog", program: 10);
        foreach (var tick in Ticks)
            node.Timer(period: 3, createdAt: tick - 3).Runs(tick, tick + 1);

        var task = Assert.Single(_folder.Derive(_recording).Workload.TaskSet.Tasks);
        Assert.Equal(10, Milliseconds(_folder.Design, RealTimeTask.Named(task.Name).Interval.Mean));
    }

    [Fact]
    public void A_reentrant_callback_gets_a_pool()
    {
        var timer = _recording.Node("worker", program: 10).Timer(period: 10);
        foreach (var (index, tick) in Ticks.Index())
        {
            timer.Thread = 11 + (index % 2);
            timer.Runs(tick, tick + 15);
        }

        var design = _folder.Derive(_recording, end: 116);
        Assert.Equal(2, Assert.Single(_folder.Model.Outline.Processes).Workers);
        Assert.Equal(15, Milliseconds(design, RealTimeTask.Named("worker-timer").ResponseTime.Max));
    }

    // A message arrives 1 ms before each expiry of the timer, while a service holds their group.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_group_is_served_by_rank_only_if_the_trace_shows_it(bool isTimerFirst)
    {
        var node = _recording.Node("planner", program: 10);
        var timer = node.Timer(period: 10);
        var input = node.Subscription("/map");
        var service = node.Service("/plan");
        var mapper = _recording.Node("mapper", program: 21);
        var maps = mapper.Publisher("/map");
        var map = mapper.Timer(period: 10);
        timer.Runs(0.1, 0.2);
        foreach (var (index, tick) in Ticks.Index())
        {
            timer.Thread = 11 + (index % 2);
            input.Thread = 11;
            service.Thread = 12;
            map.RunsAndPublishes(tick - 2, tick - 1, maps);
            service.Runs(tick - 3, tick + 2);
            var timerStart = tick + (isTimerFirst ? 2 : 3);
            var inputStart = tick + (isTimerFirst ? 3 : 2);
            timer.Runs(timerStart, timerStart + 1);
            input.Handles(published: tick - 1, inputStart, inputStart + 1);
        }

        _folder.Derive(_recording, end: 106);
        Assert.Equal(isTimerFirst ? 2 : 0, _folder.TaskNamed("planner-map").Settings.Rank);
    }

    // Of each run's 6 ms, the thread runs for 3, waits for a core for 1 and sleeps for 2.
    [Fact]
    public void With_kernel_events_only_the_time_on_a_core_is_work()
    {
        const string Switch = """
            env { hostname = "robot"; };
            event {
                name = sched_switch; id = 0;
                fields := struct {
                    string _prev_comm; u32 _prev_tid; i64 _prev_prio; i64 _prev_state;
                    string _next_comm; u32 _next_tid;
                };
            };
            """;
        var kernel = new CtfWriter(_folder.Files["session/kernel"], Switch) { Origin = Ros2Recording.Origin };
        var timer = _recording.Node("sensor", program: 10).Timer(period: 10);
        foreach (var tick in Ticks)
        {
            timer.Runs(tick, tick + 6);
            Runs(tick, tick + 1, staysReady: true);
            Runs(tick + 2, tick + 3, staysReady: false);
            Runs(tick + 5, tick + 6, staysReady: false);
        }

        kernel.Save();
        var design = _folder.Derive(_recording);
        Assert.DoesNotContain(_folder.Warnings, warning => warning.StartsWith("CDSE1033", StringComparison.Ordinal));
        Assert.Equal(Scheduler.Priority.Spec, Assert.Single(_folder.Model.Outline.Hosts).Scheduler);

        var response = RealTimeTask.Named("sensor-timer").ResponseTime.Max;
        Assert.Equal(5, Milliseconds(design, response));
        Assert.Equal(3.5, Milliseconds(design.With(Robot.Clock, 200.Percent), response));

        // LTTng gives a real-time thread a negative priority.
        void Runs(double start, double end, bool staysReady)
        {
            kernel.Event(0, Ros2Recording.Nanoseconds(start), 0, "", 0, "other", 99, 20L, 0L, "sensor", 10);
            kernel.Event(
                0,
                Ros2Recording.Nanoseconds(end),
                0,
                "",
                0,
                "sensor",
                10,
                -51L,
                staysReady ? 0L : 1L,
                "other",
                99
            );
        }
    }

    [Fact]
    public void Housekeeping_is_left_out_unless_it_is_asked_for()
    {
        var recording = CameraAndDetector();
        recording.Node("monitor", program: 30).Subscription("/parameter_events").Handles(published: 1, 2, 52);
        Assert.Equal(2, _folder.Derive(recording).Workload.TaskSet.Tasks.Length);
        _folder.AssertWarns("is left out although it is 50.0% of the callbacks' time");

        _folder.Derive(new() { KeepsHousekeeping = true });
        Assert.Equal(
            50,
            Milliseconds(_folder.Design, RealTimeTask.Named("monitor-parameter_events").ResponseTime.Max),
            tolerance: 10
        );
    }

    [Fact]
    public void Nodes_of_one_name_are_told_apart_by_their_namespaces()
    {
        foreach (var (space, program) in new[] { ("/left", 10), ("/right/arm", 21) })
        {
            var timer = _recording.Node("driver", program, space).Timer(period: 10);
            timer.Runs(10, 11);
        }

        var tasks = _folder.Derive(_recording, end: 15).Workload.TaskSet.Tasks;
        Assert.Equal(["Left_Driver_Timer", "Right_Arm_Driver_Timer"], tasks.Select(task => Identifier.Of(task.Name)));
    }

    [Fact]
    public void A_trace_that_began_after_all_its_nodes_is_refused_with_the_remedy()
    {
        var recording = CameraAndDetector();
        recording.Drop(program: 10, time => time == 0);
        recording.Drop(program: 21, time => time == 0);
        Fails(
            "CDSE1032",
            () => _folder.Derive(recording),
            "2 callbacks",
            "began after their nodes did",
            "Start 'ros2 trace' before the nodes"
        );
    }

    [Fact]
    public void A_node_that_began_before_the_trace_keeps_its_load_with_a_warning()
    {
        var recording = CameraAndDetector();
        recording.Drop(program: 21, time => time == 0);
        var design = _folder.Derive(recording);
        _folder.AssertWarns("CDSE1032: the trace lacks the creation of 1 callback of 'program'");
        Assert.Equal(3, Milliseconds(design, RealTimeTask.Named("program-callback").ResponseTime.Mean));
    }

    [Fact]
    public void The_creation_of_the_nodes_may_be_in_a_session_of_its_own()
    {
        var creation = CameraAndDetector();
        var work = CameraAndDetector();
        foreach (var program in (int[])[10, 21])
        {
            creation.Drop(program, time => time > 0);
            work.Drop(program, time => time == 0);
        }

        creation.Save(_folder.Files["session/snapshot"], end: 5000, session: "snapshot");
        var design = _folder.Derive(work);
        Assert.Equal(6, _folder.MeanLatency("camera-to-detector"));
        Assert.Equal(109.Milliseconds, Makespan(design));
    }

    [Fact]
    public void Two_sessions_of_one_host_are_refused()
    {
        CameraAndDetector().Save(_folder.Files["session/monday"], end: 109, session: "monday");
        Fails("CDSE1032", () => _folder.Derive(CameraAndDetector()), "several sessions", "'monday' and 'session'");
    }

    [Fact]
    public void A_trace_without_runs_is_refused()
    {
        _recording.Node("idle", program: 10).Timer(period: 10);
        Fails("CDSE1032", () => _folder.Derive(_recording), "no callback runs", "ros2:*");
    }

    [Fact]
    public void A_trace_without_process_ids_is_refused()
    {
        const string Start =
            """event { name = "ros2:callback_start"; fields := struct { u64 _callback; u32 _is_intra_process; }; };""";
        new CtfWriter(_folder.Files["session"], Start).Event(0, 1, 0, "node", 7, 16L, 0).Save();
        Fails("CDSE1032", () => _folder.Derive(), "lack the context 'vpid'", "lttng add-context");
    }

    [Fact]
    public void A_run_whose_end_was_lost_is_reported()
    {
        var recording = CameraAndDetector();
        recording.Drop(program: 21, time => time == 56);
        _folder.Derive(recording);
        _folder.AssertWarns("the trace lacks the end of 1 run of a callback");
    }
}
