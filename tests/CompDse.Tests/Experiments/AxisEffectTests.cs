using static CompDse.Tests.QueueingFixtures;

namespace CompDse.Tests;

/// <summary>A column of the results must say what the design had.</summary>
public class AxisEffectTests
{
    private static readonly Host Box = Host.Named("box").WithCores(4, 1.GHz);
    private static readonly Variable<int> Servers = new("servers", 1);

    [Theory]
    [InlineData(1, 4)]
    [InlineData(4, 1)]
    [InlineData(1)]
    public void A_function_that_discards_an_earlier_axis_is_refused(params int[] cores)
    {
        var experiment = Experiment.From(Pool(1)).Vary(Box.Cores, cores);

        Fails("CDSE3024", () => VaryWorkers(experiment).Run(), "'workers'", "'box.cores'");
    }

    [Fact]
    public void In_the_other_order_one_core_takes_all_the_work()
    {
        var results = VaryWorkers(Experiment.From(Pool(1))).Vary(Box.Cores, [1, 4]).Run();

        Assert.Equal([100, 100, 100, 25], results.Points.Select(point => point.Makespan / 1.Milliseconds));
        Assert.Empty(results.Warnings);
        Assert.StartsWith("// The workload is that of workers=4.\nworkload.On(", results.Points[2].ToCode());
    }

    [Fact]
    public void A_search_and_an_OMNeT_project_are_refused_too()
    {
        var experiment = Experiment
            .From(Pool(4))
            .Vary(Box.Cores, [1, 2])
            .Vary("upgrade", [0, 1, 2], (design, step) => step == 1 ? design.With(Box.Cores, 8) : design);

        Fails("CDSE3024", () => experiment.Minimise(Design.Makespan).Run(), "upgrade=1");
        Fails(
            "CDSE3024",
            () => Omnet.OmnetProject.Files("test", experiment, new(Omnet.OmnetProject.Kind)),
            "upgrade=1"
        );
    }

    [Fact]
    public void A_function_that_discards_an_earlier_function_is_refused()
    {
        var experiment = Experiment
            .From(Pool(1))
            .Vary("few", [1, 2], (_, workers) => Pool(workers))
            .Vary("many", [4, 5], (_, workers) => Pool(workers));

        Fails("CDSE3024", () => experiment.Run(), "'many'", "'few'");
    }

    [Fact]
    public void A_scheduler_that_resets_an_earlier_overhead_is_refused()
    {
        var experiment = Experiment.From(Pool(1)).Vary(Box.WakeLatency, [1.Milliseconds, 2.Milliseconds]);

        Fails(
            "CDSE3024",
            () => experiment.Vary(Box.Scheduler, [Scheduler.Priority]).Run(),
            "'box.scheduler'",
            "'box.wake'"
        );
    }

    [Fact]
    public void The_delays_of_all_endpoints_after_those_of_one_are_refused()
    {
        var experiment = Experiment
            .From(On(Left, Behaviour.Of(A).Read(Stage, after: 1.Milliseconds)))
            .Vary(Stage.Delays, [50.Percent, 200.Percent]);

        Fails(
            "CDSE3024",
            () => experiment.Vary(Design.EnvironmentDelays, [80.Percent]).Run(),
            "'environment.delays'",
            "'stage.delays'"
        );
    }

    [Fact]
    public void A_new_queueing_design_that_drops_a_variable_is_refused()
    {
        var experiment = Experiment
            .From(Shop(2))
            .Vary(Servers, [2, 3])
            .Vary("demand", [2, 4], (_, demand) => Shop(demand));

        Fails("CDSE3024", () => experiment.Run(), "'demand'", "'servers'");
    }

    [Fact]
    public void A_function_may_compute_with_an_earlier_value()
    {
        var results = Experiment
            .From(Pool(4))
            .Vary(Box.Cores, [1, 2])
            .Vary("boards", [2], (design, boards) =>
                design.With(Box.Cores, boards * design.Platform.Host("box").CoreFrequencies.Count)
            )
            .Run();

        Assert.Equal([50, 25], results.Points.Select(point => point.Makespan / 1.Milliseconds));
    }

    [Fact]
    public void A_function_may_remove_the_host_of_an_earlier_axis()
    {
        var results = Experiment
            .From(Pool(4).Add(Left))
            .Vary(Box.Cores, [2, 4])
            .Vary("without box", [false, true], (design, isRemoved) =>
                isRemoved ? design.MapAll(Left).Remove(Box) : design
            )
            .Run();

        Assert.Equal([50, 100, 25, 100], results.Points.Select(point => point.Makespan / 1.Milliseconds));
    }

    [Fact]
    public void A_variable_that_nothing_reads_is_warned_of()
    {
        var experiment = Experiment.From(Shop(2)).Vary(new Variable<int>("server"), [1, 2]);
        Assert.Contains("CDSE3014: the axis 'server' has no effect", Assert.Single(experiment.Run().Warnings));
    }

    [Fact]
    public void A_variable_that_only_a_cost_reads_has_an_effect()
    {
        var price = new Variable<int>("price");
        var cost = Design.Computed("cost", design => price.In(design));

        var results = Experiment.From(Shop(2)).Vary(price, [1, 2]).Measure("cost", cost).Run();

        Assert.Empty(results.Warnings);
    }

    [Fact]
    public void Values_that_are_shown_alike_are_warned_of()
    {
        int[] oneCore = [1];
        int[] twoCores = [2];
        var experiment = Experiment
            .From(Pool(4))
            .Vary<int[]>("cores", [oneCore, twoCores], (design, cores) => design.With(Box.Cores, cores[0]));

        Assert.Contains(
            "the axis 'cores' has several values that are shown as 'System.Int32[]'",
            Assert.Single(experiment.Run().Warnings)
        );
    }

    private static Experiment VaryWorkers(Experiment experiment) =>
        experiment.Vary("workers", [1, 4], (_, workers) => Pool(workers));

    /// <summary>100 ms of work, shared by some workers on four cores.</summary>
    private static Design Pool(int workers)
    {
        var processes = Enumerable.Range(0, workers).Select(number => Process.Named($"w{number}"));
        return On(Box, [.. processes.Select(process => Busy(process, 100 / workers))]);
    }

    private static Design Shop(int demand) =>
        Design
            .Of(design => Open(10, Visit(Centre.Named("cpu", Servers.In(design)), demand)))
            .With(Design.MeasuredJobs, 100);
}
