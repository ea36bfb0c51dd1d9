namespace CompDse.Tests;

/// <summary>
/// Most tests have this system, in microseconds. A sensor sends a sample 1,000 after each 10,000. A receiver wakes a
/// filter 100 later, which works for 3,000 and sends the result to a controller. The controller stores it in 100, and
/// works for 2,000 at 7,000 after each 50,000.
/// </summary>
public sealed class InferredJobTests : IDisposable
{
    private const int Samples = 40;

    private readonly ControlTrace _trace = new();

    public void Dispose() => _trace.Dispose();

    [Fact]
    public void Timers_and_their_messages_become_tasks()
    {
        AddLoop();

        var tasks = _trace.Derive().Workload.TaskSet.Tasks;

        Assert.Equal(
            [
                ("controller-after-filter", ReleaseKind.Triggered, 0),
                ("controller-timer", ReleaseKind.Periodic, 50_000_000_000),
                ("filter-after-receiver", ReleaseKind.Triggered, 0),
                ("receiver-after-sensor", ReleaseKind.Triggered, 0),
                ("sensor-timer", ReleaseKind.Periodic, 10_000_000_000),
            ],
            tasks.Select(task => (task.Name, task.Release, task.Settings.Period))
        );
    }

    // The controller's job ends 9,000 after the sample was read. With twice the work, the filter is 100 too late for
    // that job, which then has the sample before.
    [Theory]
    [InlineData(100, 9)]
    [InlineData(200, 19)]
    public void The_data_age_follows_the_newest_value_under_each_design(int work, int milliseconds)
    {
        AddLoop();
        var design = _trace.Derive().With(Process.Named("filter").Work, work.Percent);

        var age = Read(design, ChainOf(design, "sensor-to-controller").DataAge.Max);

        Assert.Equal(milliseconds.Milliseconds, age);
    }

    [Fact]
    public void The_trace_shows_the_same_data_age()
    {
        AddLoop();

        var observed = Assert.Single(_trace.Derive().Workload.Trace.Outline.ObservedChains);

        Assert.Equal(9.Milliseconds, new Duration(observed.Age.Mean));
    }

    [Fact]
    public void A_filter_that_cannot_keep_up_stretches_neither_the_period_after_it_nor_the_run()
    {
        AddLoop();
        var traced = _trace.Derive();
        var design = traced.With(Process.Named("filter").Work, 700.Percent);

        Assert.InRange(Read(design, RealTimeTask.Named("controller-timer").Interval.Mean).TotalSeconds, 0.0499, 0.0501);
        Assert.Equal(Makespan(traced), Makespan(design));
        Assert.InRange(Read(design, Topic.Named("filter-after-receiver-queue").Drops), 19, 21);
    }

    [Fact]
    public void The_assumed_reader_of_a_value_is_named_until_the_user_confirms_it()
    {
        AddLoop();
        _trace.Derive();
        Assert.Contains("'controller-timer' is assumed to read its newest data", Assert.Single(_trace.Warnings));

        var design = _trace.Derive("""{"sampled": "controller -> controller"}""");

        Assert.Empty(_trace.Warnings);
        Assert.EndsWith("controller-after-filter -> controller-timer", Assert.Single(design.Chains).Path);
    }

    [Fact]
    public void The_user_can_keep_the_replay()
    {
        AddLoop();

        var tasks = _trace.Derive("""{"replayed": ["filter"]}""").Workload.TaskSet.Tasks;

        Assert.Equal([ReleaseKind.Timer, ReleaseKind.Timer], tasks.Select(task => task.Release));
    }

    [Fact]
    public void The_timers_of_a_program_s_own_trace_points_stay_replayed()
    {
        AddLoop(timerId: "t");
        Assert.All(_trace.Derive().Workload.TaskSet.Tasks, task => Assert.Equal(ReleaseKind.Timer, task.Release));
    }

