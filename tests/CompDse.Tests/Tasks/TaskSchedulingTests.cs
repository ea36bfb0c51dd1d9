using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class TaskSchedulingTests
{
    private static readonly Host Soc = Host.Named("soc")
        .WithCores(1, 2.GHz, "big")
        .WithCores(1, 1.GHz, "little")
        .WithAccelerator("gpu", 1.GHz)
        .WithScheduler(Scheduler.Priority);

    public static TheoryData<string> Schedulers => ["fifo", "rr:1ms", "priority", "fair", "edf"];

    [Fact]
    public void Edf_meets_the_deadlines_that_fixed_priorities_miss_at_full_load()
    {
        var design = For(
            120,
            Ecu,
            Every(4, "a").WithPriority(0).Compute(2 * Ms),
            Every(6, "b").WithPriority(1).Compute(3 * Ms)
        );

        Assert.Equal(1, Run(design).Read(Design.MissedDeadlines));
        Assert.Equal(0, Run(design.With(Ecu.Scheduler, Scheduler.EarliestDeadline)).Read(Design.MissedDeadlines));
    }

    [Fact]
    public void Under_edf_a_replayed_process_runs_in_the_background()
    {
        var design = On(Ecu, Busy(A, 30))
            .Add(Every(4, "b", offset: 1).Compute(Ms), on: Ecu)
            .With(A.Priority, 0)
            .With(Ecu.Scheduler, Scheduler.EarliestDeadline)
            .With(Design.RunDuration, 8.Milliseconds);

        AssertResponses(design, 1);
    }

    [Theory]
    [MemberData(nameof(Schedulers))]
    public void A_job_without_preemption_keeps_its_core_over_all_its_steps(string scheduler)
    {
        var slow = At(0, "slow").WithPriority(1).WithoutPreemption().Compute(10 * Ms).Compute(10 * Ms);
        var urgent = At(1, "urgent").WithPriority(0).WithDeadline(2.Milliseconds).Compute(Ms);

        var design = Place(Workload.Of(slow, urgent), Ecu).With(Ecu.Scheduler, new(SchedulerSpec.Parse(scheduler)));

        AssertResponses(design, 20, 20);
    }

    [Fact]
    public void Of_jobs_released_together_the_most_urgent_starts_even_without_preemption()
    {
        var slow = At(0, "a").WithPriority(1).WithoutPreemption().Compute(10 * Ms);
        var urgent = At(0, "b").WithPriority(0).WithoutPreemption().Compute(Ms);

        AssertResponses(Place(Workload.Of(slow, urgent), Ecu), 11, 1);
    }

    [Fact]
    public void Tasks_that_share_a_process_run_one_after_another_in_order_of_release()
    {
        var executor = Process.Named("executor");
        RealTimeTask[] callbacks = [At(0, "a").Compute(5 * Ms), At(2, "b").Compute(Ms), At(1, "c").Compute(Ms)];
        var design = Place(Workload.Of(callbacks.Select(task => task.RunsOn(executor))), Ecu).With(Ecu.Cores, 4);

        AssertResponses(design, 5, 5, 5);
        AssertResponses(design.With(executor.Workers, 2), 5, 1, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void More_workers_than_cores_still_serve_the_jobs_in_order(int workers)
    {
        // The jobs come at 0 to 9 and take 3 ms each, so the last ends at 30.
        var items = Topic.Named("items");
        var source = Enumerable
            .Range(0, 10)
            .Aggregate(At(0, "source"), (task, _) => task.Write(items).Sleep(1.Milliseconds));
        var serve = RealTimeTask.Triggered("serve", by: items).Compute(3 * Ms);
        var design = Place(Workload.Of(source.WithPriority(0), serve), Ecu).With(serve.Process.Workers, workers);

        Assert.Equal(30 - 9, Run(design).Milliseconds(serve.ResponseTime.Max));
    }

    [Fact]
    public void A_pool_with_Poisson_input_and_exponential_work_is_an_M_M_2_queue()
    {
        // At a load of 50%, the mean response of M/M/2 is the service time over 1 - 0.5².
        var requests = Topic.Named("requests").WithInput(Distribution.Exponential(1.Milliseconds));
        var serve = RealTimeTask.Triggered("serve", by: requests).Compute(Work.Exponential(Ms));
        var design = For(20_000, Ecu, serve).With(Ecu.Cores, 2).With(serve.Process.Workers, 2);

        var point = Experiment.From(design).Measure("response", serve.ResponseTime.Mean).Run().Points[0];

        var margin = point.Read(serve.ResponseTime.Mean.Margin) / 1.Milliseconds;
        Assert.InRange(margin, 0.001, 0.03);
        Assert.Equal(4.0 / 3, point.Read(serve.ResponseTime.Mean) / 1.Milliseconds, tolerance: 2 * margin);
    }

    [Fact]
    public void Work_differs_by_kind_and_a_job_that_migrates_takes_the_share_that_is_left()
    {
        // The job needs 4 ms on the big core and 12 ms on the little. It is displaced after a quarter of its work.
        var moved = At(0, "a").WithPriority(1).Compute(Work.Constant(12 * Ms).On("big", 8 * Ms));
        var urgent = At(1, "b").WithPriority(0).Compute(Work.OnlyOn("big", 40 * Ms));

        AssertResponses(Place(Workload.Of(moved, urgent), Soc), 1 + 9, 20);
    }

    [Theory]
    [MemberData(nameof(Schedulers))]
    public void An_offload_frees_the_core_and_waits_its_turn_on_the_accelerator(string scheduler)
    {
        // The first job has the accelerator from 1 to 11, and the second from 11 to 21.
        var host = Host.Named("host").WithCores(1, 1.GHz).WithAccelerator("gpu", 500.MHz);
        var first = At(0, "a").WithPriority(1).Compute(Ms).Offload("gpu", 5 * Ms).Compute(Ms);
        var second = At(2, "b").WithPriority(0).Compute(Ms).Offload("gpu", 5 * Ms).Compute(Ms);
        var design = Place(Workload.Of(first, second), host).With(host.Scheduler, new(SchedulerSpec.Parse(scheduler)));

        AssertResponses(design, 12, 20);
        Assert.Equal(4.0 / 22, Run(design).Read(host.Utilisation).Value, precision: 12);
    }

    [Fact]
    public void Cores_of_one_kind_leave_those_of_the_others_in_either_order()
    {
        Assert.Equal(
            "2 x 2 GHz big + 4 x 1 GHz",
            Host.Named("h").WithCores(2, 2.GHz, "big").WithCores(4, 1.GHz).Spec.DescribeCores()
        );
        Assert.Equal(
            "2 x 2 GHz big + 4 x 1 GHz",
            Host.Named("h").WithCores(4, 1.GHz).WithCores(2, 2.GHz, "big").Spec.DescribeCores()
        );
    }

    [Fact]
    public void A_replayed_process_never_runs_on_an_accelerator()
    {
        var host = Host.Named("host").WithCores(1, 1.GHz).WithAccelerator("gpu", 10.GHz);

        AssertEnds(On(host, Busy(A, 2), Busy(B, 3)), 2, 5);
    }

    [Fact]
    public void A_sleep_frees_the_core_and_counts_towards_the_response()
    {
        var sleeper = At(0, "a").WithPriority(0).Compute(Ms).Sleep(5.Milliseconds).Compute(Ms);

        AssertResponses(Place(Workload.Of(sleeper, At(0, "b").WithPriority(1).Compute(3 * Ms)), Ecu), 7, 4);
    }

    [Fact]
    public void A_task_that_no_core_can_run_is_an_error()
    {
        var onDsp = Workload.Of(At(0, "a").Compute(Work.OnlyOn("dsp", 1)));
        var onBig = Workload.Of(At(0, "a").Compute(Work.OnlyOn("big", 1)));
        var onNpu = Workload.Of(At(0, "a").Offload("npu", 1));

        Fails("CDSE3026", () => Makespan(Place(onDsp, Soc)), "'a'", "'dsp'", "'soc'");
        Fails("CDSE3026", () => Makespan(Place(onBig, Ecu)), "'big'", "'ecu'");
        Fails("CDSE3026", () => Makespan(Place(onBig, Soc).With(A.Affinity, CoreSet.Of(1))), "affinity 1");
        Fails("CDSE3026", () => Makespan(Place(onNpu, Soc)), "accelerator 'npu'");
    }
}
