using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class RouterTests
{
    [Fact]
    public void Of_equally_long_routes_the_one_with_the_first_name_at_the_first_difference_is_taken()
    {
        // Both routes have two switches. The names are compared from the source on, so the way back differs.
        var network = WithLinks("x-b", "b-c", "c-y", "x-a", "a-d", "d-y");
        var platform = Platform.Of(network, WithOneCore);

        Assert.Equal(["a", "d", "y"], NodesOnRoute(network, X, Y));
        Assert.Equal(["c", "b", "x"], NodesOnRoute(network, Y, X));
        Assert.Equal(["a", "d"], SwitchesOnRoute(platform, "x", "y"));
        Assert.Equal(["c", "b"], SwitchesOnRoute(platform, "y", "x"));
    }

    [Fact]
    public void Fewer_switches_count_before_names()
    {
        var platform = Platform.Of(WithLinks("x-a", "a-b", "b-y", "x-c", "c-y"), WithOneCore);
        Assert.Equal(["c"], SwitchesOnRoute(platform, "x", "y"));
    }

    [Fact]
    public void Names_are_compared_in_ordinal_order()
    {
        var network = WithLinks("x-a", "a-y", "x-B", "B-y");
        Assert.Equal(["B", "y"], NodesOnRoute(network, X, Y));
    }

    [Fact]
    public void Of_parallel_edges_the_fastest_is_taken()
    {
        var graph = Hosts(X, Y).AddEdge(X, Y, 1.Mbps).AddEdge(X, Y, 3.Mbps).AddEdge(X, Y, 2.Mbps).Graph;
        Assert.Equal([1], graph.Route(X, Y));
    }

    [Fact]
    public void A_channel_keeps_its_switch_only_while_both_hosts_are_linked_to_it()
    {
        var platform = Platform.Of(WithLinks("x-a", "a-y", "x-b", "b-y", "x-c"), WithOneCore);

        Assert.Equal(["b"], SwitchesOnRoute(platform, "x", "y", via: "b"));
        Assert.Equal(["a"], SwitchesOnRoute(platform, "x", "y", via: "c"));
    }

    [Fact]
    public void A_platforms_host_does_not_forward()
    {
        var first = Switch.Named("first");
        var second = Switch.Named("second");
        var gateway = WithOneCore(Host.Named("gateway"));
        var platform = Platform
            .Empty.Add(first)
            .Add(second)
            .Add(Left, on: first)
            .Add(Right, on: second)
            .Add(gateway, on: first)
            .Link(gateway, second);

        Assert.Null(platform.Topology.Route(from: 0, to: 1, via: null));
    }

    [Fact]
    public void A_host_that_is_added_to_a_deployment_by_hand_does_not_forward()
    {
        var deployment = Deployment
            .Named("line")
            .AddHost(X)
            .AddHost(Y)
            .AddHost(Z)
            .Link(X, Y, 1.Milliseconds)
            .Link(Y, Z, 1.Milliseconds)
            .Add(JobClass.Once("job"), X, Activity.Empty.Transfer(Z, 1.KB));

        Fails("CDSE3005", deployment.ToNetwork, "'x' to 'z'");
    }

    [Fact]
    public void A_host_and_a_switch_of_a_platform_may_have_the_same_name()
    {
        var near = Switch.Named("right");
        var far = Switch.Named("left");
        var platform = Platform.Empty.Add(near).Add(far, on: near).Add(Left, on: near).Add(Right, on: far);

        Assert.Equal(["right", "left"], SwitchesOnRoute(platform, "left", "right"));
    }

    /// <summary>
    /// Makes a network of the hosts x and y from links such as <c>x-a</c>. All other nodes are switches.
    /// </summary>
    private static Network WithLinks(params string[] links)
    {
        var network = Hosts(X, Y);
        var ends = links.Select(link => Array.ConvertAll(link.Split('-'), Node.Named)).ToList();
        foreach (var node in ends.SelectMany(pair => pair).Except([X, Y]))
            network = network.AddSwitch(node);
        foreach (var pair in ends)
            network = network.Link(pair[0], pair[1], BytePerUs);
        return network;
    }

    private static IEnumerable<string> NodesOnRoute(Network network, Node from, Node to) =>
        network.Graph.Route(from, to).Select(edge => network.Edges[edge].Target.Name);

    private static IEnumerable<string> SwitchesOnRoute(Platform platform, string from, string to, string via = null)
    {
        var topology = platform.Topology;
        var route = topology.Route(topology.HostIndex(from), topology.HostIndex(to), via);
        return route.Select(hop => topology.Switches[hop.Switch]);
    }
}
