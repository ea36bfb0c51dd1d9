using static CompDse.Tests.DesignBounds;

namespace CompDse.Tests;

/// <summary>Response bounds that are worked out by hand, in microseconds.</summary>
public class ResponseBoundTests
{
    private static readonly Topic Data = Topic.Named("data");

    [Fact]
    public void A_job_pays_the_wake_latency_its_own_context_switch_and_two_for_each_preemption()
    {
        var design = Ecu.WithContextSwitch(2.Microseconds)
            .Running(Every(100, "high", 0).Compute(10), Every(200, "low", 1).Compute(30))
            .With(Ecu.WakeLatency, 5.Microseconds);

        AssertBound(5 + 2 + 10, design, "high");
        AssertBound(5 + 2 + 30 + (2 + 10 + 2), design, "low");
    }

    [Fact]
    public void Either_of_two_tasks_of_equal_priority_may_go_first()
    {
        var design = Ecu.Running(Every(100, "a", 3).Compute(10), Every(100, "b", 3).Compute(20));

        AssertBound(30, design, "a");
        AssertBound(30, design, "b");
    }

    [Fact]
    public void A_sporadic_task_interferes_at_its_shortest_gap_and_a_single_job_once()
    {
        var design = Ecu.Running(
            RealTimeTask
                .Sporadic("irq", 50.Microseconds, Distribution.Exponential(1.Seconds))
                .WithPriority(0)
                .Compute(10),
            RealTimeTask.Once("boot").WithPriority(1).Compute(25),
            Every(200, "control", 2).Compute(30)
        );

        AssertBound(30 + 25 + (2 * 10), design, "control");
    }

    [Fact]
    public void Each_step_is_scaled_and_rounded_by_itself()
    {
        var task = Every(100, "a", 0).Compute(2).Compute(2);

        var design = Ecu.WithCores(1, 3.MHz).Running(task).With(task.Process.Work, new(0.5));

        Assert.Equal(new(2 * 333_333), design.ResponseBoundOf("a"));
    }

    [Fact]
    public void Tasks_that_are_pinned_by_affinity_or_by_kind_meet_only_those_of_their_core()
    {
        var host = Host.Named("soc").WithCores(1, 2.MHz, "big").WithCores(1, 1.MHz, "little");
        var pinned = Every(100, "pinned", 2).Compute(30);

        var design = host.WithScheduler(Scheduler.Priority)
            .Running(
                Every(100, "onBig", 0).Compute(Work.OnlyOn("big", 80)),
                Every(100, "onLittle", 1).Compute(Work.OnlyOn("little", 20)),
                pinned
            )
            .With(pinned.Process.Affinity, CoreSet.Of(1));

        AssertBound(40, design, "onBig");
        AssertBound(20 + 30, design, "pinned");
    }

    [Fact]
    public void A_less_urgent_replayed_process_delays_no_task()
    {
        var replayed = Process.Named("logger");
        var workload = Workload.Of([Every(100, "a", 0).Compute(10)], Behaviour.Of(replayed).Compute(1000));

        var design = workload.On(Platform.Empty.Add(Ecu)).MapAll(Ecu).With(replayed.Priority, 1);

        AssertBound(10, design, "a");
    }

    [Fact]
    public void A_job_whose_first_step_takes_no_time_can_block_between_two_non_preemptive_jobs()
    {
        var design = Ecu.Running(
            Every(100, "high", 0, jitter: 100).WithoutPreemption().Compute(10),
            Every(500, "low", 1).WithoutPreemption().Write(Data).Compute(30)
        );

        AssertBound(30 + 10 + 30 + 10, design, "high");
    }

    [Fact]
    public void Under_EDF_a_non_preemptive_job_with_a_later_deadline_blocks()
    {
        var design = Ecu.WithScheduler(Scheduler.EarliestDeadline)
            .Running(Every(100, "short", 9).Compute(5), Every(400, "long", 0).WithoutPreemption().Compute(150));

        AssertBound(150 + 5, design, "short");
        AssertBound(5 + 150, design, "long");
    }

