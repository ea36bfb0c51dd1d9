using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class CalibrationTests
{
    private static readonly Network Pair = Hosts(X, Y).Link(X, Y, 1.Gbps);

    // At 23 MB/s this loads one server to about a third.
    private static readonly Traffic Load = Traffic.Poisson(Pair, 2.Seconds, 100.Microseconds, (32.Bytes, 1500.Bytes));

    [Theory]
    [InlineData(FitMethod.ConstantDelay, "constant-delay:9us")]
    [InlineData(FitMethod.ConstantBandwidth, "constant-bandwidth:23MB/s")]
    [InlineData(FitMethod.Congestion, "congestion:20us:23MB/s")]
    [InlineData(FitMethod.LatencyRate, "latency-rate:20us:23MB/s")]
    [InlineData(FitMethod.LatencyRate, "latency-rate:20us:1Gbit/s")]
    public void Known_parameters_are_recovered_from_noise_of_a_tenth_and_outliers(FitMethod method, string rule)
    {
        var truth = new RuleModel(DelayRule.Parse(rule));
        var random = new Random(3);
        var noisyDelays = truth.Predict(Load).Select(delay => AddNoise(delay, random));

        var calibration = Calibration.Of(Measured(Load.Arrivals, noisyDelays));

        Assert.Equal(method, calibration.Best.Method);
        Assert.Equal(1, calibration.Best.Model.Latency / truth.Latency ?? 1, 0.02);
        Assert.Equal(1, (double?)calibration.Best.Model.Rate?.BitsPerSecond / truth.Rate?.BitsPerSecond ?? 1, 0.02);
    }

    [Fact]
    public void Fitting_in_turn_takes_the_rate_of_constant_bandwidth_and_then_the_mean_of_the_rest()
    {
        // The rate is the sum of squared sizes over that of size x delay: 50,000 / 80,000 bytes a microsecond.
        var messages = Enumerable.Range(0, 8).Select(n => At(1000 * n, X, Y, n % 2 == 0 ? 100 : 200));
        var delays = Enumerable.Range(0, 8).Select(n => (n % 2 == 0 ? 200 : 300).Microseconds);
        var fit = Calibration.Of(Measured(messages, delays));
        Assert.Equal("latency-rate:10us:5Mbit/s", fit[FitMethod.LatencyRateInTurn].Model.ToString());

        var error = fit[FitMethod.LatencyRateInTurn].Test;
        Duration[] figures = [error.RootMeanSquare, error.Mean, error.Median, error.Least, error.Most];
        Assert.Equal([30, 0, 0, -30, 30], figures.Select(time => time / 1.Microseconds));
        Assert.Equal("congestion:100us:8Mbit/s", fit.Best.Model.ToString());
    }

    [Fact]
    public void The_filter_drops_what_is_one_and_a_half_ranges_outside_the_quartiles()
    {
        // The quartiles are 10 and 14, so the fences are 4 and 20.
        long?[] delays = [3, 4, 10, 11, 12, 13, 14, 20, 21];
        var traffic = Traffic.Of("t", delays.Select(_ => At(0, X, Y, 1)));
        var filtered = new Measurements(traffic, delays).WithoutOutliers();
        Assert.Equal([null, .. delays[1..^1], null], filtered.Delays);
        Fails("CDSE3017", () => Calibration.Of([(At(0, X, Y, 1), 1.Seconds)]));
    }

    [Fact]
    public void A_few_large_messages_are_no_outliers()
    {
        var random = new Random(1);
        var messages = Enumerable.Range(0, 400).Select(n => At(10_000 * n, X, Y, n % 10 == 0 ? 60_000 : 64)).ToList();
        var delays = messages.Select(message =>
            (19.5 + random.NextDouble() + (message.Size.TotalBytes * 0.08)).Microseconds
        );

        var calibration = Calibration.Of(Measured(messages, delays));

        Assert.Equal(100e6, calibration.Best.Model.Rate.Value.BitsPerSecond, 1e5);
    }

    [Fact]
    public void The_test_set_begins_with_the_queue_that_the_training_set_left()
    {
        var overloaded = DelayModel.LatencyRate(20.Microseconds, 58.Mbps).Predict(Load);
        var best = Calibration.Of(Measured(Load.Arrivals, overloaded)).Best;
        Assert.Equal(FitMethod.LatencyRate, best.Method);
        Assert.InRange(best.Test.RootMeanSquare / best.Test.MeanDelay, 0, 0.001);
    }

    [Fact]
    public void Two_steps_find_a_bottleneck_and_report_the_error_on_other_messages()
    {
        var link = Hosts(X, Y).AddEdge(X, Y, BytePerUs, 40.Microseconds);
        var traffic = Traffic.Poisson(link, 60.Seconds, 2.Milliseconds, (962.Bytes, 962.Bytes));
        var seen = new List<Traffic>();

        var result = TwoStep.Run(traffic, new Spy(DelayModel.Ethernet(link), seen));

        // A frame and its gap take 1000 us, and the last gap is not waited for.
        Assert.Equal(8e6 * 0.962, result.Model.Rate.Value.BitsPerSecond, 100.0);
        Assert.Equal(40 - 12, result.Model.Latency.Value / 1.Microseconds, 0.1);
        Assert.InRange(result.Error.RootMeanSquare, Duration.Zero, 0.1.Microseconds);
        Assert.All(result.Delays.Zip(DelayModel.Ethernet(link).Predict(traffic)), pair =>
            Assert.Equal(1, pair.First / pair.Second, 0.001)
        );
        Assert.Empty(seen[0].Arrivals.Intersect(seen[1].Arrivals));
        Assert.Equal(0.1, (double)result.Error.Messages / traffic.Arrivals.Count, 0.001);
    }

    [Fact]
    public void The_samples_trace_gives_about_the_delay_of_its_derived_switch()
    {
        var constant = ToolJson("network", "calibrate", Repository.SampleTraces).GetProperty("fits")[0];
        var earlier = constant.GetProperty("latency_s").GetDouble();
        var later = constant.GetProperty("test").GetProperty("mean_delay_s").GetDouble();
        Assert.Equal(Line.AsTraced.Platform.SwitchSpecs[0].Delay.TotalSeconds, (earlier + later) / 2, 2e-6);
    }

    [Needs("chromium")]
    public void The_plot_is_drawn()
    {
        using var scratch = new Scratch();
        var calibration = Calibration.Of(Measured(Load.Arrivals, DelayModel.Ethernet(Pair).Predict(Load)));
        scratch.Write("fit.html", calibration.ToHtml());

        var page = Browser.Show(scratch, "fit.html");
        Assert.Equal(3, page.Split("<svg").Length - 1);
        Assert.Contains(">latency-rate, in turn<", page);
    }

    private static IEnumerable<(Arrival, Duration?)> Measured(
        IEnumerable<Arrival> messages,
        IEnumerable<Duration> delays
    ) => messages.Zip(delays, (message, delay) => (message, (Duration?)delay));

    /// <summary>
    /// Makes one delay in fifty an outlier, and gives the others uniform noise with a deviation of 10%.
    /// </summary>
    private static Duration AddNoise(Duration delay, Random random)
    {
        if (random.Next(50) == 0)
            return 1.Seconds;

        var noise = 0.1 * Math.Sqrt(12) * (random.NextDouble() - 0.5);
        return delay * (1 + noise);
    }

    /// <summary>A model that notes the traffic for which it is asked.</summary>
    private sealed class Spy(DelayModel model, List<Traffic> seen) : DelayModel
    {
        internal override long[] Delays(Traffic traffic)
        {
            seen.Add(traffic);
            return model.Delays(traffic);
        }
    }
}
