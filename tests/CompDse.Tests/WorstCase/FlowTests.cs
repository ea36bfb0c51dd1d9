using static CompDse.Tests.FlowFixtures;
using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>Single runs, against latencies that are worked out by hand.</summary>
public class FlowTests
{
    [Fact]
    public void A_port_serves_in_order_of_arrival_or_by_class_without_preemption()
    {
        // At the switch, 'first' is being sent when 'low' and then 'high' arrive.
        var flows = FlowSet
            .On(Star.Network.AddHost(T).Link(T, S, BytePerUs))
            .Add(
                Periodic("first", X),
                Periodic("low", Y, offset: 10),
                Periodic("high", T, offset: 20, trafficClass: 7)
            );
        Assert.Equal([176, 366, 256], Latencies(flows.Synchronised()));
        Assert.Equal([176, 266, 356], Latencies(flows.WithFifo().Synchronised()));
    }

    [Fact]
    public void A_shaper_makes_its_class_wait_for_credit_and_lets_a_lower_one_pass()
    {
        var flows = FlowSet
            .On(Hosts(X, Z).Link(X, Z, BytePerUs))
            .WithShaper(trafficClass: 5, idleSlope: 25.Percent)
            .Add(Periodic("a", X, 0, 5), Periodic("b", X, 1, 5), Periodic("low", X, 350), Periodic("c", X, 360, 5));

        // Each frame costs 400 us of credit. 'low' holds 'b' up until 450, but the credit gained meanwhile counts for
        // 'c'.
        Assert.Equal([88, 450 + 88 - 1, 88, 800 + 88 - 360], Latencies(flows.Synchronised()));
    }

    [Fact]
    public void A_multicast_sends_one_copy_until_its_routes_part() =>
        Assert.Equal([176, 176], Latencies(Star.Add(Periodic("both", X).To(Y)).Synchronised()));

    [Fact]
    public void A_static_route_may_be_the_longer_one()
    {
        var flows = FlowSet
            .On(Star.Network.Link(X, Z, BytePerUs))
            .Add(Periodic("short", X), Flow.Periodic("long", X, Slot, Period).Along(S, Z));
        Assert.Equal([88, 176], Latencies(flows.Synchronised()));
    }

    [Fact]
    public void A_burst_lasts_from_its_first_frames_release_to_its_last_frames_reception()
    {
        var threeFrames = Flow.Burst("video", X, 186.Bytes, Period, spacing: 300.Microseconds).To(Z);
        var flows = FlowSet.On(Star.Network, mtu: Slot).Add(threeFrames);
        Assert.Equal([(2 * 300) + 176], Latencies(flows.Synchronised()));
    }

    [Fact]
    public void A_transfer_acknowledges_each_block_before_it_gets_the_next()
    {
        var flows = FlowSet
            .On(Hosts(X, Z).Link(X, Z, BytePerUs))
            .Add(Flow.RequestReply("file", X, Z, 1000.Bytes, Period, processing: 20.Microseconds));
        var run = new FlowRun(flows.Table) { Releases = [] };
        run.Reset(flows.Synchronised());
        run.RunUntil(10_050.Microseconds.TotalPicoseconds);

        // A request or an acknowledgement takes 72 us, and a block 542.
        Assert.Equal(["file.request", "file.data", "file.ack"], flows.Receptions.Select(reception => reception.Flow));
        Assert.Equal(
            [(0, 0), (1, 92), (2, 654), (1, 746), (2, 1308), (0, 10_000)],
            run.Releases.Select(release => (release.Frame.Message, release.Time / 1_000_000))
        );
    }

    [Fact]
    public void Start_offsets_and_drift_decide_whether_frames_meet()
    {
        var apart = Star.WithDrift(1.Percent)
            .Add(Periodic("a", X), Periodic("b", Y))
            .Synchronised()
            .WithStart(Y, 150.Microseconds);
        Assert.Equal([176, 176], Latencies(apart));

        // The second frame of 'b' comes 10,000 - 10,000 / 1.01 us sooner, and the third as much again, which is ahead
        // of 'a'.
        Assert.Equal([176, 225.01], apart.WithDrift(Y, 1.Percent).Run(15.Milliseconds).Select(Us));
        Assert.Equal([227.98, 225.01], apart.WithDrift(Y, 1.Percent).Run(25.Milliseconds).Select(Us));
    }

    [Fact]
    public void The_seed_decides_a_tie()
    {
        var flows = Star.Add(Periodic("a", X), Periodic("b", Y));
        var latenciesOfA = Enumerable.Range(1, 10).Select(seed => Latencies(flows.Synchronised(seed))[0]);
        Assert.Equal([176, 276], latenciesOfA.Distinct().Order());
    }

    [Fact]
    public void A_warm_run_allocates_nothing()
    {
        var flows = WorstCaseSample.SampleNetworks.All["automotive"]();
        var run = new FlowRun(flows.Table);
        var conditions = flows.Synchronised();
        var allocated = 0L;
        for (var round = 0; round < 2; round++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            run.Reset(conditions);
            run.RunUntilAllSeen();
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Mistakes_are_named_before_anything_runs()
    {
        var flood = Flow.Sporadic("flood", Y, Slot, 101.Microseconds).To(Z);
        Fails("CDSE3018", () => Star.Add(Periodic("a", X), flood).Receptions, "s", "z", "'flood'", "100.0%");

        var narrowShaper = Star.WithShaper(0, 0.5.Percent).Add(Periodic("a", X));
        Fails("CDSE3018", () => narrowShaper.Receptions, "shaper of class 0", "1.0%");

        var shaperOnFifo = Star.WithFifo().WithShaper(0, 50.Percent).Add(Periodic("a", X));
        Fails("CDSE3003", () => shaperOnFifo.Receptions, "FIFO node");

        var farOffset = Star.Add(Periodic("a", X), Periodic("b", Y, offset: 1e11));
        Fails("CDSE3003", () => farOffset.Receptions, "offset of flow 'b'");

        var unrouted = Flow.Periodic("a", X, Slot, Period);
        Fails("CDSE3005", () => Star.Add(unrouted).Receptions, "no receiver");
        Fails("CDSE3005", () => Star.Add(unrouted.Along(Z)).Receptions, "flow 'a'", "no link leads from 'x' to 'z'");
        Fails("CDSE3005", () => Star.Add(unrouted.Along(S, X, S, Z)).Receptions, "comes back");

        var zeroPeriod = Assert.Throws<CompDseException>(() => Flow.Periodic("a", X, Slot, Duration.Zero));
        Assert.Contains("flow 'a' cannot have a period of 0", zeroPeriod.Message);

        var sameName = Assert.Throws<CompDseException>(() => Star.Add(Periodic("a", X), Periodic("a", Y)).Receptions);
        Assert.Contains("already", sameName.Message);
    }

    private static List<double?> Latencies(StartingConditions conditions) =>
        [.. conditions.Run(5.Milliseconds).Select(Us)];
}
