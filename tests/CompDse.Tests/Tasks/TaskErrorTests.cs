using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class TaskErrorTests
{
    private static readonly Topic Items = Topic.Named("items");

    [Fact]
    public void A_period_of_zero_is_refused_wherever_it_is_given()
    {
        var task = Every(10, "a");

        Fails("CDSE3003", () => Every(0, "a"), "the period of 'a'", "above zero");
        Fails("CDSE3003", () => For(10, Ecu, task).With(task.Period, Duration.Zero), "the period of 'a'");
        Fails("CDSE3003", () => RealTimeTask.Sporadic("a", Duration.Zero), "gap");
        Fails("CDSE3003", () => Items.WithInput(Duration.Zero), "'items'");
    }

    [Fact]
    public void A_reference_to_a_task_cannot_be_described_anew()
    {
        Fails("CDSE3003", () => RealTimeTask.Named("a").WithDeadline(5.Milliseconds), "design.With(task.Deadline");
        Fails("CDSE3003", () => RealTimeTask.Named("a").WithPriority(1), "only refers");
        Fails("CDSE3003", () => RealTimeTask.Named("a").Compute(1), "only refers");
    }

    [Fact]
    public void A_run_without_an_end_names_its_cause()
    {
        var again = RealTimeTask.Triggered("again", by: Items).Compute(Ms).Write(Items);
        var reader = RealTimeTask.Triggered("reader", by: Items.WithInput(1.Milliseconds));

        Fails("CDSE3027", () => Makespan(Place(Workload.Of(Every(1, "a")), Ecu)), "'a' is periodic", "RunDuration");
        Fails("CDSE3027", () => Makespan(Place(Workload.Of(At(0, "a").Write(Items), again), Ecu)), "'again'", "cycle");
        Fails("CDSE3027", () => Makespan(Place(Workload.Of(reader), Ecu)), "'items' has input");
    }

    [Fact]
    public void A_replay_that_the_tasks_starve_is_an_error()
    {
        var design = On(Ecu, Busy(B, 5)).Add(Every(1, "a").WithPriority(0).Compute(Ms), on: Ecu);

        Fails(
            "CDSE3027",
            () => Makespan(design.With(Design.RunDuration, 10.Milliseconds)),
            "after 1 s",
            "'b' has work left"
        );
    }

    [Fact]
    public void A_cycle_of_tasks_that_take_no_time_is_an_error()
    {
        var again = RealTimeTask.Triggered("again", by: Items).Write(Items);

        Fails("CDSE3027", () => Makespan(For(10, Ecu, At(1, "a").Write(Items), again)), "does not get past 1 ms");
    }

    [Fact]
    public void A_workload_whose_tasks_cannot_work_together_is_refused()
    {
        var executor = Process.Named("executor");

        Fails("CDSE3002", () => Workload.Of(Every(1, "a"), Every(2, "a")), "two tasks are named 'a'");
        Fails(
            "CDSE3002",
            () => Workload.Of(Every(1, "a").Write(Topic.LastValue("x")).Poll(Topic.Queue("x", 2, WhenFull.Block))),
            "'x'"
        );
        Fails("CDSE3010", () => Workload.Of(RealTimeTask.Named("a")), "nothing releases 'a'");
        Fails(
            "CDSE3010",
            () =>
                Workload.Of(
                    Every(1, "a").RunsOn(executor).WithPriority(1),
                    Every(1, "b").RunsOn(executor).WithPriority(2)
                ),
            "1 and 2"
        );
        Fails("CDSE3010", () => Makespan(For(1, Ecu, RealTimeTask.Triggered("a", by: Items))), "which nothing writes");
        Fails("CDSE3010", () => Makespan(On(Ecu, Busy(A, 1)).Add(At(0, "a"), on: Ecu)), "replays events of its own");
    }

    [Fact]
    public void A_setting_that_does_not_suit_its_task_or_topic_is_refused()
    {
        var speed = Topic.LastValue("speed");
        var frames = Topic.Named("frames").WithInput(1.Milliseconds);
        var writer = Every(10, "writer").Write(Items).Write(speed);
        var waiter = Every(10, "waiter").Read(Items);
        var handler = RealTimeTask.Triggered("handler", by: frames);
        var design = For(10, Ecu, writer, waiter, handler);

        Fails("CDSE3003", () => design.With(handler.Period, 1.Milliseconds), "has no period");
        Fails("CDSE3003", () => design.With(handler.ActivationLimit, 1), "capacity");
        Fails("CDSE3003", () => design.With(handler.Communication, Communication.LogicalExecutionTime), "periodic");
        Fails("CDSE3003", () => design.With(waiter.Communication, Communication.Implicit), "Use Poll");
        Fails("CDSE3003", () => design.With(speed.Capacity, 2), "last value");
        Fails("CDSE3003", () => Makespan(design.With(frames.Capacity, 2)), "the environment cannot wait");
        Fails("CDSE3003", () => On(Ecu, Busy(A, 1)).With(A.Workers, 2), "workers cannot share");
        Fails("CDSE3009", () => Run(design).Read(handler.DeadlineMisses), "no deadline");
        Fails("CDSE3009", () => Run(design).Read(speed.Drops), "no queue");
    }
}
