using static CompDse.Tests.TaskFixtures;

namespace CompDse.Tests;

public class DrawTests
{
    private const int Draws = 400_000;

    [Fact]
    public void Exponential_draws_have_the_mean_and_the_far_tail_of_the_distribution()
    {
        var values = Draw(Sampler.Exponential(1_000_000));

        Assert.Equal(1e6, values.Average(), tolerance: 5e3);
        Assert.Equal(-1e6 * Math.Log(0.5), values[Draws / 2], tolerance: 5e3);
        Assert.Equal(-1e6 * Math.Log(0.001), values[Draws - (Draws / 1000)], tolerance: 1.5e5);
        Assert.Equal(1e6, Sampler.Exponential(1_000_000).Mean, tolerance: 100);
    }

    [Fact]
    public void Normal_draws_keep_to_their_range_and_have_the_quantiles_of_the_distribution()
    {
        var wide = Draw(Sampler.Normal(mean: 1_000_000, deviation: 100_000, least: 0, most: null));
        var cut = Draw(Sampler.Normal(mean: 1_000_000, deviation: 100_000, least: 1_000_000, most: 1_100_000));

        // 2.275% of a normal distribution lie more than two deviations below its mean. Between the mean and one
        // deviation above it, the mean is 0.4599 deviations up.
        Assert.Equal(800_000, wide[(int)(0.02275 * Draws)], tolerance: 1500);
        Assert.Equal(1_045_990, cut.Average(), tolerance: 200);
        Assert.InRange(cut[0], 1_000_000, 1_000_010);
        Assert.InRange(cut[^1], 1_099_990, 1_100_000);
    }

    [Fact]
    public void Uniform_and_sampled_draws_reach_each_of_their_values_equally_often()
    {
        foreach (var sampler in new[] { Sampler.Uniform(3, 6), Sampler.Samples([3, 4, 5, 6]) })
        {
            var counts = Draw(sampler).CountBy(value => value).ToList();

            Assert.Equal([3, 4, 5, 6], counts.Select(entry => entry.Key));
            Assert.All(counts, entry => Assert.Equal(Draws / 4.0, entry.Value, tolerance: 1200));
        }
    }

    [Fact]
    public void Traced_work_is_taken_in_order_and_needs_no_replications()
    {
        var task = Every(10, "a").Compute(Work.Traced(Ms, 2 * Ms, 6 * Ms));
        var design = For(40, Ecu, task);

        Assert.Equal((1 + 2 + 6 + 1) / 4.0, Run(design).Milliseconds(task.ResponseTime.Mean));
        Assert.Equal(1, design.ReplicationCount);
    }

    [Fact]
    public void A_tasks_draws_depend_on_the_seed_and_not_on_the_other_tasks()
    {
        var task = Every(10, "m").WithPriority(0).Compute(Work.Uniform(Ms, 2 * Ms));
        var other = Every(3, "a").WithPriority(1).Compute(Work.Uniform(0, Ms));
        var alone = For(100, Ecu, task);

        var mean = Run(alone).Read(task.ResponseTime.Mean);

        Assert.Equal(mean, Run(For(100, Ecu, other, task)).Read(task.ResponseTime.Mean));
        Assert.NotEqual(mean, Run(alone.With(Design.Seed, 2)).Read(task.ResponseTime.Mean));
    }

    [Fact]
    public void Percentiles_are_within_one_percent_of_those_of_the_sorted_values()
    {
        var random = new Random(1);
        var values = Enumerable
            .Range(0, 20_000)
            .Select(_ => (long)Math.Pow(2, 62 * random.NextDouble()))
            .Order()
            .ToList();
        var series = new SeriesRecorder();
        series.Reset();
        values.ForEach(value => series.Add(value, now: 0));

        for (var tenths = 1; tenths <= 1000; tenths++)
        {
            var exact = values[(tenths * values.Count / 1000) - 1];
            Assert.InRange(series.Percentile(tenths / 10.0), exact, exact * 1.01);
        }
    }

    private static List<long> Draw(Sampler sampler)
    {
        var stream = DrawStream.Of(seed: 1, replication: 0, DrawStream.IdOf("task", 0));
        return [.. Enumerable.Range(0, Draws).Select(job => sampler.ValueOf(job, stream.BitsOf(job))).Order()];
    }
}
