using static CompDse.Tests.RunTraces;

namespace CompDse.Tests;

/// <summary>The medians and ranges of a model with several runs, and how a design reaches each run.</summary>
public class RangeTests
{
    // The logarithms have the mean 4.60182 and the deviation 0.100378, so the runs alone give 71.05 to 139.81 ms. The
    // allowance of 5 ms adds to each side in quadrature.
    [Fact]
    public void A_prediction_is_the_median_with_the_range_for_one_rerun()
    {
        using var traces = OfLengths(110, 90, 100);

        var point = ToolJson("simulate", traces.Save()).GetProperty("points")[0];

        Assert.Equal(0.1m, point.GetProperty("makespan_s").GetDecimal());
        Assert.Equal(0.07062, point.GetProperty("makespan_low_s").GetDouble(), tolerance: 2e-5);
        Assert.Equal(0.14012, point.GetProperty("makespan_high_s").GetDouble(), tolerance: 2e-5);
    }

    [Fact]
    public void Equal_runs_leave_the_allowance_for_the_work()
    {
        using var traces = OfLengths(100, 100);

        var point = Run(traces.Load().With(H.Clock, 50.Percent));

        Assert.Equal((190.Milliseconds, 210.Milliseconds), point.RangeOf(Design.Makespan));
    }

    [Fact]
    public void One_recording_has_no_range()
    {
        using var traces = OfLengths(100);

        Assert.Null(Run(traces.Load()).RangeOf(Design.Makespan));
    }

    [Fact]
    public void A_cost_is_exact_and_an_energy_has_a_range()
    {
        using var traces = OfLengths(100, 100);
        var cost = Prices.Empty.PerCore(5).Total;
        var energy = PowerDraw.Empty.PerCore(10.Watts, 10.Watts).Energy;

        var point = Experiment.From(traces.Load()).Measure("cost", cost).Measure("energy", energy).Run().Points[0];

        Assert.Equal(5, point.Read(cost));
        Assert.Null(point.RangeOf(cost));
        Assert.Equal(1.05, point.RangeOf(energy)!.Value.High.Joules, tolerance: 1e-9);
    }

    [Fact]
    public void A_what_if_reaches_every_run_by_name()
    {
        using var traces = new RunTraces()
            .Add("m", ("a", 10), ("b", 90))
            .Add("m@2", ("_", 4), ("a", 20), ("b", 80))
            .Add("m@3", ("a", 30), ("b", 72));

        var design = traces.Load().With(A.Work, 200.Percent);

        Assert.Equal([110, 124, 132], MakespansOfRuns(design));
    }

    [Fact]
    public void A_process_of_one_run_takes_what_all_others_get()
    {
        using var traces = new RunTraces()
            .Add("m", ("a", 100))
            .Add("m@2", ("a", 100))
            .Add("m@3", ("a", 60), ("extra", 40));
        var fast = Host.Named("fast").WithCores(1, 2.GHz);

        var design = traces.Load().Add(fast).Map(A, fast).Remove(H).With(A.Work, 50.Percent);

        Assert.Equal([25, 25, 25], MakespansOfRuns(design));
    }

    [Fact]
    public void A_what_if_on_a_process_that_a_run_lacks_is_reported()
    {
        using var traces = new RunTraces()
            .Add("m", ("a", 50), ("b", 50))
            .Add("m@2", ("a", 50), ("b", 50))
            .Add("m@3", ("a", 100));
        var design = traces.Load();

        Assert.Empty(Experiment.From(design.With(A.Work, 50.Percent)).Run().Warnings);
        Assert.Contains(
            "CDSE3040: the design changes 'b', which run 3 lacks",
            Assert.Single(Experiment.From(design.With(B.Work, 50.Percent)).Run().Warnings)
        );
    }

    [Fact]
    public void An_added_task_runs_in_every_run()
    {
        using var traces = OfLengths(100, 96, 104);
        var setup = RealTimeTask.Once("setup").Compute(10 * Ms);

        Assert.Equal([106, 110, 114], MakespansOfRuns(traces.Load().Add(setup, on: H)));
    }