    [Fact]
    public void Under_EDF_jitter_brings_two_jobs_together()
    {
        var design = Ecu.WithScheduler(Scheduler.EarliestDeadline)
            .Running(Every(100, "bursty", 0, jitter: 100).Compute(10), Every(200, "steady", 0).Compute(30));

        AssertBound(2 * 10, design, "bursty");
        AssertBound(30 + (2 * 10), design, "steady");
    }

    [Fact]
    public void Under_fifo_a_job_waits_for_all_others_but_is_not_interrupted()
    {
        var design = Ecu.WithScheduler(Scheduler.Fifo)
            .Running(Every(40, "a", 0).Compute(10), Every(200, "b", 1).Compute(50));

        AssertBound(50 + 10, design, "a");
        AssertBound(10 + 50, design, "b");
    }

    [Fact]
    public void A_job_of_an_executor_waits_only_for_the_jobs_that_were_released_before_it()
    {
        var executor = Process.Named("executor");

        var design = Ecu.Running(
            Every(30, "fast", 1).RunsOn(executor).Compute(10),
            Every(200, "slow", 1).RunsOn(executor).Compute(40),
            Every(200, "irq", 0).Compute(5)
        );

        AssertBound(10 + 40 + 5, design, "slow");
    }

    [Fact]
    public void On_two_cores_the_third_task_waits_for_the_shorter_of_the_first_two()
    {
        var design = Ecu.WithCores(2, 1.MHz)
            .Running(Every(100, "a", 0).Compute(30), Every(100, "b", 1).Compute(40), Every(100, "c", 2).Compute(20));

        AssertBound(40, design, "b");
        AssertBound(30 + 20, design, "c");
    }

    [Fact]
    public void On_several_cores_a_rival_that_can_wait_brings_earlier_jobs_into_the_window()
    {
        var design = Ecu.WithCores(2, 1.MHz)
            .Running(
                Every(100, "a", 0).Compute(60),
                Every(100, "b", 1).Compute(60),
                Every(100, "waiting", 2).Compute(30),
                Every(400, "low", 3).Compute(10)
            );

        AssertBound(10 + (((2 * 60) + (2 * 60) + (3 * 30)) / 2), design, "low");
    }

    [Fact]
    public void The_offloads_of_another_task_can_come_closer_together_than_its_releases()
    {
        var design = Ecu.WithAccelerator("gpu", 1.MHz)
            .Running(Every(100, "high", 0).Compute(45).Offload("gpu", 20), Every(1000, "low", 1).Offload("gpu", 30));

        AssertBound((2 * 20) + 30, design, "low");
    }

    [Fact]
    public void A_sleep_is_work_for_its_task_and_jitter_for_less_urgent_tasks()
    {
        var design = Ecu.Running(
            Every(100, "sleeper", 0).Compute(10).Sleep(50.Microseconds).Compute(10),
            Every(400, "low", 1).Compute(40)
        );

        AssertBound(10 + 50 + 10, design, "sleeper");
        AssertBound(40 + (2 * 20), design, "low");
    }

    [Fact]
    public void An_offload_waits_for_more_urgent_work_and_for_one_less_urgent_piece()
    {
        var design = Ecu.WithAccelerator("gpu", 1.MHz)
            .Running(
                Every(500, "a", 0).Compute(10).Offload("gpu", 20),
                Every(500, "b", 1).Compute(10).Offload("gpu", 30),
                Every(500, "c", 2).Compute(10).Offload("gpu", 40)
            );

        AssertBound(10 + 40 + 20, design, "a");
        AssertBound(10 + 10 + 40 + 20 + 30, design, "b");
    }

    [Fact]
    public void The_workers_of_a_pool_run_overlapping_jobs_side_by_side()
    {
        var task = Every(100, "request", 0).Compute(150);

        var design = Ecu.WithCores(2, 1.MHz).Running(task).With(task.Process.Workers, 2);

        AssertBound(150, design, "request");
    }

    [Fact]
    public void A_pool_on_one_core_is_bounded_by_its_busy_window()
    {
        var task = Every(100, "request", 0, jitter: 80).Compute(30);

        var design = Ecu.Running(task).With(task.Process.Workers, 2);

        AssertBound(2 * 30, design, "request");
    }

