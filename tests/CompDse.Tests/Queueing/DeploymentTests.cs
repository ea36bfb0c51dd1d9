using FederationSample;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class DeploymentTests
{
    private static readonly Deployment Two = Deployment
        .Named("two")
        .AddHost(X)
        .AddHost(Y, speed: 200.Percent)
        .WithNetwork(3.Milliseconds, BytePerUs);
    private static readonly Signal Ping = Signal.Named("ping"),
        Pong = Signal.Named("pong");

    [Fact]
    public void A_signal_crosses_the_network_while_its_sender_goes_on()
    {
        var client = Activity.Empty.Send(Ping, 1.KB).Compute(2.Milliseconds).Accept(Pong);
        var server = Activity.Empty.Accept(Ping).Compute(4.Milliseconds, repetitions: 3).Send(Pong, 2.KB);
        var network = Two.Add(JobClass.Once("client"), X, client).Add(JobClass.Once("server"), Y, server).ToNetwork();
        Assert.Equal(1 + 3 + (3 * 2) + 2 + 3, network.Predict().Milliseconds());
    }

    [Fact]
    public void Messages_queue_for_the_capacity_but_not_for_the_latency()
    {
        var there = Activity.Empty.Transfer(Y, 5.KB);
        Assert.Equal(
            5 + 5 + 3 + 8,
            Two.Add(JobClass.Once("a"), X, Activity.Empty.Fork(there, there).Compute(8.Milliseconds))
                .ToNetwork()
                .Predict()
                .Milliseconds()
        );
    }

    [Fact]
    public void A_signal_that_nobody_sends_and_a_host_out_of_reach_are_named()
    {
        Fails(
            "CDSE3020",
            () => Two.Add(JobClass.Once("a"), X, Activity.Empty.Send(Pong).Accept(Ping)).ToNetwork(),
            "'ping'",
            "nobody sends",
            "'pong'"
        );
        Fails(
            "CDSE3005",
            () =>
                Deployment
                    .Named("d")
                    .AddHost(X)
                    .AddHost(Y)
                    .Add(JobClass.Once("a"), X, Activity.Empty.Transfer(Y, 1.KB))
                    .ToNetwork(),
            "'x' to 'y'"
        );
    }

    [Fact]
    public void The_sample_derives_the_papers_table_3()
    {
        var federation = Manufacturing.In(Manufacturing.Design);
        Assert.Equal(
            [(0.82, 949), (0.74, 743)],
            federation.Federates.Select(each =>
                (Math.Round(each.SyncProbability, 2), Math.Round(1 / each.QuitProbability))
            )
        );
        Assert.Equal(20.96, federation.NetworkTime(Manufacturing.Host1, Manufacturing.Host2) / 1.Milliseconds, 0.005);
    }

    [Fact]
    public void A_federate_has_three_job_classes_and_sends_as_often_as_its_counts_say()
    {
        var prediction = Manufacturing.In(Manufacturing.Design.With(Manufacturing.Lookahead, 0.Percent)).Predict();
        var details = prediction.Details;
        var seconds = prediction.Makespan.TotalSeconds;
        Assert.Equal(
            ["station 1.HLA", "station 1.LT", "station 1.MT"],
            details.Graph.Classes.Select(jobs => jobs.Name).Where(name => name[7] == ' ').Order()
        );
        Assert.Equal(163 + 741, details.Read(JobClass.Named("station 1.HLA").Throughput) * seconds, 10.0);
        Assert.Equal(
            ((2 * 949) + 208 + 580) * 0.010,
            details.Read(Centre.Named("host 1").Utilisation).Value * seconds,
            0.3
        );
    }

    [Fact]
    public void With_the_papers_largest_lookahead_the_sample_takes_as_long_as_its_busier_host()
    {
        // Host 1 retrieves and processes 949 events, and has a callback for each of the other federate's 208 events and
        // 580 requests.
        var prediction = Manufacturing.In(Manufacturing.Design).Predict();
        Assert.Equal(((2 * 949) + 208 + 580) * 0.010, prediction.Makespan.TotalSeconds, 0.3);
        Assert.Contains("is faster", prediction.ToString());
    }

    [Theory]
    [InlineData(0, "is not faster")]
    [InlineData(0.2, "is faster")]
    public void The_samples_verdict_depends_on_the_lookahead(double percent, string verdict) =>
        Assert.Contains(
            verdict,
            Manufacturing.In(Manufacturing.Design.With(Manufacturing.Lookahead, percent.Percent)).Predict().ToString()
        );

    [Fact]
    public void A_lookahead_as_a_time_is_its_share_of_the_simulated_time()
    {
        var federation = Manufacturing.In(Manufacturing.Design);
        var expected = federation.WithLookahead(0.2.Percent).ToNetwork().Graph.Listing();
        Assert.Equal(expected, federation.WithLookahead(20.Milliseconds, 10.Seconds).ToNetwork().Graph.Listing());
        Assert.Equal(
            expected,
            federation.WithLookahead(TimeSpan.FromDays(4), TimeSpan.FromDays(2000)).ToNetwork().Graph.Listing()
        );
    }

    [Fact]
    public void A_lookahead_beyond_the_simulated_time_is_refused() =>
        Fails(
            "CDSE3003",
            () => Manufacturing.In(Manufacturing.Design).WithLookahead(2.Seconds, 1.Seconds),
            "2 s of a simulated time of 1 s"
        );

    // Without lookahead, events are processed one by one in order of time, and each change of federate costs a
    // message's delay. A random order of n and m events has 2nm / (n + m) changes on average.
    [Theory]
    [InlineData(2000, 2000, 2000)]
    [InlineData(3000, 1000, 1500)]
    public void Events_at_random_times_wait_once_for_each_change_of_federate(int first, int second, int changes)
    {
        var platform = Deployment.Named("d").AddHost(X).AddHost(Y).WithNetwork(4.Milliseconds);
        var federation = Federation
            .On(platform, 90.Bytes)
            .Add(Stepping("a", first), X)
            .Add(Stepping("b", second), Y)
            .WithRandomEventTimes();
        var expected = first + second + (4 * changes);
        Assert.Equal(expected, federation.ToNetwork().Predict().Milliseconds(), 0.02 * expected);

        static Federate Stepping(string name, int advances) =>
            Federate.Named(name, 0, advances, 0).WithDemands(Duration.Zero, 1.Milliseconds, Duration.Zero);
    }

    [Theory]
    [InlineData(2, 2, 10, 0, 100 * (1 + 10 + 1 + 4), FederationBottleneck.Delay)]
    [InlineData(3, 3, 1, 0, 100 * (1 + 1 + 2 + 4), FederationBottleneck.Computing)]
    [InlineData(2, 2, 10, 100, (100 * (1 + 1 + 4)) - 2, FederationBottleneck.Computing)]
    [InlineData(4, 1, 10, 0, 100 * 4 * (1 + 3 + 4), FederationBottleneck.Computing)]
    public void Equal_federates_go_in_lockstep_unless_they_may_look_ahead(
        int federates,
        int hosts,
        int latency,
        int lookahead,
        double milliseconds,
        FederationBottleneck bottleneck
    )
    {
        var nodes = Enumerable.Range(0, hosts).Select(n => Node.Named($"h{n}")).ToList();
        var platform = nodes
            .Aggregate(Deployment.Named("d"), (next, node) => next.AddHost(node))
            .WithNetwork(latency.Milliseconds);
        var prediction = Enumerable
            .Range(0, federates)
            .Aggregate(Federation.On(platform, 90.Bytes).WithLookahead(lookahead.Percent), (next, n) =>
                next.Add(
                    Federate.Named($"f{n}", 0, 100, 0).WithDemands(1.Milliseconds, 4.Milliseconds, 1.Milliseconds),
                    nodes[n % hosts]
                )
            )
            .Predict();

        Assert.Equal(milliseconds, prediction.Makespan / 1.Milliseconds, 1.0);
        Assert.Equal((bottleneck, (federates * 500).Milliseconds), (prediction.Bottleneck, prediction.OnOneHost));
        Assert.Contains(milliseconds < federates * 500 ? "is faster" : "is not faster", prediction.ToString());
    }
}
