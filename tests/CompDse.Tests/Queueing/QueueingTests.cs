using static CompDse.Tests.QueueingFixtures;

namespace CompDse.Tests;

public class QueueingTests
{
    public static TheoryData<string> Solvable => [.. Solved().Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Solvable))]
    public void Theory_is_within_the_confidence_interval(string name)
    {
        var (_, network, exact) = Solved().Single(each => each.Name == name);
        var prediction = network.Predict();
        var mean = prediction.Read(Jobs.ResponseTime) / 1.Milliseconds;
        var margin = prediction.Read(Jobs.ResponseTime.Margin) / 1.Milliseconds;
        Assert.Equal(exact, mean, margin);
        Assert.InRange(margin / exact, 0.0005, 0.06);
    }

    [Fact]
    public void About_95_of_100_intervals_hold_the_true_mean()
    {
        var design = Design
            .Of(Open(10, Route.Empty.Visit(Cpu, Exponential(5))))
            .With(Design.MeasuredJobs, 500)
            .With(Design.Replications, 4);
        var hits = Enumerable
            .Range(0, 400)
            .Select(seed => Prediction.Of(design.With(Design.Seed, seed)))
            .Count(each => Math.Abs(each.Read(Cpu.Population) - 1) <= each.Read(Cpu.Population.Margin));
        Assert.InRange(hits, 365, 392);
    }

    [Theory]
    [InlineData(1, 12.706)]
    [InlineData(9, 2.262)]
    [InlineData(9999, 1.960)]
    public void Students_quantiles_are_those_of_the_tables(int freedom, double quantile) =>
        Assert.Equal(quantile, Statistics.StudentQuantile(freedom), 0.0006);

    [Fact]
    public void Utilisation_and_throughput_follow_the_arrivals()
    {
        var prediction = Open(10, Visit(Cpu, 2).Branch((0.25, Visit(Disk, 20)), (0.75, Route.Empty))).Predict();
        Assert.Equal((20, 50, 100), (Percent(Cpu), Percent(Disk), Math.Round(prediction.Read(Jobs.Throughput))));
        Assert.Equal(Disk, prediction.Bottleneck);

        double Percent(Centre centre) => Math.Round(100 * prediction.Read(centre.Utilisation).Value);
    }

    [Fact]
    public void A_fork_joins_when_its_last_branch_ends_and_a_started_job_is_not_waited_for()
    {
        Assert.Equal(
            5 + 4 + 1,
            Once(Route.Empty.Fork(Visit(Cpu, 5), Visit(Disk, 7), Visit(Cpu, 4)).Then(Visit(Disk, 1)))
                .Predict()
                .Milliseconds()
        );
        Assert.Equal(2, Once(Route.Empty.Start(Jobs, Visit(Disk, 100)).Then(Visit(Cpu, 2))).Predict().Milliseconds());
    }

    [Fact]
    public void Repetitions_nest_and_a_fraction_is_a_probability()
    {
        Assert.Equal(
            3 * (1 + (4 * 2)),
            Once(Route.Empty.Repeat(3, Visit(Cpu, 1).Repeat(4, Visit(Disk, 2)))).Predict().Milliseconds()
        );
        Assert.Equal(
            2250,
            Once(Route.Empty.Repeat(1000, Route.Empty.Repeat(2.25, Visit(Cpu, 1)))).Predict().Milliseconds(),
            15.0
        );
    }

    [Fact]
    public void Tokens_go_in_order_of_arrival_and_another_job_may_release_them()
    {
        var pool = TokenPool.Named("pool", 1);
        var prediction = Once(
                Route.Empty.Allocate(pool, 2),
                Visit(Pause, 1).Allocate(pool),
                Visit(Pause, 5).Release(pool).Then(Visit(Pause, 3)).Release(pool)
            )
            .Predict();
        Assert.Equal(
            [5, 8, 8],
            Enumerable
                .Range(0, 3)
                .Select(n => prediction.Read(JobClass.Named($"job {n}").ResponseTime) / 1.Milliseconds)
        );
    }

    [Fact]
    public void An_unstable_network_is_named_before_it_runs()
    {
        var threads = TokenPool.Named("threads", 2);
        Fails(
            "CDSE3018",
            () =>
                Open(10, Route.Empty.Mark("again").Visit(Cpu, Exponential(3)).Maybe(0.75, Route.Empty.GoTo("again")))
                    .Predict(),
            "120.0% of 'cpu'"
        );
        Fails(
            "CDSE3018",
            () =>
                Open(10, Route.Empty.Allocate(threads).Fork(Visit(Pause, 9), Visit(Pause, 21)).Release(threads))
                    .Predict(),
            "105.0% of 'threads'"
        );
        Assert.Equal(
            0.95,
            Open(10, Route.Empty.Allocate(threads).Fork(Visit(Pause, 9), Visit(Pause, 19)).Release(threads))
                .Predict()
                .Read(threads.Utilisation)
                .Value,
            0.01
        );
    }

    [Fact]
    public void A_queue_that_only_a_run_shows_to_grow_is_named_too()
    {
        // The longer of the two takes 12 ms on average.
        var thread = TokenPool.Named("thread", 1);
        var branch = Route.Empty.Visit(Pause, Exponential(8));
        Fails(
            "CDSE3018",
            () => Open(10, Route.Empty.Allocate(thread).Fork(branch, branch).Release(thread)).Predict(),
            "'thread' keeps growing"
        );
    }

    [Fact]
    public void A_large_population_is_warmed_up_or_named()
    {
        var users = QueueingNetwork.Named("net").Add(JobClass.Closed("jobs", 10_000, 60.Seconds), Visit(Cpu, 1));
        Assert.Equal(1.Milliseconds, users.Predict().Read(Jobs.ResponseTime));
        Fails(
            "CDSE3018",
            () => Open(1, Route.Empty.Visit(Pause, Exponential(60_000))).Predict(),
            "too short for a steady state"
        );
    }

    [Fact]
    public void Mistakes_are_named()
    {
        var signals = TokenPool.Named("signals", 0);
        Fails("CDSE3019", () => Route.Empty.Branch((0.5, Route.Empty), (0.4, Route.Empty)), "0.5 + 0.4");
        Fails("CDSE3019", () => Route.Empty.Maybe(1.5, Route.Empty), "1.5 + -0.5");
        Fails("CDSE3007", () => Once(Route.Empty.Allocate(signals)).Predict(), "never gets any");
        Fails(
            "CDSE3007",
            () => Once(Route.Empty.Release(signals).Allocate(signals, 2)).Predict(),
            "'job 0' waits for 'signals'"
        );
        Fails("CDSE3007", () => Once(Route.Empty.Mark("a").GoTo("a")).Predict(), "never leaves");
        Fails("CDSE3001", () => Once(Route.Empty.Mark("a").Fork(Route.Empty.GoTo("a"))).Predict(), "cannot leave");
        Fails("CDSE3002", () => Once(Visit(Cpu, 1), Visit(Centre.Named("cpu", 2), 1)).Predict(), "two different");
        Fails("CDSE3009", () => Once(Visit(Pause, 1)).Predict().Read(Pause.Utilisation), "population");
        Fails(
            "CDSE3021",
            () => Prediction.Of(Design.Of(design => Open(new Variable<double>("interval").In(design), Route.Empty))),
            "'interval' has no value"
        );
        Fails("CDSE3003", () => Makespan(Design.Of(Once(Route.Empty))), "Prediction.Of");
    }
}
