namespace CompDse.Tests;

/// <summary>The OMNeT++ project of a workload with tasks: its files, its runs and its errors.</summary>
public sealed class TaskProjectTests : IDisposable
{
    private static readonly RealTimeTask Control = RealTimeTask
        .Periodic("control", 10.Milliseconds)
        .Compute(Work.Normal(4 * Ms, Ms, most: 6 * Ms));

    private static readonly Topic Forth = Topic.Queue("forth", capacity: 1, WhenFull.Block);
    private static readonly Topic Back = Topic.Queue("back", capacity: 1, WhenFull.Block);

    private readonly Scratch _scratch = new();

    /// <summary>The task needs 4 ms on average, so the second point is overloaded.</summary>
    private static Experiment Periods =>
        Experiment
            .From(DesignOf(Control).With(Design.Replications, 3))
            .Vary(Control.Period, [10.Milliseconds, 2.Milliseconds, 5.Milliseconds]);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_parameter_of_a_task_varies_by_point() =>
        Assert.Contains(
            "*.taskControl.period = ${10000000000ps, 2000000000ps, 5000000000ps ! point}",
            Render(Periods)["omnetpp.ini"]
        );

    [Fact]
    public void An_overloaded_point_gets_no_run_and_the_others_one_for_each_replication() =>
        Assert.Contains("${replications=3, 0, 3 ! point}", Render(Periods)["omnetpp.ini"]);

    [Fact]
    public void Without_random_draws_each_point_is_one_run_of_its_own_number()
    {
        var steady = RealTimeTask.Periodic("steady", 10.Milliseconds).Compute(Ms);
        var ini = Render(Experiment.From(DesignOf(steady)))["omnetpp.ini"];

        Assert.Contains("${resultdir}/point-${point}.sca", ini);
        Assert.DoesNotContain("repeat", ini);
    }

    [Fact]
    public void The_overload_of_the_only_point_is_an_error() =>
        Fails("CDSE3018", () => Render(Experiment.From(Periods.DesignAt(1))), "left");

    [Fact]
    public void A_sweep_of_only_overloaded_points_has_no_project()
    {
        var overloaded = Experiment.From(DesignOf(Control)).Vary(Control.Period, [1.Milliseconds, 2.Milliseconds]);
        Fails("CDSE4005", () => Render(overloaded), "all its points are unstable");
    }

    [Fact]
    public void Too_many_replications_have_no_project()
    {
        var seeds = Experiment.From(DesignOf(Control).With(Design.Replications, 10_000)).Vary(Design.Seed, [1, 2, 3]);
        Fails("CDSE4005", () => Render(seeds), "at most 20000 runs, not 30000");
    }

    [Fact]
    public void A_longer_run_changes_only_a_parameter()
    {
        var brief = Render(Experiment.From(DesignOf(Control)));
        var lasting = Render(Experiment.From(DesignOf(Control).With(Design.RunDuration, 3600.Seconds)));

        var changed = lasting.Where(file => file.Value != brief[file.Key] && !file.Key.StartsWith('.'));
        Assert.Equal([OmnetRun.FingerprintFile, "omnetpp.ini"], changed.Select(file => file.Key));
    }