    [Fact]
    public void One_clock_and_a_pipe_stay_a_replay_that_loses_nothing()
    {
        AddPair();

        var design = _trace.Derive().With(Process.Named("reader").Work, 1000.Percent);

        // The first message leaves at 1 ms, and each of the 40 then takes 20 ms.
        Assert.Equal(801.Milliseconds, Makespan(design));
    }

    [Fact]
    public void The_user_can_ask_for_tasks()
    {
        AddPair();

        var tasks = _trace.Derive("""{"tasks": ["reader"]}""").Workload.Tasks;

        Assert.Equal(["reader-after-writer", "writer-timer"], tasks.Select(task => task.Name));
    }

    [Theory]
    [InlineData("{}", true)]
    [InlineData("""{"awaited": ["writer -> reader"]}""", false)]
    public void Messages_that_a_thread_sleeps_through_are_sampled(string settings, bool isSampled)
    {
        for (var at = 0; at < 400_000; at += 10_000)
        {
            _trace.Runs("writer", at, at + 1010).Expires("writer", at, period: 10_000);
            _trace.Runs("reader", at + 6000, at + 8000).Expires("reader", at + 6000, period: 10_000);
            _trace.Sends("writer", "reader", at + 1000, takenAt: at + 6010);
        }

        var topic = _trace.Derive(settings).Workload.TaskSet.Topics[0];

        Assert.Equal(isSampled, topic.IsLastValue);
    }

    [Fact]
    public void Work_that_is_handed_to_a_busy_thread_is_a_job_although_no_wake_up_shows_it()
    {
        for (var at = 0; at < 400_000; at += 10_000)
        {
            _trace.Runs("writer", at, at + 1010).Expires("writer", at, period: 10_000);
            if (at % 40_000 == 0)
                _trace.Runs("reader", at + 500, at + 6500).Expires("reader", at + 500, period: 40_000);
            else
                _trace.Runs("reader", at + 1000, at + 3000).Wakes("writer", "reader", at + 1000);
        }

        var design = _trace.Derive();

        // The busy time of 6,000 holds the timer's own 4,000 and the usual 2,000 of the other task.
        Assert.Equal(4.Milliseconds, Read(design, RealTimeTask.Named("reader-timer").ResponseTime.Max));
        Assert.Equal(Samples - 1, design.Workload.Trace.Outline.ObservedTasks[0].Jobs);
    }

    [Fact]
    public void A_periodic_job_waits_for_the_reply_to_its_request()
    {
        for (var at = 0; at < 400_000; at += 10_000)
        {
            _trace.Runs("client", at, at + 1000).Expires("client", at, period: 10_000);
            _trace.Runs("server", at + 999, at + 4000).Sends("client", "server", at + 999);
            _trace.Runs("client", at + 3999, at + 4500).Sends("server", "client", at + 3999);
        }

        var design = _trace.Derive("""{"tasks": "client"}""").With(Process.Named("server").Work, 200.Percent);

        Assert.Equal(7.5.Milliseconds, Read(design, RealTimeTask.Named("client-timer").ResponseTime.Max));
    }

    [Fact]
    public void A_mutex_that_two_jobs_meet_at_releases_no_job()
    {
        for (var at = 0; at < 400_000; at += 10_000)
        {
            _trace.Runs("a", at, at + 2010).Expires("a", at, period: 10_000);
            _trace.Runs("b", at + 1000, at + 1500).Expires("b", at + 1000, period: 10_000);
            _trace.Runs("b", at + 2000, at + 3000).Wakes("a", "b", at + 2000, kind: "mutex");
        }

        var tasks = _trace.Derive("""{"tasks": ["a", "b"]}""").Workload.Tasks;

        Assert.Equal(["a-timer", "b-timer"], tasks.Select(task => task.Name));
    }

