using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class PlatformOfNetworkTests
{
    private static readonly Network Star = Hosts(X, Y).AddSwitch(S).Link(X, S, BytePerUs).Link(Y, S, BytePerUs);

    private static readonly Dictionary<string, Network> Inexpressible = new()
    {
        ["'s -> z' has no edge back"] = Star.AddHost(Z).AddEdge(S, Z, BytePerUs),
        ["'x -> s' twice"] = Star.Link(X, S, BytePerUs),
        ["'s -> z' and 'z -> s' differ"] = Star.AddHost(Z).AddEdge(S, Z, BytePerUs).AddEdge(Z, S, 1.Mbps),
        ["'s -> t' and 't -> s' differ"] = Star.AddSwitch(T).AddEdge(S, T, 1.Mbps, 1.Seconds).AddEdge(T, S, 1.Mbps),
        ["'x -> y' joins two hosts"] = Star.Link(X, Y, BytePerUs),
        ["'z -> s' has a delay of 50 ns"] = Star.AddHost(Z).Link(Z, S, BytePerUs, 50.Nanoseconds),
        ["'z -> s' has 1 Mbit/s"] = Star.AddHost(Z).Link(Z, S, 1.Mbps),
        ["another link of 's' has 1 Gbit/s"] = Star.AddSwitch(T).Link(S, T, 1.Gbps),
        ["'s -> t' has 1 Mbit/s"] = Star.AddHost(Z).AddSwitch(T).Link(Z, T, BytePerUs).Link(S, T, 1.Mbps),
        ["switch 't' has no link"] = Star.AddSwitch(T),
        ["host 'y' forwards from 'x' to 'z'"] = Star.AddHost(Z)
            .AddSwitch(T)
            .Link(Y, T, BytePerUs)
            .Link(Z, T, BytePerUs),
    };

    public static TheoryData<string> Causes => [.. Inexpressible.Keys];

    [Fact]
    public void A_message_takes_the_rates_and_delays_of_the_network()
    {
        var network = Hosts(X, Y)
            .AddSwitch(S, 7.Microseconds)
            .AddSwitch(T, 9.Microseconds)
            .Link(X, S, BytePerUs)
            .Link(S, T, BytePerUs, 2.Microseconds)
            .Link(T, Y, 16.Mbps);
        var design = Workload
            .Of(Behaviour.Of(A).Write(B, 146.Bytes), Behaviour.Of(B).Read(A))
            .On(Platform.Of(network, WithOneCore, header: 28.Bytes))
            .Map(A, Host.Named("x"))
            .Map(B, Host.Named("y"));

        // The frame has 146 + 28 + 26 = 200 bytes, and the last link is twice as fast as the others.
        Assert.Equal((200 + 7 + 200 + 2 + 9 + 100).Microseconds, new Simulator().Run(design));
    }

    [Fact]
    public void Under_load_every_channel_has_the_delays_of_the_packet_model()
    {
        // The switches form a ring, in which the core has no host. Host z is on two switches.
        var core = Node.Named("core");
        var spare = Node.Named("spare");
        var network = Hosts(X, Y, Z)
            .AddSwitch(S, 3.Microseconds)
            .AddSwitch(T, 7.Microseconds)
            .AddSwitch(core, 1.Microseconds)
            .AddSwitch(spare, 5.Microseconds)
            .Link(X, S, 100.Mbps)
            .Link(Y, T, 1.Gbps)
            .Link(Z, T, 1.Gbps)
            .Link(Z, spare, 250.Mbps)
            .Link(S, core, 100.Mbps, 2.Microseconds)
            .Link(core, T, 1.Gbps, 4.Microseconds)
            .Link(S, spare, 100.Mbps, 6.Microseconds)
            .Link(spare, T, 250.Mbps);
        var design = RandomWriters()
            .On(Platform.Of(network, WithOneCore, mtu: 1000.Bytes, header: 28.Bytes))
            .Map(A, Host.Named("x"))
            .Map(B, Host.Named("y"))
            .Map(C, Host.Named("z"));

        AssertChannelsHaveDelaysOf(DelayModel.Ethernet(network, mtu: 1000.Bytes, header: 28.Bytes), design);
    }

    [Fact]
    public void Each_host_is_described_by_its_name()
    {
        var platform = Platform.Of(Star, host => host.WithCores(host.Name == "x" ? 4 : 1, 2.GHz));
        Assert.Equal("x (4 x 2 GHz), y (1 x 2 GHz)", platform.ToString());
    }

    [Fact]
    public void A_host_without_cores_is_refused() =>
        Fails($"CDSE{(int)ErrorCode.NoCores}", () => Platform.Of(Star, host => host), "'x' has no cores");

    [Fact]
    public void A_description_of_another_host_is_refused() =>
        Fails("CDSE3003", () => Platform.Of(Star, _ => Left), "'x'", "'left'");

    [Theory]
    [MemberData(nameof(Causes))]
    public void What_a_platform_cannot_express_is_refused(string cause) =>
        Fails("CDSE3003", () => Platform.Of(Inexpressible[cause], WithOneCore), "cannot be a platform", cause);
}