    [Fact]
    public void A_process_without_events_has_a_file_in_each_mode()
    {
        Mode[] modes = [Mode.Named("one"), Mode.Named("two")];
        var design = On(Left, [.. modes.Select(mode => Behaviour.Of(A, mode))]);

        var files = Render(Experiment.From(design).Vary("mode", modes, (basis, mode) => basis.In(mode)));

        Assert.Equal(
            ["events/one/a.txt", "events/two/a.txt"],
            files.Keys.Where(path => path.StartsWith("events", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void The_name_of_a_task_a_topic_a_chain_or_a_kind_is_only_ever_text() =>
        Assert.All(Render(WithAwkwardNames()).Values, text =>
            Assert.DoesNotMatch(@"\$\(shell touch|\$\{x|two\nlines|say ""hi", text)
        );

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_gives_the_table_of_the_engine()
    {
        var experiment = Periods
            .Measure("mean", Control.ResponseTime.Mean)
            .Measure("margin alone", Control.Interval.Percentile(90.Percent).Margin)
            .Measure("bound", Control.ResponseBound)
            .Measure("unproven", Design.UnprovenDeadlines)
            .Measure("energy", PowerDraw.Empty.PerCore(idle: 1.Watts, busy: 3.Watts).Energy);
        var job = new ExperimentJob(experiment, StudyCommandLine.Parse([], RunOptions.Shared));
        var folder = SharedOmnetBuild.RenderCompiled(experiment, _scratch[job.FileName]);

        var results = new OmnetRun(job, _scratch.Root, jobs: null, new(TextWriter.Null)).Run();

        Assert.Equal([true, false, true], results.Points.Select(point => point.IsStable));
        Assert.Equal(experiment.Run().ToCsv(), results.ToCsv());
        Assert.Equal(6, Directory.GetFiles(Path.Combine(folder, "results"), "*.sca").Length);
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_skips_an_overloaded_point_of_a_sweep_without_random_draws()
    {
        var steady = RealTimeTask.Periodic("steady", 10.Milliseconds).Compute(4 * Ms);
        var experiment = Experiment.From(DesignOf(steady)).Vary(steady.Period, [2.Milliseconds, 5.Milliseconds]);
        var folder = OmnetProgram.Render(experiment, _scratch["project"]);

        SharedOmnetBuild.Run(folder).Succeeded();

        Assert.Equal(["point-1.sca"], Directory.GetFiles(Path.Combine(folder, "results")).Select(Path.GetFileName));
        Assert.Equal(40, OmnetProgram.Scalars(folder, point: 1)["taskSteady jobs"]);
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_runs_awkward_names()
    {
        var experiment = WithAwkwardNames();
        var folder = OmnetProgram.Render(experiment, _scratch["awkward"]);

        SharedOmnetBuild.Run(folder).Succeeded();

        // Each task takes a millisecond, and the data passes through them all.
        var values = new WorkloadScalars(experiment, folder).ValuesAt(0, experiment.Base);
        Assert.Equal(AwkwardNames.All.Length.Milliseconds, values[^1]);
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_keeps_the_order_of_two_writers_that_go_on_in_one_event()
    {
        var queue = Topic.Queue("queue", capacity: 2, WhenFull.Block);
        var first = RealTimeTask.Once("first").Write(queue).Write(queue).Write(queue).Compute(Ms);
        var second = RealTimeTask.Once("second").Write(queue).Sleep(1100.Microseconds).Compute(Ms);
        var reader = RealTimeTask.Once("reader", at: 5.Milliseconds).Poll(queue);
        var slowToWake = new SchedulerSpec(SchedulerKind.Fifo) { WakeLatency = 100.Microseconds.TotalPicoseconds };
        var design = DesignOf(first, second, reader).With(Left.Scheduler, new Scheduler(slowToWake));
        var folder = OmnetProgram.Render(Experiment.From(design), _scratch["project"]);

        SharedOmnetBuild.Run(folder).Succeeded();

        // Both go on at 5.1 ms. At 6.2 ms the first ends before the second's sleep does, so the core has to wake again.
        Assert.Equal(7300.Microseconds, Makespan(design));
        Assert.Equal(7300.Microseconds, OmnetProgram.Scalars(folder, point: 0)["monitor makespan"].Seconds);
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_reports_a_cycle_of_full_queues()
    {
        RealTimeTask[] once =
        [
            Flooding(RealTimeTask.Once("ping"), Forth, Back),
            Flooding(RealTimeTask.Once("pong"), Back, Forth),
        ];
        const string Waits = "deadlocks: 'ping' waits for room in 'forth'; 'pong' waits for room in 'back'";

        Assert.Contains(Waits, FailureOf(DesignOf(once)));
        Assert.Contains(Waits, FailureOf(DesignOf([.. once, Control])));
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_reports_a_replay_that_never_gets_the_core()
    {
        var hog = RealTimeTask.Periodic("hog", 10.Milliseconds).Compute(10 * Ms).WithPriority(0);
        var host = Left.WithScheduler(Scheduler.Priority);
        var design = Workload.Of([hog], Busy(A, 1)).On(Platform.Empty.Add(host)).MapAll(to: host);

        Assert.Contains(
            "but not its end: 'a' has work left",
            FailureOf(design.With(Design.RunDuration, 20.Milliseconds))
        );
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_reports_a_cycle_of_tasks_that_take_no_time()
    {
        var loop = Topic.Named("loop");
        var design = DesignOf(RealTimeTask.Once("start").Write(loop), RealTimeTask.Triggered("spin", loop).Write(loop));

        Assert.Contains("'spin' is on a cycle of tasks", FailureOf(design, "--*.clock.mostJobsAtAnInstant=1000"));
    }

    [Needs(NeedsAttribute.Omnet, "make")]
    public void Real_OMNeT_refuses_a_run_that_a_limit_has_stopped() =>
        Assert.Contains("A limit stopped the run", FailureOf(DesignOf(Control), "--sim-time-limit=19ms"));

    private static Design DesignOf(params RealTimeTask[] tasks) =>
        Workload.Of(tasks).On(Platform.Empty.Add(Left)).MapAll(to: Left).With(Design.RunDuration, 200.Milliseconds);

    private static RealTimeTask Flooding(RealTimeTask task, Topic output, Topic input) =>
        task.Write(output).Write(output).Poll(input);

    /// <summary>A pipeline of tasks, each of which has a topic and a kind of core of its own name.</summary>
    private static Experiment WithAwkwardNames()
    {
        var host = Left;
        var tasks = new List<RealTimeTask>();
        foreach (var name in AwkwardNames.All)
        {
            var task =
                tasks.Count == 0 ? RealTimeTask.Once(name) : RealTimeTask.Triggered(name, Topic.Named(tasks[^1].Name));
            tasks.Add(task.Compute(Work.OnlyOn(name, Ms)).Write(Topic.Named(name)));
            host = host.WithCores(1, 1.GHz, name);
        }

        var experiment = Experiment.From(Workload.Of(tasks).On(Platform.Empty.Add(host)).MapAll(to: host));
        foreach (var name in AwkwardNames.All)
            experiment = experiment.Measure(name, Chain.Named(name).Through(tasks).DataAge.Max);
        return experiment;
    }

    private SortedDictionary<string, string> Render(Experiment experiment) =>
        Scratch.Snapshot(OmnetProgram.Render(experiment, _scratch["project"]));

    private string FailureOf(Design design, params string[] options)
    {
        var outcome = SharedOmnetBuild.Run(OmnetProgram.Render(Experiment.From(design), _scratch["project"]), options);
        Assert.NotEqual(0, outcome.ExitCode);
        return outcome.All;
    }
}
