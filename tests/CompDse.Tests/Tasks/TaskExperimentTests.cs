using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class TaskExperimentTests
{
    private static readonly Host Slow = Host.Named("slow").WithCores(1, 200.MHz).WithScheduler(Scheduler.Priority);

    [Fact]
    public void Tasks_that_need_114_percent_of_a_core_fail_their_requirement()
    {
        var design = For(
            1000,
            Slow,
            Every(1, "t1").WithPriority(1).Compute(60_000),
            Every(5, "t5").WithPriority(5).Compute(300_000),
            Every(10, "t10").WithPriority(10).Compute(400_000)
        );
        var experiment = Experiment
            .From(design)
            .Measure("load", Slow.Utilisation)
            .Require(Slow.Utilisation, atMost: 81.Percent);

        var results = experiment.Vary(Slow.Clock, [200.MHz, 140.MHz]).Run();

        Assert.Equal(80.Percent, results.Points[0].Read(Slow.Utilisation));
        Assert.Equal(0, results.Points[0].Read(Design.MissedDeadlines));
        Assert.False(results.Points[1].IsStable);
        Assert.Contains("need 114.3% of its core", Assert.Single(results.Warnings));
        Assert.Contains("140 MHz", results.Check().ToString());
        Assert.False(results.Check().Passed);
        Assert.True(experiment.Run().Check().Passed);
    }

    [Fact]
    public void An_overload_is_found_on_a_pinned_core_a_worker_an_accelerator_a_queue_and_a_link()
    {
        var host = Ecu.WithCores(4, 1.GHz).WithAccelerator("gpu", 1.GHz);
        var items = Topic.Named("items");
        var pinned = For(10, host, Every(10, "a").Compute(6 * Ms), Every(10, "b").Compute(6 * Ms));
        var bus = Switch.Named("bus");
        var networked = Workload
            .Of(Every(1, "a").Write(items, 1500.Bytes), RealTimeTask.Triggered("b", by: items))
            .On(Platform.Empty.Add(bus).Add(Left, on: bus).Add(Right, on: bus))
            .With(bus.Model, DelayModel.Ethernet(10.Mbps, Duration.Zero))
            .Map(A, to: Left)
            .Map(B, to: Right);

        Assert.Empty(TaskLoad.All(pinned));
        AssertOverload("120% of core 2", pinned.With(A.Affinity, CoreSet.Of(2)).With(B.Affinity, CoreSet.Of(2)));
        AssertOverload(
            "110% of the time of its 1 worker",
            For(10, host, Every(10, "a").Compute(6 * Ms).Sleep(5.Milliseconds))
        );
        AssertOverload(
            "120% of its accelerator 'gpu'",
            For(10, host, Every(10, "a").Offload("gpu", 6 * Ms), Every(10, "b").Offload("gpu", 6 * Ms))
        );
        AssertOverload(
            "brings 250% of the messages",
            For(10, host, Every(1, "a").Write(items), Every(5, "b").Poll(items, atMost: 2))
        );

        // A frame of 1,500 bytes takes 1,538 on the wire.
        AssertOverload("the link from 'left' to 'bus' is overloaded: the messages of tasks need 123.1%", networked);

        static void AssertOverload(string text, Design design) =>
            Assert.Contains(text, TaskLoad.Unstable(design)[0].Problem.Message);
    }

    [Fact]
    public void An_overload_that_skips_relieve_has_results_and_a_warning()
    {
        var task = Every(10, "a").WithActivationLimit(1).Compute(12 * Ms);

        var results = Experiment.From(For(100, Ecu, task)).Measure("skipped", task.SkippedReleases).Run();

        Assert.Equal(5, results.Points[0].Read(task.SkippedReleases));
        Assert.Contains(
            "releases are skipped or messages dropped, as host 'ecu' is overloaded",
            Assert.Single(results.Warnings)
        );
    }

    [Fact]
    public void Overheads_that_may_overload_a_core_get_a_warning()
    {
        var design = For(100, Ecu, Every(10, "a").Compute(5 * Ms), Every(10, "b").Compute(4 * Ms))
            .With(Ecu.ContextSwitch, 1.Milliseconds);

        Assert.Contains("may be overloaded", Assert.Single(Experiment.From(design).Run().Warnings));
    }

    [Fact]
    public void A_task_without_a_deadline_that_falls_behind_by_waiting_gets_a_warning()
    {
        // A request comes every 5 ms, and holds its worker for 4 ms of work and 4 ms of waiting.
        var requests = Topic.Named("requests").WithInput(5.Milliseconds);
        var query = Topic.Named("query");
        var rows = Topic.Named("rows");
        var serve = RealTimeTask.Triggered("serve", by: requests).Compute(4 * Ms).Write(query).Read(rows);
        var database = RealTimeTask.Triggered("database", by: query).Compute(4 * Ms).Write(rows);
        var design = For(1000, Ecu, serve, database).With(Ecu.Cores, 2);

        var results = Experiment.From(design).Vary(serve.Process.Workers, [2, 1]).Run();

        Assert.Contains("at serve.workers=1: 'serve' falls behind", Assert.Single(results.Warnings));
    }

    [Fact]
    public void A_run_shorter_than_the_hyperperiod_gets_a_warning()
    {
        RealTimeTask[] tasks = [Every(7, "a").Compute(Ms), Every(11, "b").Compute(Ms)];

        Assert.Contains("two periods", Assert.Single(Experiment.From(For(20, Ecu, tasks)).Run().Warnings));
        Assert.Contains("at least 77 ms", Assert.Single(Experiment.From(For(50, Ecu, tasks)).Run().Warnings));
        Assert.Empty(Experiment.From(For(77, Ecu, tasks)).Run().Warnings);
    }

    [Fact]
    public void Settings_without_an_effect_get_a_warning()
    {
        var misspelt = For(20, Ecu, Every(10, "a").Compute(Work.Constant(Ms).On("bigg", 1)));

        Assert.Contains("the work on 'bigg' has no effect", WarningOf(misspelt));
        Assert.Contains(
            "the duration has no effect",
            WarningOf(On(Left, Busy(A, 1)).With(Design.RunDuration, 1.Seconds))
        );
        Assert.Contains(
            "the input rate has no effect",
            WarningOf(For(20, Ecu, Every(10, "a")).With(Design.InputRate, 200.Percent))
        );
        Assert.Contains("the priority of 'a' has no effect", WarningOf(For(20, Left, Every(10, "a").WithPriority(1))));

        static string WarningOf(Design design) => Assert.Single(Experiment.From(design).Run().Warnings);
    }

    [Fact]
    public void A_maximum_is_the_largest_of_all_replications_and_only_a_mean_has_a_margin()
    {
        var task = Every(10, "a").Compute(Work.Uniform(Ms, 2 * Ms));
        var design = For(50, Ecu, task).With(Design.Replications, 7);
        var simulator = new Simulator();
        var maxima = Enumerable.Range(0, 7).Select(MaxOf).ToList();

        var results = Experiment
            .From(design)
            .Measure("max", task.ResponseTime.Max)
            .Measure("mean", task.ResponseTime.Mean)
            .Run();

        Assert.Equal(7, maxima.Distinct().Count());
        Assert.Equal(maxima.Max(), results.Points[0].Read(task.ResponseTime.Max));
        Assert.Equal("makespan, missed deadlines, max, mean, mean margin", NamesOf(results.Experiment));

        Duration MaxOf(int replication)
        {
            simulator.RunReplication(design, replication);
            return simulator.Read(task.ResponseTime.Max);
        }
    }

    [Fact]
    public void An_axis_that_brings_in_a_jitter_or_a_deadline_brings_in_their_columns()
    {
        var periodic = Every(10, "a").Compute(Ms);
        var once = At(0, "a").Compute(Ms);

        var withJitter = Experiment
            .From(For(50, Ecu, periodic))
            .Measure("before", periodic.ResponseTime.Mean)
            .Vary(periodic.Jitter, [Duration.Zero, 1.Milliseconds, 2.Milliseconds])
            .Measure("after", periodic.Interval.Mean);
        var withDeadline = Experiment.From(Place(Workload.Of(once), Ecu)).Vary(once.Deadline, [1.Microseconds]);

        Assert.Equal("makespan, missed deadlines, before, before margin, after, after margin", NamesOf(withJitter));
        Assert.Equal(Duration.Zero, withJitter.Run().Points[0].Read(periodic.Interval.Mean.Margin));
        Assert.Equal(1, withDeadline.Run().Points[0].Read(Design.MissedDeadlines));
    }

    [Fact]
    public void A_search_finds_the_only_priorities_and_the_least_clock_that_meet_all_deadlines()
    {
        // Only in the order c, b, a do the jobs of 2 ms end by their deadlines of 2, 4 and 6 ms.
        var taskOf = (string name, int deadline) => Every(10, name).WithDeadline(deadline.Milliseconds).Compute(2 * Ms);
        RealTimeTask[] tasks = [taskOf("a", 6), taskOf("b", 4), taskOf("c", 2)];
        var experiment = Experiment.From(For(20, Ecu, tasks)).Vary(Ecu.Clock, [500.MHz, 800.MHz, 1.GHz, 2.GHz, 3.GHz]);
        foreach (var task in tasks)
            experiment = experiment.Vary(task.Priority, [0, 1, 2]);
        var cost = Design.Computed("cost", design => design.Platform.Host("ecu").CoreFrequencies[0].Hertz);

        var best = experiment.Minimise(cost).SubjectTo(Design.MissedDeadlines, atMost: 0).Run().Points[0];

        Assert.Equal(["1 GHz", "2", "1", "0"], best.Settings.Values);
    }

    [Fact]
    public void A_search_starts_at_the_declared_offset_and_minimises_the_misses_unless_told_otherwise()
    {
        var first = Every(10, "a").WithPriority(0).Compute(3 * Ms);
        var second = Every(10, "b", offset: 1).WithPriority(1).WithDeadline(2.Milliseconds).Compute(2 * Ms);
        var experiment = Experiment
            .From(For(40, Ecu, first, second))
            .Vary(second.Offset, [Duration.Zero, 1.Milliseconds, 3.Milliseconds]);

        var results = experiment.Search().Run();

        Assert.Equal("1 ms", results.Start.Settings["b.offset"]);
        Assert.Equal("3 ms", Assert.Single(results.Points).Settings["b.offset"]);
        Assert.Equal(2, experiment.Run().Best);
    }

    [Fact]
    public void A_study_finds_the_highest_input_rate_that_is_sustained()
    {
        // Three workers need 6 ms for a frame, so they sustain one every 2 ms.
        var frames = Topic.Queue("frames", capacity: 2, WhenFull.DropOldest).WithInput(10.Milliseconds);
        var detect = RealTimeTask.Triggered("detect", by: frames).Compute(6 * Ms);
        var design = For(1000, Ecu, detect).With(Ecu.Cores, 4).With(detect.Process.Workers, 3);

        var results = Experiment
            .From(design)
            .Vary(Design.InputRate, Enumerable.Range(1, 10).Select(times => (100 * times).Percent))
            .Maximise(detect.Throughput)
            .SubjectTo(frames.Drops, atMost: 0)
            .Run();

        Assert.Equal("500%", Assert.Single(results.Points).Settings["input rate"]);
    }

    [Fact]
    public void A_search_passes_by_a_capacity_that_deadlocks()
    {
        var first = Behaviour.Of(A).Write(B).Write(B).Write(B).Repeat(3, reply => reply.Read(B));
        var second = Behaviour.Of(B).Write(A).Write(A).Write(A).Repeat(3, request => request.Read(A));
        var capacity = Channel.Between(A, B).Capacity;
        var experiment = Experiment
            .From(On(Left, first, second).With(Channel.Between(B, A).Capacity, 1))
            .Vary(capacity, [1, 2, 3]);

        Assert.Equal("3", Assert.Single(experiment.Search().Run().Points).Settings[capacity.Name]);
        Fails("CDSE3030", () => experiment.Run(jobs: 1), "at a -> b.capacity=1");
    }

    [Fact]
    public void Every_setting_and_every_part_of_a_task_changes_the_identity_of_an_experiment()
    {
        var items = Topic.Queue("items", capacity: 2, WhenFull.DropOldest);
        var writer = Every(10, "a").Compute(Ms).Write(items);
        var reader = RealTimeTask.Triggered("b", by: items);
        var basis = For(10, Ecu, writer, reader);
        Design[] designs =
        [
            basis,
            basis.With(writer.Period, 5.Milliseconds),
            basis.With(writer.Offset, 5.Milliseconds),
            basis.With(writer.Jitter, 5.Milliseconds),
            basis.With(writer.Deadline, 5.Milliseconds),
            basis.With(writer.ActivationLimit, 1),
            basis.With(writer.Communication, Communication.Implicit),
            basis.With(writer.Preemptive, false),
            basis.With(B.Workers, 2),
            basis.With(items.Capacity, 3),
            basis.With(items.WhenFull, WhenFull.DropNewest),
            basis.With(Design.RunDuration, 5.Milliseconds),
            basis.With(Design.InputRate, 50.Percent),
            basis.With(Design.Seed, 2),
            basis.With(Design.Replications, 3),
            For(10, Ecu.WithAccelerator("gpu", 1.GHz), writer, reader),
            For(10, Ecu.WithCores(1, 1.GHz, "big"), writer, reader),
            For(10, Ecu.WithCores(1, 1.GHz, "little"), writer, reader),
            For(10, Ecu, writer.Compute(1), reader),
            For(10, Ecu, writer.Compute(Work.Constant(1).On("big", 2)), reader),
            For(10, Ecu, writer.WithoutPreemption(), reader),
            For(10, Ecu, writer, reader.Write(Topic.LastValue("x"))),
            For(10, Ecu, writer, reader.Write(Topic.Named("x"))),
        ];
        Experiment[] chains =
        [
            Experiment.From(basis).Measure("age", Chain.Named("chain").Through(writer).DataAge.Max),
            Experiment.From(basis).Measure("age", Chain.Named("chain").Through(writer, reader).DataAge.Max),
        ];

        Assert.Distinct(designs.Select(Experiment.From).Concat(chains).Select(ExperimentFingerprint.Of));
    }

    private static string NamesOf(Experiment experiment) =>
        string.Join(", ", experiment.Columns.Select(column => column.Name));
}