    [Fact]
    public void Threads_whose_work_the_jobs_do_not_explain_are_replayed_with_a_warning()
    {
        AddLoop();
        for (var at = 6000; at < 400_000; at += 10_000)
        {
            _trace.Runs("filter", at, at + 3500);
            _trace.Folder.Process("filter").Sets("timed out", at - 1900, 1900).Handles("timed out", at);
        }

        var tasks = _trace.Derive().Workload.TaskSet.Tasks;

        Assert.All(tasks, task => Assert.Equal(ReleaseKind.Timer, task.Release));
        Assert.Contains("so these threads are replayed", Assert.Single(_trace.Warnings));
    }

    [Fact]
    public void A_timeout_without_a_call_is_no_part_of_the_job_before_it()
    {
        AddLoop();
        _trace.Runs("filter", 108_000, 108_020);

        var observed = _trace.Derive().Workload.Trace.Outline.ObservedTasks;

        var response = observed.Single(task => task.Name == "filter-after-receiver").Response;
        Assert.Equal(3010.Microseconds, new Duration(response.Max));
    }

    [Fact]
    public void The_jobs_of_a_start_up_do_not_come_again_in_a_longer_run()
    {
        AddLoop(firstConnected: 5);

        var design = _trace.Derive().With(Design.RunDuration, 5.Seconds);

        Assert.Equal(9.Milliseconds, Read(design, ChainOf(design, "sensor-to-controller").DataAge.Max));
    }

    [Fact]
    public void A_shutdown_after_the_last_period_is_no_missed_deadline()
    {
        AddPair();
        _trace.Runs("writer", 391_010, 395_000).Runs("writer", 420_000, 420_010);
        _trace.Folder.Process("writer").Sets("timer", 395_000, 25_000).Handles("timer", 420_000);

        Assert.Equal(0, Read(_trace.Derive(), RealTimeTask.Named("writer-timer").DeadlineMisses));
    }

    [Fact]
    public void Much_work_after_the_last_period_stays_in_the_replay_with_a_warning()
    {
        AddPair();
        _trace.Runs("writer", 391_010, 900_000);

        var design = _trace.Derive().With(Process.Named("writer").Work, 50.Percent);

        Assert.Equal(645.Milliseconds, Makespan(design));
        Assert.Contains("counts as its last job", Assert.Single(_trace.Warnings));
    }

    [Fact]
    public void The_tasks_run_for_their_traced_time_although_every_replayed_process_ends_at_once()
    {
        AddLoop();
        _trace.Runs("launcher", 0, 10);
        Assert.Equal(394_200.Microseconds, Makespan(_trace.Derive()));
    }

    [Fact]
    public void A_recording_in_which_a_thread_never_catches_up_is_replayed_with_a_warning()
    {
        _trace.Runs("filter", 1100, 400_000).Wakes("receiver", "filter", 1100);
        for (var at = 0; at < 400_000; at += 10_000)
        {
            _trace.Runs("sensor", at, at + 1010).Expires("sensor", at, period: 10_000);
            _trace.Runs("receiver", at + 1000, at + 1110).Sends("sensor", "receiver", at + 1000);
            _trace.Runs("receiver", at + 3000, at + 3100).Expires("receiver", at + 3000, period: 10_000);
            _trace.Runs("receiver", at + 5000, at + 5100).Sends("filter", "receiver", at + 5000);
        }

        var tasks = _trace.Derive().Workload.TaskSet.Tasks;

        Assert.All(tasks, task => Assert.Equal(ReleaseKind.Timer, task.Release));
        Assert.Contains("a load that the system keeps up with", Assert.Single(_trace.Warnings));
    }

    [Fact]
    public void A_wait_for_a_slow_reader_to_end_is_no_part_of_the_last_job()
    {
        AddPair();
        _trace.Runs("writer", 392_990, 393_000).Wakes("reader", "writer", 392_990);

        var design = _trace.Derive().With(Process.Named("reader").Work, 1000.Percent);

        Assert.Equal(1010.Microseconds, Read(design, RealTimeTask.Named("writer-timer").ResponseTime.Max));
    }

