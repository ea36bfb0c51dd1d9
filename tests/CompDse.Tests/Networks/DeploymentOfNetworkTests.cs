using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class DeploymentOfNetworkTests
{
    // A kilobyte takes a millisecond on each link. A host's own delay counts only when it forwards.
    private static readonly Network Star = Network
        .Named("star")
        .AddHost(X, 100.Milliseconds)
        .AddHost(Y)
        .AddHost(Z, 100.Milliseconds)
        .AddSwitch(S, 7.Milliseconds)
        .Link(X, S, BytePerUs, 2.Milliseconds)
        .Link(Y, S, BytePerUs, 2.Milliseconds)
        .Link(Z, S, BytePerUs, 4.Milliseconds);

    [Fact]
    public void A_message_is_stored_and_forwarded_on_each_edge() =>
        Assert.Equal(5 + 2 + 7 + 5 + 4, Milliseconds(Transfer(Deployment.Of(Star), X, Z)));

    [Fact]
    public void A_federation_counts_every_edge_in_its_network_time()
    {
        var federation = Federation.On(Deployment.Of(Star), messageSize: 5000.Bytes);
        Assert.Equal((5 + 2 + 7 + 5 + 4).Milliseconds, federation.NetworkTime(X, Z));
    }

    [Fact]
    public void Messages_of_different_hosts_queue_for_an_edge_that_they_share()
    {
        var both = Transfer(Transfer(Deployment.Of(Star), X, Z), Y, Z);
        Assert.Equal(5 + 2 + 7 + 5 + 5 + 4, Milliseconds(both));
    }

    [Fact]
    public void A_host_forwards_after_its_delay_where_no_switch_does()
    {
        var line = Hosts(X, Z).AddHost(Y, 3.Milliseconds).AddEdge(X, Y, BytePerUs).AddEdge(Y, Z, 40.Mbps);
        Assert.Equal(5 + 3 + 1, Milliseconds(Transfer(Deployment.Of(line), X, Z)));
    }

    [Fact]
    public void An_edge_has_one_direction()
    {
        var oneWay = Deployment.Of(Hosts(X, Y).AddEdge(X, Y, BytePerUs));
        Fails("CDSE3005", Transfer(oneWay, Y, X).ToNetwork, "'y' to 'x'");
    }

    [Fact]
    public void Of_parallel_edges_the_fastest_is_used()
    {
        var network = Hosts(X, Y).AddEdge(X, Y, BytePerUs).AddEdge(X, Y, 40.Mbps, 2.Milliseconds).AddEdge(X, Y, 1.Mbps);
        Assert.Equal(1 + 2, Milliseconds(Transfer(Deployment.Of(network), X, Y)));
    }

    [Fact]
    public void Each_host_gets_its_cores_and_its_speed()
    {
        var deployment = Deployment.Of(
            Star,
            cores: host => host == X ? 2 : 1,
            speed: host => host == X ? 200.Percent : 100.Percent
        );
        var step = Activity.Empty.Compute(10.Milliseconds);
        var twoSteps = Activity.Empty.Fork(step, step);

        Assert.Equal(5, Milliseconds(deployment.Add(JobClass.Once("job"), X, twoSteps)));
        Assert.Equal(20, Milliseconds(deployment.Add(JobClass.Once("job"), Y, twoSteps)));
    }

    [Fact]
    public void Shorter_delays_include_those_of_switches()
    {
        var improved = Deployment.Of(Star).Improved(speed: 1, delay: 2, bandwidth: 1);
        Assert.Equal(5 + 1 + 3.5 + 5 + 2, Milliseconds(Transfer(improved, X, Z)));
    }

    [Fact]
    public void A_host_cannot_be_added_under_the_name_of_a_switch() =>
        Fails("CDSE3002", () => Deployment.Of(Star).AddHost(S), "switch 's'");

    private static Deployment Transfer(Deployment deployment, Node from, Node to) =>
        deployment.Add(JobClass.Once($"from {from}"), from, Activity.Empty.Transfer(to, 5.KB));

    private static double Milliseconds(Deployment deployment) => deployment.ToNetwork().Predict().Milliseconds();
}
