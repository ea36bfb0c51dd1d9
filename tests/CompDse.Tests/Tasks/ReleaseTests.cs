using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class ReleaseTests
{
    [Fact]
    public void A_late_job_does_not_stretch_the_period()
    {
        // The jobs are released at 0, 10, 20 and 30, and end at 12, 24 and 36.
        var task = Every(10, "a").Compute(12 * Ms);

        var run = Run(For(40, Ecu, task));

        Assert.Equal(16, run.Milliseconds(task.ResponseTime.Max));
        Assert.Equal(14, run.Milliseconds(task.ResponseTime.Mean));
        Assert.Equal(12, run.Milliseconds(task.Interval.Mean));
        Assert.Equal(100.Percent, run.Read(Ecu.Utilisation));
    }

    [Fact]
    public void A_job_that_is_unfinished_at_its_deadline_when_the_run_ends_has_missed_it()
    {
        var task = Every(10, "a").Compute(12 * Ms);

        Assert.Equal(3, Run(For(39, Ecu, task)).Read(task.DeadlineMisses));
        Assert.Equal(4, Run(For(40, Ecu, task)).Read(task.DeadlineMisses));
    }

    [Fact]
    public void A_starved_task_has_misses_and_no_response_time()
    {
        var starved = Every(10, "b").WithPriority(1).Compute(Ms);

        var run = Run(For(50, Ecu, Every(10, "a").WithPriority(0).Compute(10 * Ms), starved));

        Assert.Equal(5, run.Read(starved.DeadlineMisses));
        Assert.Equal(50.Milliseconds, run.Entities[1].ReadyTime);
        Fails("CDSE3009", () => run.Read(starved.ResponseTime.Max), "has no value");
    }

    [Fact]
    public void An_activation_limit_skips_and_counts_late_releases()
    {
        // The releases at 10, 30 and 50 find a job unfinished.
        var task = Every(10, "a").WithActivationLimit(1).WithDeadline(15.Milliseconds).Compute(12 * Ms);

        var run = Run(For(60, Ecu, task));

        Assert.Equal(3, run.Read(task.SkippedReleases));
        Assert.Equal(3, run.Read(task.DeadlineMisses));
        Assert.Equal(12, run.Milliseconds(task.ResponseTime.Max));
        Assert.Equal(50, run.Read(task.Throughput), precision: 9);
    }

    [Fact]
    public void A_job_that_ends_at_the_next_release_is_neither_late_nor_the_cause_of_a_skip()
    {
        var task = Every(10, "a").WithActivationLimit(1).Compute(10 * Ms);

        var run = Run(For(100, Ecu, task));

        Assert.Equal(0, run.Read(task.SkippedReleases));
        Assert.Equal(0, run.Read(task.DeadlineMisses));
    }

    [Fact]
    public void Jitter_moves_releases_within_its_range_and_is_no_part_of_the_response()
    {
        var task = RealTimeTask.Periodic("a", 10.Milliseconds, jitter: 4.Milliseconds).Compute(Ms);

        var run = Run(For(20_000, Ecu, task));

        Assert.Equal(1, run.Milliseconds(task.ResponseTime.Max));
        Assert.InRange(run.Milliseconds(task.Interval.Max), 13.7, 14);
        Assert.Equal(10, run.Milliseconds(task.Interval.Mean), precision: 2);
    }

    [Fact]
    public void Sporadic_releases_keep_their_gap_and_follow_the_input_rate()
    {
        var task = RealTimeTask
            .Sporadic("a", 4.Milliseconds, extra: Distribution.Exponential(6.Milliseconds))
            .Compute(1000);
        var design = For(200_000, Ecu, task);

        Assert.InRange(Run(design).Milliseconds(task.Interval.Percentile(0.01.Percent)), 4, 4.05);
        Assert.InRange(Run(design).Read(task.Throughput), 98, 102);
        Assert.InRange(Run(design.With(Design.InputRate, 200.Percent)).Read(task.Throughput), 196, 204);
    }

    [Fact]
    public void A_join_is_released_by_the_last_of_its_messages()
    {
        var left = Topic.Named("left");
        var right = Topic.Named("right");
        var join = RealTimeTask.Triggered("join", left, right).Compute(Ms);
        var design = Place(Workload.Of(At(0, "a").Write(left).Write(left), At(5, "b").Write(right), join), Ecu);

        var run = Run(design);

        Assert.Equal(6.Milliseconds, run.Read(Design.Makespan));
        Assert.Equal(1, run.Milliseconds(join.ResponseTime.Max));
        Assert.Equal(1, run.Jobs.Tasks[2].Ended);
    }

    [Fact]
    public void Period_offset_and_deadline_are_parameters_and_a_default_deadline_follows_the_period()
    {
        var first = Every(10, "a").WithPriority(0).Compute(3 * Ms);
        var second = Every(10, "b").WithPriority(1).Compute(2 * Ms);
        var design = For(20, Ecu, first, second);

        AssertResponses(design, 3, 5);
        AssertResponses(design.With(second.Offset, 3.Milliseconds), 3, 2);
        AssertResponses(design.With(first.Priority, 2), 5, 2);
        Assert.Equal(2, Run(design.With(second.Deadline, 4.Milliseconds)).Read(second.DeadlineMisses));
        Assert.Equal(1, Run(design.With(second.Period, 4.Milliseconds)).Read(second.DeadlineMisses));
    }

    [Fact]
    public void A_task_may_differ_by_mode()
    {
        var cruise = Mode.Named("cruise");
        var park = Mode.Named("park");
        var design = For(20, Ecu, Every(10, "a").In(cruise).Compute(Ms), Every(5, "a").In(park).Compute(2 * Ms));

        Assert.Equal(10.Percent, Run(design.In(cruise)).Read(Ecu.Utilisation));
        Assert.Equal(40.Percent, Run(design.In(park)).Read(Ecu.Utilisation));
    }

    [Fact]
    public void A_traced_model_with_an_added_task_needs_no_duration_and_keeps_its_warnings()
    {
        var idle = Every(1, "tick");
        var moreCores = Line.AsTraced.With(Line.Hosts.Main.Cores, 4);
        var extended = moreCores.Add(Host.Named("spare").WithCores(1, 1.GHz)).Add(idle, on: Host.Named("spare"));

        Assert.Equal(Makespan(moreCores), Makespan(extended));
        Assert.Equal(1000, Run(extended).Read(idle.Throughput), tolerance: 2);
        Assert.NotEmpty(Experiment.From(extended).Run().Warnings);
        Assert.Equal(Experiment.From(moreCores).Run().Warnings, Experiment.From(extended).Run().Warnings);
        Assert.Equal(Experiment.From(moreCores).Validate().Simulated, Experiment.From(extended).Validate().Simulated);
    }

    [Fact]
    public void A_task_added_to_a_replayed_workload_delays_it_and_the_run_waits_for_the_replay()
    {
        // The interrupt takes 1 ms of every 4, so 30 ms of work end after 10 periods.
        var design = On(Ecu, Busy(B, 30))
            .Add(Every(4, "a").WithPriority(0).Compute(Ms), on: Ecu)
            .With(Design.RunDuration, 8.Milliseconds);

        Assert.Equal(40.Milliseconds, Makespan(design));
        Assert.Equal(100.Milliseconds, Makespan(design.With(Design.RunDuration, 100.Milliseconds)));
    }
}