    [Fact]
    public void Messages_with_work_between_them_release_jobs_that_overlap_that_work()
    {
        for (var at = 0; at < 400_000; at += 10_000)
        {
            _trace.Runs("writer", at, at + 6010).Expires("writer", at, period: 10_000);
            _trace.Runs("reader", at + 3000, at + 5000).Sends("writer", "reader", at + 3000);
            _trace.Runs("reader", at + 6000, at + 8000).Sends("writer", "reader", at + 6000);
        }

        var design = _trace.Derive("""{"tasks": "reader"}""");

        Assert.Equal(8.Milliseconds, Read(design, ChainOf(design, "writer-to-reader-2").Latency.Max));
    }

    [Fact]
    public void Samples_that_nobody_read_before_the_end_are_not_missing_in_a_longer_run()
    {
        for (var at = 0; at < 400_000; at += 10_000)
        {
            _trace.Runs("writer", at, at + 1010).Expires("writer", at, period: 10_000);
            if (at < 350_000)
            {
                _trace.Runs("reader", at + 6000, at + 8000).Expires("reader", at + 6000, period: 10_000);
                _trace.Sends("writer", "reader", at + 1000, takenAt: at + 6010);
            }
        }

        var design = _trace.Derive().With(Design.RunDuration, 5.Seconds);

        Assert.Equal(8.Milliseconds, Read(design, ChainOf(design, "writer-to-reader").DataAge.Max));
    }

    [Fact]
    public void A_timer_that_only_watches_other_work_is_reported_with_every_run()
    {
        _trace.Runs("batch", 0, 395_000);
        for (var at = 0; at <= 400_000; at += 10_000)
            _trace.Runs("progress", at, at + 20).Expires("progress", at, period: 10_000);

        var results = Experiment.From(_trace.Derive()).Run();

        Assert.Contains(results.Warnings, warning => warning.Contains("what stops the timer of 'progress'"));
    }

    [Fact]
    public void A_reader_without_a_release_of_its_own_cannot_sample()
    {
        AddPair();
        _trace.Derive("""{"sampled": "writer -> reader"}""");
        Assert.Contains("has no effect", Assert.Single(_trace.Warnings));
    }

    [Fact]
    public void A_replayed_process_that_waited_for_a_thread_of_tasks_ends_at_its_traced_time()
    {
        AddLoop();
        _trace.Runs("shell", 0, 10).Runs("shell", 391_005, 400_000).Wakes("sensor", "shell", 391_005);
        Assert.Equal(400.Milliseconds, Makespan(_trace.Derive()));
    }

    [Theory]
    [InlineData("{}", 396)]
    [InlineData("""{"periods": {"writer": "none"}}""", 552)]
    public void The_user_can_turn_a_period_into_sleeps_of_their_traced_lengths(string settings, int milliseconds)
    {
        for (var at = 0; at < 400_000; at += 10_000)
            _trace.Runs("writer", at, at + 2000).Expires("writer", at, period: 10_000);

        // With 6,000 of work, 39 periods and a job take 396 ms. Each of 39 sleeps of 8,000 adds to 40 jobs otherwise.
        var makespan = Makespan(_trace.Derive(settings).With(Process.Named("writer").Work, 300.Percent));

        Assert.Equal(milliseconds, makespan.TotalSeconds * 1000, tolerance: 0.001);
    }

    [Fact]
    public void The_user_can_give_sleeps_a_period()
    {
        _trace.Runs("writer", 0, 2000);
        for (var at = 10_000; at < 400_000; at += 10_000)
        {
            _trace.Runs("writer", at, at + 2000);
            _trace.Folder.Process("writer").Sets("timer", at - 8000, 8000).Handles("timer", at);
        }

        var design = _trace.Derive("""{"periods": {"writer": "10 ms"}}""");

        Assert.Equal(396.Milliseconds, Makespan(design.With(Process.Named("writer").Work, 300.Percent)));
    }

