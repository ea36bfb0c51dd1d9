using FederationSample;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>How deployments and federations become queueing networks, and what those predict.</summary>
public class DeploymentTests
{
    private static readonly Deployment TwoHosts = Deployment
        .Named("two")
        .AddHost(X)
        .AddHost(Y, speed: 200.Percent)
        .WithNetwork(3.Milliseconds, BytePerUs);
    private static readonly Signal Ping = Signal.Named("ping");
    private static readonly Signal Pong = Signal.Named("pong");

    [Fact]
    public void A_signal_crosses_the_network_while_its_sender_goes_on()
    {
        var client = Activity.Empty.Send(Ping, 1.KB).Compute(2.Milliseconds).Accept(Pong);
        var server = Activity.Empty.Accept(Ping).Compute(4.Milliseconds, repetitions: 3).Send(Pong, 2.KB);
        var network = TwoHosts
            .Add(JobClass.Once("client"), X, client)
            .Add(JobClass.Once("server"), Y, server)
            .ToNetwork();
        Assert.Equal(1 + 3 + (3 * 2) + 2 + 3, network.Predict().Milliseconds());
    }

    [Fact]
    public void Messages_queue_for_the_capacity_but_not_for_the_latency()
    {
        var transfer = Activity.Empty.Transfer(Y, 5.KB);
        var activity = Activity.Empty.Fork(transfer, transfer).Compute(8.Milliseconds);
        var network = TwoHosts.Add(JobClass.Once("a"), X, activity).ToNetwork();

        Assert.Equal(5 + 5 + 3 + 8, network.Predict().Milliseconds());
    }

    [Fact]
    public void A_signal_that_nobody_sends_and_a_host_out_of_reach_are_named()
    {
        var wrongSignal = Activity.Empty.Send(Pong).Accept(Ping);
        Fails(
            "CDSE3020",
            () => TwoHosts.Add(JobClass.Once("a"), X, wrongSignal).ToNetwork(),
            "'ping'",
            "nobody sends",
            "'pong'"
        );

        var unconnected = Deployment.Named("d").AddHost(X).AddHost(Y);
        var transfer = Activity.Empty.Transfer(Y, 1.KB);
        Fails("CDSE3005", () => unconnected.Add(JobClass.Once("a"), X, transfer).ToNetwork(), "'x' to 'y'");
    }

    [Fact]
    public void The_sample_derives_the_papers_table_3()
    {
        var federation = Manufacturing.In(Manufacturing.Design);
        var probabilities = federation.Federates.Select(federate =>
            (Math.Round(federate.SyncProbability, 2), Math.Round(1 / federate.QuitProbability))
        );
        var messageTime = federation.NetworkTime(Manufacturing.Host1, Manufacturing.Host2);

        Assert.Equal([(0.82, 949), (0.74, 743)], probabilities);
        Assert.Equal(20.96, messageTime / 1.Milliseconds, 0.005);
    }

    [Fact]
    public void A_federate_has_three_job_classes_and_sends_as_often_as_its_counts_say()
    {
        var prediction = PredictSample(lookahead: 0.Percent);
        var details = prediction.Details;
        var seconds = prediction.Makespan.TotalSeconds;

        var classNames = details.Graph.Classes.Select(jobClass => jobClass.Name);
        var classesOfFirstFederate = classNames.Where(name => name.StartsWith("station ", StringComparison.Ordinal));
        Assert.Equal(["station 1.HLA", "station 1.LT", "station 1.MT"], classesOfFirstFederate.Order());

        var requests = details.Read(JobClass.Named("station 1.HLA").Throughput) * seconds;
        Assert.Equal(163 + 741, requests, 10.0);

        var busySeconds = details.Read(Centre.Named("host 1").Utilisation).Value * seconds;
        Assert.Equal(((2 * 949) + 208 + 580) * 0.010, busySeconds, 0.3);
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
        Assert.Contains(verdict, PredictSample(lookahead: percent.Percent).ToString());

    [Fact]
    public void A_lookahead_as_a_time_is_its_share_of_the_simulated_time()
    {
        var federation = Manufacturing.In(Manufacturing.Design);
        var asShare = federation.WithLookahead(0.2.Percent);
        var asDuration = federation.WithLookahead(20.Milliseconds, 10.Seconds);
        var asTimeSpan = federation.WithLookahead(TimeSpan.FromDays(4), TimeSpan.FromDays(2000));

        var expected = asShare.ToNetwork().Graph.Listing();
        Assert.Equal(expected, asDuration.ToNetwork().Graph.Listing());
        Assert.Equal(expected, asTimeSpan.ToNetwork().Graph.Listing());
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
            .Add(MakeFederate("a", first), X)
            .Add(MakeFederate("b", second), Y)
            .WithRandomEventTimes();
        var expected = first + second + (4 * changes);
        Assert.Equal(expected, federation.ToNetwork().Predict().Milliseconds(), 0.02 * expected);

        static Federate MakeFederate(string name, int advances) =>
            Federate
                .Named(name, sent: 0, advances, received: 0)
                .WithDemands(retrieve: Duration.Zero, process: 1.Milliseconds, callback: Duration.Zero);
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
        var nodes = Enumerable.Range(0, hosts).Select(index => Node.Named($"h{index}")).ToList();
        var platform = Deployment.Named("d").WithNetwork(latency.Milliseconds);
        foreach (var node in nodes)
            platform = platform.AddHost(node);

        var federation = Federation.On(platform, 90.Bytes).WithLookahead(lookahead.Percent);
        for (var index = 0; index < federates; index++)
        {
            var federate = Federate
                .Named($"f{index}", sent: 0, timeAdvances: 100, received: 0)
                .WithDemands(retrieve: 1.Milliseconds, process: 4.Milliseconds, callback: 1.Milliseconds);
            federation = federation.Add(federate, nodes[index % hosts]);
        }

        var prediction = federation.Predict();

        var millisecondsOnOneHost = federates * 500;
        Assert.Equal(milliseconds, prediction.Makespan / 1.Milliseconds, 1.0);
        Assert.Equal(bottleneck, prediction.Bottleneck);
        Assert.Equal(millisecondsOnOneHost.Milliseconds, prediction.OnOneHost);
        Assert.Contains(milliseconds < millisecondsOnOneHost ? "is faster" : "is not faster", prediction.ToString());
    }

    private static FederationPrediction PredictSample(Ratio lookahead)
    {
        var design = Manufacturing.Design.With(Manufacturing.Lookahead, lookahead);
        return Manufacturing.In(design).Predict();
    }
}