    [Theory]
    [InlineData(60, 45 + 10)]
    [InlineData(10, 45 + (2 * 10))]
    public void The_spread_of_a_response_time_is_jitter_for_the_triggered_task(long leastWork, long expected)
    {
        var source = Every(100, "source", 0).Compute(Work.Uniform(leastWork, 60)).Write(Data);
        var sink = RealTimeTask.Triggered("sink", Data).WithPriority(0).Compute(10);

        var design = OnTwoHosts(Switch.Named("hub"), [source], [sink, Every(1000, "low", 1).Compute(45)]);

        AssertBound(expected, design, "low");
    }

    [Fact]
    public void A_job_that_waits_because_it_came_early_passes_no_more_jitter_on()
    {
        // The source's bound is 40, but its writes keep their jitter of 100. With 120, 'low' would meet a third job.
        var source = Every(100, "source", 0, jitter: 100).Compute(20).Write(Data);
        var sink = RealTimeTask.Triggered("sink", Data).WithPriority(0).Compute(10);

        var design = OnTwoHosts(Switch.Named("hub"), [source], [sink, Every(1000, "low", 1).Compute(75)]);

        AssertBound(75 + (2 * 10), design, "low");
    }

    [Fact]
    public void The_input_rate_scales_the_interval_of_the_environment()
    {
        var handler = RealTimeTask.Triggered("handler", Data.WithInput(50.Microseconds)).WithPriority(0).Compute(10);

        var design = Ecu.Running(handler, Every(1000, "low", 1).Compute(25)).With(Design.InputRate, new(2));

        AssertBound(25 + (2 * 10), design, "low");
    }

    [Fact]
    public void Two_writers_release_a_job_each_but_a_join_of_them_releases_one()
    {
        var other = Topic.Named("other");
        var shared = Topic.Named("shared");
        RealTimeTask[] writers =
        [
            Every(100, "a", 0).Write(Data).Write(shared),
            Every(100, "b", 0).Write(other).Write(shared),
        ];

        var merged = OnTwoHosts(Switch.Named("hub"), writers, [RealTimeTask.Triggered("sink", shared).Compute(10)]);
        var joined = OnTwoHosts(
            Switch.Named("hub"),
            writers,
            [RealTimeTask.Triggered("sink", Data, other).Compute(10)]
        );

        AssertBound(2 * 10, merged, "sink");
        AssertBound(10, joined, "sink");
    }

    [Fact]
    public void A_load_of_exactly_100_percent_has_a_bound()
    {
        var design = Ecu.Running(Every(30, "a", 0).Compute(10), Every(60, "b", 1).Compute(40));

        AssertBound(60, design, "b");
    }

    [Fact]
    public void A_busy_window_of_a_million_jobs_has_a_bound()
    {
        var design = Ecu.Running(
            Every(100, "fast", 0).Compute(50),
            Every(1_000_000_000, "slow", 1).WithoutPreemption().Compute(50_000_000)
        );

        AssertBound(50_000_000 + 50, design, "fast");
    }

    [Theory]
    [InlineData(30, true)]
    [InlineData(29, false)]
    public void A_deadline_is_proven_if_it_is_no_shorter_than_the_bound(long deadline, bool isProven)
    {
        var low = Every(100, "low", 1).WithDeadline(deadline.Microseconds).Compute(20);

        var design = Ecu.Running(Every(100, "high", 0).Compute(10), low);

        Assert.Equal(isProven, design.ProvesDeadlineOf("low"));
    }

    [Theory]
    [InlineData(1, 70, true)]
    [InlineData(1, 71, false)]
    [InlineData(2, 71, true)]
    public void A_deadline_is_not_proven_if_a_release_can_be_skipped(int limit, long jitter, bool isProven)
    {
        var design = Ecu.Running(Every(100, "a", 0, jitter).WithActivationLimit(limit).Compute(30));

        Assert.Equal(isProven, design.ProvesDeadlineOf("a"));
    }

    private static void AssertBound(long microseconds, Design design, string task) =>
        Assert.Equal(microseconds.Microseconds, design.ResponseBoundOf(task));
}
