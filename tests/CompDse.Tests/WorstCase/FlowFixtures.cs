using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

internal static class FlowFixtures
{
    /// <summary>With this payload, a frame takes 88 us at <see cref="BytePerUs"/> and its gap 12.</summary>
    public static readonly DataSize Slot = 62.Bytes;

    public static readonly Duration Period = 10.Milliseconds;

    /// <summary>x, y and z on the switch s.</summary>
    public static readonly FlowSet Star = FlowSet.On(
        Hosts(X, Y, Z).AddSwitch(S).Link(X, S, BytePerUs).Link(Y, S, BytePerUs).Link(Z, S, BytePerUs)
    );

    public static Flow Periodic(string name, Node from, double offset = 0, int trafficClass = 0) =>
        Flow.Periodic(name, from, Slot, Period).To(Z).WithOffset(offset.Microseconds).WithTrafficClass(trafficClass);

    /// <summary>In microseconds, without the picoseconds that set the order of frames.</summary>
    public static double? Us(Duration? time) => time is { } known ? Math.Round(known / 1.Microseconds, 3) : null;

    public static string SharedFile(string name) => Repository.At($"{NeedsAttribute.Networks}/{name}");

    /// <summary>A ring of switches with flows of every kind on routes in either direction, at up to 90% load.</summary>
    public static FlowSet RandomFlows(int seed)
    {
        var random = new Random(seed);
        var switches = Enumerable.Range(0, random.Next(3, 6)).Select(n => Node.Named($"s{n}")).ToArray();
        var hosts = Enumerable.Range(0, random.Next(3, 8)).Select(n => Node.Named($"h{n}")).ToArray();
        DataRate Rate() => random.GetItems([100.Mbps, 100.Mbps, 70.Mbps, 1.Gbps], 1)[0];
        var network = switches.Aggregate(Hosts(hosts), (next, node) =>
            next.AddSwitch(node, random.Next(3).Microseconds)
        );
        network = hosts
            .Index()
            .Aggregate(network, (next, host) => next.Link(host.Item, switches[host.Index % switches.Length], Rate()));
        network = switches
            .Index()
            .Aggregate(network, (next, each) =>
                next.Link(each.Item, switches[(each.Index + 1) % switches.Length], Rate(), random.Next(500).Nanoseconds)
            );

        var flows = FlowSet.On(network).WithDrift(random.Next(2) == 0 ? 0.02.Percent : 5.Percent);
        flows = random.Next(3) == 0 ? flows.WithFifo(switches.Where(_ => random.Next(3) > 0)) : flows;
        for (
            var (count, classes, load) = (random.Next(3, 25), random.Next(1, 5), 0.1 + (0.8 * random.NextDouble()));
            count > 0;
            count--
        )
        {
            var more = flows.Add(
                RandomFlow($"f{count}", hosts, switches, random).WithTrafficClass(random.Next(classes))
            );
            flows = flows.Flows.Count == 0 || IsWithin(more, load) ? more : flows;
        }

        return flows;
    }

    private static bool IsWithin(FlowSet flows, double load)
    {
        try
        {
            return flows.Table.LegsOn.Max(flows.Table.LoadOf) < load;
        }
        catch (CompDseException e) when (e.Code == "CDSE3018")
        {
            return false;
        }
    }

    private static Flow RandomFlow(string name, Node[] hosts, Node[] switches, Random random)
    {
        var ends = Enumerable.Range(0, hosts.Length).OrderBy(_ => random.Next()).Take(random.Next(2, 5)).ToArray();
        var source = hosts[ends[0]];
        var size = random.Next(1, 1500);
        var period = random.Next(250, 3000).Microseconds;
        var flow = random.Next(8) switch
        {
            0 => Flow.RequestReply(
                name,
                source,
                hosts[ends[1]],
                (size * 2).Bytes,
                period * 2,
                random.Next(30).Microseconds
            ),
            1 => Flow.Burst(name, source, (size * 4).Bytes, period * 3, random.Next(150).Microseconds),
            2 => Flow.Periodic(name, source, (size * 3).Bytes, period * 3),
            < 5 => Flow.Periodic(name, source, size.Bytes, period)
                .WithOffset((random.Next(2) * random.Next(400)).Microseconds),
            _ => Flow.Sporadic(name, source, size.Bytes, period),
        };
        var first = ends[0] % switches.Length;
        var last = ends[1] % switches.Length;
        var clockwise = Enumerable
            .Range(first, ((last - first + switches.Length) % switches.Length) + 1)
            .Select(at => switches[at % switches.Length]);
        return flow.Spec.Kind == FlowKind.RequestReply ? flow
            : random.Next(2) == 0 ? flow.Along([.. clockwise, hosts[ends[1]]])
            : flow.To(ends[1..].Select(at => hosts[at]));
    }
}
