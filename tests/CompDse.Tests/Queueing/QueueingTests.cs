using static CompDse.Tests.QueueingFixtures;

namespace CompDse.Tests;

/// <summary>The queueing engine against theory and hand calculations, and the errors of a network.</summary>
public class QueueingTests
{
    public static TheoryData<string> Solvable => [.. Solved().Select(solved => solved.Name)];

    [Theory]
    [MemberData(nameof(Solvable))]
    public void Theory_is_within_the_confidence_interval(string name)
    {
        var (_, network, exact) = Solved().Single(solved => solved.Name == name);
        var prediction = network.Predict();
        var mean = prediction.Read(Jobs.ResponseTime) / 1.Milliseconds;
        var margin = prediction.Read(Jobs.ResponseTime.Margin) / 1.Milliseconds;
        Assert.Equal(exact, mean, margin);
        Assert.InRange(margin / exact, 0.0005, 0.06);
    }

    [Fact]
    public void About_95_of_100_intervals_hold_the_true_mean()
    {
        // An M/M/1 queue with a utilisation of one half has a mean population of one.
        var design = Design
            .Of(Open(10, Route.Empty.Visit(Cpu, Exponential(5))))
            .With(Design.MeasuredJobs, 500)
            .With(Design.Replications, 4);

        var hits = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var prediction = Prediction.Of(design.With(Design.Seed, seed));
            var error = Math.Abs(prediction.Read(Cpu.Population) - 1);
            if (error <= prediction.Read(Cpu.Population.Margin))
                hits++;
        }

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
        var route = Visit(Cpu, 2).Branch((0.25, Visit(Disk, 20)), (0.75, Route.Empty));
        var prediction = Open(10, route).Predict();

        Assert.Equal(20, Percent(Cpu));
        Assert.Equal(50, Percent(Disk));
        Assert.Equal(100, Math.Round(prediction.Read(Jobs.Throughput)));
        Assert.Equal(Disk, prediction.Bottleneck);

