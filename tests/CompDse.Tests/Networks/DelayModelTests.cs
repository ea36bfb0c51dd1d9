using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class DelayModelTests
{
    private static readonly Arrival[] Three = [At(500, Z, X, 10), At(0, X, Y, 100), At(30, Y, Z, 50)];

    [Fact]
    public void The_three_equations_match_hand_calculations_in_order_of_arrival()
    {
        AssertDelays(DelayModel.ConstantDelay(5.Microseconds), Three, 5, 5, 5);
        AssertDelays(DelayModel.ConstantBandwidth(BytePerUs), Three, 100, 50, 10);
        AssertDelays(DelayModel.Congestion(5.Microseconds, BytePerUs), Three, 105, 55, 15);

        // The second finishes at max(30 + 5, 105) + 50.
        AssertDelays(DelayModel.LatencyRate(5.Microseconds, BytePerUs), Three, 105, 155 - 30, 15);
    }

    [Theory]
    [InlineData(0, 72)]
    [InlineData(46, 72)]
    [InlineData(47, 73)]
    [InlineData(1500, 1526)]
    [InlineData(1501, 1526 + 12 + 72)]
    [InlineData(3000, 1526 + 12 + 1526)]
    public void A_message_is_padded_split_and_spaced_as_Ethernet_frames(int bytes, int onWire) =>
        AssertDelays(DelayModel.Ethernet(Hosts(X, Y).AddEdge(X, Y, BytePerUs)), [At(0, X, Y, bytes)], onWire);

    [Fact]
    public void A_header_is_in_every_frame() =>
        AssertDelays(
            DelayModel.Ethernet(Hosts(X, Y).AddEdge(X, Y, BytePerUs), mtu: 128.Bytes, header: 28.Bytes),
            [At(0, X, Y, 200)],
            154 + 12 + 154
        );

    [Fact]
    public void Frames_are_stored_and_forwarded_one_by_one_over_several_hops()
    {
        var line = Hosts(X, Y)
            .AddSwitch(S, 7.Microseconds)
            .AddSwitch(T, 9.Microseconds)
            .Link(X, S, BytePerUs, 1.Microseconds)
            .Link(S, T, 16.Mbps, 2.Microseconds)
            .Link(T, Y, BytePerUs, 3.Microseconds);

        // The second frame leaves x after the first and a gap. A switch that is the destination does not switch.
        AssertDelays(
            DelayModel.Ethernet(line),
            [At(0, X, Y, 3000), At(9000, X, S, 74), At(9999, Y, Y, 1)],
            1538 + 1526 + 763 + 1526 + 1 + 2 + 3 + 7 + 9,
            101,
            0
        );
    }

    [Fact]
    public void Frames_queue_for_one_output_but_not_for_the_other_direction() =>
        AssertDelays(
            DelayModel.Ethernet(BytePerUs),
            [At(0, X, Z, 74), At(10, Y, Z, 74), At(20, Z, X, 74)],
            200,
            200 + 12 + 100 - 10,
            200
        );

    [Fact]
    public void A_route_avoids_hosts_and_then_takes_the_fewest_edges()
    {
        var viaHost = Hosts(X, Y, Z).AddSwitch(S).AddSwitch(T).Link(X, Z, BytePerUs).Link(Z, Y, BytePerUs);
        AssertDelays(DelayModel.Ethernet(viaHost), [At(0, X, Y, 74)], 200);
        var viaSwitches = viaHost.Link(X, S, BytePerUs).Link(S, T, BytePerUs).Link(T, Y, BytePerUs);
        AssertDelays(DelayModel.Ethernet(viaSwitches), [At(0, X, Y, 74)], 300);
        AssertDelays(DelayModel.Ethernet(viaSwitches.AddEdge(S, Y, 16.Mbps)), [At(0, X, Y, 74)], 150);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.7)]
    public void A_Poisson_load_on_one_link_has_the_mean_wait_of_M_D_1(double load)
    {
        // A frame holds the link for 1000 us with its gap, and is received after 988.
        var link = Hosts(X, Y).AddEdge(X, Y, BytePerUs);
        var traffic = Traffic.Poisson(link, (600 / load).Seconds, (1000 / load).Microseconds, (962.Bytes, 962.Bytes));
        var wait = load / (2 * (1 - load)) * 1000;
        var server = DelayModel.LatencyRate(Duration.Zero, (0.962 * 8).Mbps);

        Assert.Equal(wait, MeanMicroseconds(DelayModel.Ethernet(link)) - 988, 0.02 * wait);
        Assert.Equal(wait, MeanMicroseconds(server) - 1000, 0.02 * wait);

        double MeanMicroseconds(DelayModel model) => model.Predict(traffic).Average(delay => delay / 1.Microseconds);
    }

    [Fact]
    public void A_second_run_of_the_packet_model_is_the_same_and_allocates_nothing()
    {
        var mesh = Network.Mesh("m", 8, 50.Percent);
        var traffic = Traffic.Poisson(mesh, 10.Milliseconds, 5.Microseconds, (0.Bytes, 9.KB));
        var run = new TrafficRun(mesh, Framing.Ethernet(), traffic);
        run.Run();
        var first = run.Delays.ToArray();
        var before = GC.GetAllocatedBytesForCurrentThread();
        run.Run();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, run.Delays);
    }

    [Fact]
    public void A_message_too_large_to_split_is_refused_at_once() =>
        Fails(
            "CDSE3003",
            () => DelayModel.Ethernet(BytePerUs).Predict(Traffic.Of("t", new Arrival(default, X, Y, 1e15.Bytes))),
            "frames"
        );
}