    [Fact]
    public void A_real_time_thread_under_fair_is_reported()
    {
        AddPair();
        var model = _trace.Folder.Derive().Amended(outline => outline.Processes[1] = new("writer") { Priority = 69 });

        var results = Experiment.From(model.AsTraced.With(Host.Named("h").Scheduler, Scheduler.Fair)).Run();

        Assert.Contains(results.Warnings, warning => warning.Contains("'writer' had a real-time priority"));
    }

    [Fact]
    public void The_traced_nice_value_of_a_thread_of_tasks_is_not_reported_as_an_idle_setting()
    {
        AddLoop();
        var model = _trace.Folder.Derive().Amended(outline => outline.Processes[1] = new("filter") { Nice = -20 });

        var results = Experiment.From(model.AsTraced.With(Host.Named("h").Scheduler, Scheduler.Priority)).Run();

        Assert.DoesNotContain(results.Warnings, warning => warning.Contains("has no effect"));
    }

    [Fact]
    public void The_range_of_the_makespan_allows_for_a_start_up_that_takes_twice_as_long()
    {
        AddLoop();
        foreach (var file in Directory.GetFiles(Path.Combine(_trace.Folder.Write(), "m/h")))
            _trace.Folder.Scratch.Write($"traces/m@2/h/{Path.GetFileName(file)}", File.ReadAllText(file));

        var design = _trace.Derive().With(Process.Named("filter").Work, 110.Percent);
        var range = Experiment.From(design).Run().Points[0].RangeOf(Design.Makespan);

        // The trace ends at 394,200, and the later timer first expires at 7,000.
        Assert.Equal((394_200.Microseconds, 401_200.Microseconds), range);
    }

    [Fact]
    public void A_setting_for_an_unknown_thread_is_reported()
    {
        AddPair();
        _trace.Derive("""{"tasks": ["raeder"]}""");
        Assert.Contains("'reader'", Assert.Single(_trace.Warnings));
    }

    [Theory]
    [InlineData("""{"periods": {"writer": 10}}""", "unit")]
    [InlineData("""{"periods": {"writer": "0 ms"}}""", "above zero")]
    [InlineData("""{"sampled": ["writer"]}""", "WRITER -> READER")]
    [InlineData("""{"tasks": "writer", "replayed": "writer"}""", "Remove one")]
    [InlineData("""{"period": {}}""", "'periods'")]
    public void A_wrong_setting_is_an_error_at_its_line(string settings, string remedy)
    {
        AddPair();

        var error = Assert.Throws<CompDseException>(() => _trace.Derive("\n" + settings));

        Assert.Contains(remedy, error.Message);
        Assert.Equal(("jobs.json", 2), (Path.GetFileName(error.File), error.Line));
    }

    private static Chain ChainOf(Design design, string name) => new(design.Chains.Single(chain => chain.Name == name));

    private static T Read<T>(Design design, Measure<T> measure)
        where T : struct => Experiment.From(design).Measure("figure", measure).Run().Points[0].Read(measure);

    private void AddLoop(string timerId = "on grid 1", int firstConnected = 0)
    {
        for (var at = 0; at < Samples * 10_000; at += 10_000)
        {
            _trace.Runs("sensor", at, at + 1010).Expires("sensor", at, period: 10_000, timerId);
            if (at < firstConnected * 10_000)
                continue;

            _trace.Runs("receiver", at + 1000, at + 1110).Sends("sensor", "receiver", at + 1000);
            _trace.Runs("filter", at + 1100, at + 4110).Wakes("receiver", "filter", at + 1100);
            _trace.Runs("controller", at + 4100, at + 4200).Sends("filter", "controller", at + 4100);
            if (at % 50_000 == 0)
            {
                _trace
                    .Runs("controller", at + 7000, at + 9000)
                    .Expires("controller", at + 7000, period: 50_000, timerId);
            }
        }
    }

    private void AddPair()
    {
        for (var at = 0; at < Samples * 10_000; at += 10_000)
        {
            _trace.Runs("writer", at, at + 1010).Expires("writer", at, period: 10_000);
            _trace.Runs("reader", at + 1000, at + 3000).Sends("writer", "reader", at + 1000);
        }
    }
}