        double Percent(Centre centre) => Math.Round(100 * prediction.Read(centre.Utilisation).Value);
    }

    [Fact]
    public void A_fork_joins_when_its_last_branch_ends_and_a_started_job_is_not_waited_for()
    {
        var forking = Route.Empty.Fork(Visit(Cpu, 5), Visit(Disk, 7), Visit(Cpu, 4)).Then(Visit(Disk, 1));
        Assert.Equal(5 + 4 + 1, Once(forking).Predict().Milliseconds());

        var starting = Route.Empty.Start(Jobs, Visit(Disk, 100)).Then(Visit(Cpu, 2));
        Assert.Equal(2, Once(starting).Predict().Milliseconds());
    }

    [Fact]
    public void Repetitions_nest_and_a_fraction_is_a_probability()
    {
        var nested = Route.Empty.Repeat(3, Visit(Cpu, 1).Repeat(4, Visit(Disk, 2)));
        Assert.Equal(3 * (1 + (4 * 2)), Once(nested).Predict().Milliseconds());

        var fractional = Route.Empty.Repeat(1000, Route.Empty.Repeat(2.25, Visit(Cpu, 1)));
        Assert.Equal(2250, Once(fractional).Predict().Milliseconds(), 15.0);
    }

    [Fact]
    public void Tokens_go_in_order_of_arrival_and_another_job_may_release_them()
    {
        var pool = TokenPool.Named("pool", 1);
        var needsTwoAtOnce = Route.Empty.Allocate(pool, 2);
        var needsOneLater = Visit(Pause, 1).Allocate(pool);
        var releasesTwice = Visit(Pause, 5).Release(pool).Then(Visit(Pause, 3)).Release(pool);

        var prediction = Once(needsTwoAtOnce, needsOneLater, releasesTwice).Predict();

        var jobClasses = Enumerable.Range(0, 3).Select(index => JobClass.Named($"job {index}"));
        Assert.Equal([5, 8, 8], jobClasses.Select(jobClass => prediction.Read(jobClass.ResponseTime) / 1.Milliseconds));
    }

    [Fact]
    public void An_unstable_network_is_named_before_it_runs()
    {
        var loop = Route.Empty.Mark("again").Visit(Cpu, Exponential(3)).Maybe(0.75, Route.Empty.GoTo("again"));
        Fails("CDSE3018", () => Open(10, loop).Predict(), "120.0% of 'cpu'");

        var threads = TokenPool.Named("threads", 2);
        Fails("CDSE3018", () => Open(10, ForkHoldingAThread(longerBranch: 21)).Predict(), "105.0% of 'threads'");

        var stable = Open(10, ForkHoldingAThread(longerBranch: 19)).Predict();
        Assert.Equal(0.95, stable.Read(threads.Utilisation).Value, 0.01);

        Route ForkHoldingAThread(double longerBranch) =>
            Route.Empty.Allocate(threads).Fork(Visit(Pause, 9), Visit(Pause, longerBranch)).Release(threads);
    }

    [Fact]
    public void A_queue_that_only_a_run_shows_to_grow_is_named_too()
    {
        // The longer of the two branches takes 12 ms on average.
        var thread = TokenPool.Named("thread", 1);
        var branch = Route.Empty.Visit(Pause, Exponential(8));
        var route = Route.Empty.Allocate(thread).Fork(branch, branch).Release(thread);

        Fails("CDSE3018", () => Open(10, route).Predict(), "'thread' keeps growing");
    }

    [Fact]
    public void A_large_population_is_warmed_up_or_named()
    {
        var closed = QueueingNetwork.Named("net").Add(JobClass.Closed("jobs", 10_000, 60.Seconds), Visit(Cpu, 1));
        Assert.Equal(1.Milliseconds, closed.Predict().Read(Jobs.ResponseTime));

        var open = Open(1, Route.Empty.Visit(Pause, Exponential(60_000)));
        Fails("CDSE3018", () => open.Predict(), "too short for a steady state");
    }

    [Fact]
    public void Probabilities_that_are_no_distribution_are_listed()
    {
        Fails("CDSE3019", () => Route.Empty.Branch((0.5, Route.Empty), (0.4, Route.Empty)), "0.5 + 0.4");
        Fails("CDSE3019", () => Route.Empty.Maybe(1.5, Route.Empty), "1.5 + -0.5");
    }

    [Fact]
    public void A_job_that_can_never_end_is_named()
    {
        var signals = TokenPool.Named("signals", 0);
        Fails("CDSE3007", () => Once(Route.Empty.Allocate(signals)).Predict(), "never gets any");

        var releasesTooFew = Route.Empty.Release(signals).Allocate(signals, 2);
        Fails("CDSE3007", () => Once(releasesTooFew).Predict(), "'job 0' waits for 'signals'");

        Fails("CDSE3007", () => Once(Route.Empty.Mark("a").GoTo("a")).Predict(), "never leaves");
    }

    [Fact]
    public void A_jump_out_of_a_fork_is_refused() =>
        Fails("CDSE3001", () => Once(Route.Empty.Mark("a").Fork(Route.Empty.GoTo("a"))).Predict(), "cannot leave");

    [Fact]
    public void Different_centres_of_one_name_are_refused() =>
        Fails("CDSE3002", () => Once(Visit(Cpu, 1), Visit(Centre.Named("cpu", 2), 1)).Predict(), "two different");

    [Fact]
    public void A_delay_centre_has_no_utilisation() =>
        Fails("CDSE3009", () => Once(Visit(Pause, 1)).Predict().Read(Pause.Utilisation), "population");

    [Fact]
    public void A_variable_without_a_value_is_named()
    {
        var interval = new Variable<double>("interval");
        var design = Design.Of(point => Open(interval.In(point), Route.Empty));

        Fails("CDSE3021", () => Prediction.Of(design), "'interval' has no value");
    }

    [Fact]
    public void The_simulator_of_workloads_refuses_a_queueing_network() =>
        Fails("CDSE3003", () => Makespan(Design.Of(Once(Route.Empty))), "Prediction.Of");
}
