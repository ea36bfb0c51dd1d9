using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class SwitchModelTests
{
    private static readonly Switch Net = Switch.Named("net");
    private static readonly Switch Far = Switch.Named("far");
    private static readonly Host Third = Host.Named("third").WithCores(1, 1.GHz);

    // a and b each send 974 bytes to c at once: 1000 with Ethernet's overhead.
    private static readonly Design FanIn = Workload
        .Of(Behaviour.Of(A).Write(C, 974.Bytes), Behaviour.Of(B).Write(C, 974.Bytes), Behaviour.Of(C).Read(A).Read(B))
        .On(Platform.Empty.Add(Net).Add(Left, on: Net).Add(Right, on: Net).Add(Third, on: Net))
        .Map(A, Left)
        .Map(B, Right)
        .Map(C, Third);

    [Fact]
    public void Every_model_can_be_a_switchs_and_an_axis()
    {
        var delay = 5.Microseconds;
        DelayModel[] models =
        [
            DelayModel.ConstantDelay(delay),
            DelayModel.ConstantBandwidth(BytePerUs),
            DelayModel.Congestion(delay, BytePerUs),
            DelayModel.LatencyRate(delay, BytePerUs),
            DelayModel.Ethernet(BytePerUs, delay),
        ];
        var latency = Channel.Between(B, C).MaxLatencyTo(Channel.Between(B, C));
        var points = Experiment
            .From(FanIn.With(Net.Delay, 1.Seconds).With(Net.Bandwidth, 1.Mbps))
            .Vary(Net.Model, models)
            .Measure("b", latency)
            .Run()
            .Points;
        Assert.Equal(
            [5, 974, 979, 5 + 974 + 974, 1000 + 5 + 1012 + 1000],
            points.Select(point => point.Makespan / 1.Microseconds)
        );
        Assert.All(points, point => Assert.Equal(point.Makespan, point.Read(latency)));
        Assert.Equal("latency-rate:5us:8Mbit/s", points[3].Settings["net.model"]);
    }

    [Fact]
    public void A_workload_on_Ethernet_switches_has_the_delays_of_the_packet_model_on_that_topology()
    {
        var near = (Rate: 100.Mbps, Delay: 3.Microseconds);
        var far = (Rate: 1.Gbps, Delay: 7.Microseconds);
        var trunk = 2.Microseconds;
        var platform = Platform
            .Empty.Add(Net.WithModel(DelayModel.Ethernet(near.Rate, near.Delay)))
            .Add(Far.WithModel(DelayModel.Ethernet(far.Rate, far.Delay)))
            .Link(Net, Far, trunk)
            .Add(Left, on: Net)
            .Add(Right, on: Net)
            .Add(Third, on: Far);
        var design = RandomWriters().On(platform).Map(A, Left).Map(B, Right).Map(C, Third);

        var left = Node.Named("left");
        var right = Node.Named("right");
        var third = Node.Named("third");
        var network = Hosts(left, right, third)
            .AddSwitch(S, near.Delay)
            .AddSwitch(T, far.Delay)
            .Link(left, S, near.Rate)
            .Link(right, S, near.Rate)
            .Link(S, T, near.Rate, trunk)
            .Link(third, T, far.Rate);

        AssertChannelsHaveDelaysOf(DelayModel.Ethernet(network), design);
    }

    [Fact]
    public void A_run_on_Ethernet_allocates_nothing_once_warmed_up()
    {
        var design = Line.AsTraced.With(Line.Hosts.Main.Switch.Model, DelayModel.Ethernet(10.Mbps, mtu: 46.Bytes));
        var simulator = new Simulator();
        var first = simulator.Run(design);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var second = simulator.Run(design);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }

    [Fact]
    public void A_model_with_a_topology_of_its_own_is_refused() =>
        Fails("CDSE3003", () => FanIn.With(Net.Model, DelayModel.Ethernet(Hosts(X))), "DelayModel.Ethernet(rate)");
}