    [Fact]
    public void A_run_keeps_the_derived_values_that_the_design_leaves_alone()
    {
        var traced = PlatformWith("fair:slice=3ms:wake=5us", localDelay: 7.Microseconds);
        var own = PlatformWith("fair:slice=2ms:pull=yes:timer=9us", localDelay: 8.Microseconds);
        var wanted = PlatformWith("fair:slice=3ms:tick=1ms:wake=5us", localDelay: 7.Microseconds);

        var host = PlatformTransfer.Of(wanted, traced, own).HostSpecs[0];

        Assert.Equal("fair:slice=2ms:tick=1ms:pull=yes:timer=9us", host.Scheduler.ToString());
        Assert.Equal(8.Microseconds, host.LocalDelay);

        static Platform PlatformWith(string scheduler, Duration localDelay) =>
            Platform.Empty.Add(
                H.WithCores(2, 1.GHz).WithScheduler(new(SchedulerSpec.Parse(scheduler))).WithLocalDelay(localDelay)
            );
    }

    [Fact]
    public void The_range_covers_any_balancing_of_cores_that_were_not_traced()
    {
        using var traces = new TraceFolder();
        foreach (var mode in (string[])["m", "m@2"])
            traces.Scratch.Copy(Path.Combine(Repository.SampleTraces, "production"), $"traces/{mode}");
        var main = Host.Named("main");
        var design = traces
            .Derive()
            .AsTraced.With(main.Scheduler, Scheduler.Fair)
            .With(main.Cores, 2)
            .With(Design.EnvironmentDelays, 1.Percent);
        var eager = Makespan(design.With(main.Packing, Duration.Zero).With(main.PullsWhenIdle, true));

        var point = Run(design);

        Assert.Contains(eager, point.Samples!.Assumptions.Select(row => (Duration)row[0]));
        var ofWorkAlone = point.Samples.Allowances.Min(row => (Duration)row[0]);
        Assert.True(
            point.RangeOf(Design.Makespan)!.Value.Low <= ofWorkAlone - (point.Makespan - eager) + 1.Nanoseconds
        );
        Assert.True(eager < point.Makespan);
    }

    // In the traced order, the server waits until 30 ms for a and ends at 50 ms. If it serves b first, it ends at 40
    // ms.
    [Fact]
    public void The_range_covers_the_other_order_of_reads()
    {
        using var model = new Scratch();
        WriteServer(model, "", "other-runs=2");
        WriteServer(model, "runs/2/", "");
        var traced = Model.Load(model.Root).AsTraced;

        var slowClient = Run(traced.With(A.Work, 300.Percent));

        Assert.Equal((37.5.Milliseconds, 52.5.Milliseconds), slowClient.RangeOf(Design.Makespan));
        Assert.Empty(Run(traced).Samples!.Assumptions);
    }

    [Fact]
    public void A_limit_within_the_range_passes_with_a_warning()
    {
        using var traces = OfLengths(100, 100);
        var experiment = Experiment.From(traces.Load());

        var close = experiment.Require(Design.Makespan, atMost: 103.Milliseconds).Run();

        Assert.True(close.Check().Passed);
        Assert.Contains("CDSE3041", Assert.Single(close.Warnings));
        Assert.Empty(experiment.Require(Design.Makespan, atMost: 106.Milliseconds).Run().Warnings);
    }

    private static void WriteServer(Scratch model, string folder, string modeSettings)
    {
        model.Write(
            $"{folder}outline.compdse",
            $"""
            compdse-model 2
            host h cores=3x1GHz scheduler=fifo local-delay=0s
            process a
            process b
            process server takes=as-they-come
            endpoint out
            channel a server
            channel b server
            channel server out
            mode m {modeSettings}
            map m a host=h events=3 cycles=10000000
            map m b host=h events=3 cycles=20000000
            map m server host=h events=8 cycles=20000000
            end
            """
        );
        model.Write(
            $"{folder}m.events",
            $"""
            compdse-events 1
            process a
            compute 10000000
            {Twice("write server 1 0")}
            process b
            compute 20000000
            {Twice("write server 1 0")}
            process server
            {Twice("read a 1 5000000\nwrite out 1 0")}
            {Twice("read b 1 5000000\nwrite out 1 0")}
            """
        );

        static string Twice(string events) => $"{events}\n{events}";
    }

    private static PointResult Run(Design design) => Experiment.From(design).Run().Points[0];

    private static IEnumerable<double> MakespansOfRuns(Design design) =>
        Run(design).Samples!.Runs.Select(row => Math.Round(1000 * ((Duration)row[0]).TotalSeconds, 6)).Order();
}
