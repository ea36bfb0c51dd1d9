using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

/// <summary>A task that stops running, or never runs, must not look better than one that is merely slow.</summary>
public class StalledTaskTests
{
    private static readonly RealTimeTask Tick = Every(1, "tick").WithPriority(1).Compute(Ms / 10);
    private static readonly RealTimeTask Hog = At(10.5, "hog").WithPriority(0).Compute(1000 * Ms);

    [Fact]
    public void The_jobs_that_pile_up_behind_a_hog_count_for_percentiles_intervals_and_reactions()
    {
        // Eleven jobs end, the last at 10.1. Of the 89 that follow, the first has waited since 11.
        var run = Run(For(100, Ecu, Tick, Hog));

        Assert.Equal(0.1, run.Milliseconds(Tick.ResponseTime.Percentile(11.Percent)), tolerance: 0.001);
        Assert.Equal(89, run.Milliseconds(Tick.ResponseTime.Percentile(99.Percent)));
        Assert.Equal(89.9, run.Milliseconds(Tick.Interval.Max));
        Assert.Equal(1, run.Read(Tick.Interval.CountAbove(2.Milliseconds)));
        Assert.Equal(90, run.Milliseconds(Chain.Named("alone").Through(Tick).ReactionTime.Max));
    }

    [Fact]
    public void A_replication_whose_only_job_never_ends_leaves_the_measure_without_a_value()
    {
        var start = At(0, "start").Compute(Work.Sampled(1000, 1000 * Ms));
        var design = For(10, Ecu, Tick, start);

        var results = Experiment.From(design).Require(start.ResponseTime.Max, atMost: 1.Milliseconds).Run();

        Assert.False(results.Points[0].Has(start.ResponseTime.Max));
        Assert.False(results.Check().Passed);
    }

    [Fact]
    public void A_count_of_a_series_without_values_meets_no_requirement()
    {
        var late = Topic.Named("late").WithInput(1.Seconds);
        var handler = RealTimeTask.Triggered("handler", by: late);
        var slow = handler.ResponseTime.CountAbove(1.Milliseconds);

        Assert.False(Experiment.From(For(10, Ecu, handler)).Require(slow, atMost: 0).Run().Check().Passed);
    }

    [Fact]
    public void A_mean_of_counts_over_modes_keeps_a_rare_miss()
    {
        var usual = Mode.Named("usual");
        var rare = Mode.Named("rare");
        var task = Every(10, "a").WithDeadline(2.Milliseconds);
        var design = For(20, Ecu, task.In(usual).Compute(Ms), task.In(rare).Compute(3 * Ms));
        var missed = Design.MissedDeadlines.MeanOver((usual, 99), (rare, 1));

        Assert.Equal(1, Experiment.From(design).Measure("missed", missed).Run().Points[0].Read(missed));
    }

    [Fact]
    public void A_task_that_the_run_does_not_reach_gets_a_warning()
    {
        var traced = Line.AsTraced.Add(Every(5000, "log", offset: 3000), on: Line.Hosts.Main);

        Assert.Contains(Experiment.From(traced).Run().Warnings, text =>
            text.Contains("'log' does not get through two periods")
        );
        Assert.Contains(
            "'hog' does not get through its one job",
            Assert.Single(Experiment.From(For(10, Ecu, Tick, Hog)).Run().Warnings)
        );
    }

    [Fact]
    public void A_maximum_of_replications_has_no_margin()
    {
        var task = Every(10, "a").Compute(Work.Uniform(Ms, 2 * Ms));
        var margin = task.ResponseTime.Max.Margin;

        Assert.False(Experiment.From(For(20, Ecu, task)).Measure("margin", margin).Run().Points[0].Has(margin));
    }
}
