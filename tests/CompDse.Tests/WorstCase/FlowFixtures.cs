using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>Small networks and flows whose latencies can be worked out by hand, and random ones.</summary>
internal static class FlowFixtures
{
    /// <summary>With this payload, a frame takes 88 us at <see cref="BytePerUs"/> and its gap 12.</summary>
    public static readonly DataSize Slot = 62.Bytes;

    public static readonly Duration Period = 10.Milliseconds;

    /// <summary>The hosts x, y and z on the switch s, without flows.</summary>
    public static readonly FlowSet Star = FlowSet.On(
        Hosts(X, Y, Z).AddSwitch(S).Link(X, S, BytePerUs).Link(Y, S, BytePerUs).Link(Z, S, BytePerUs)
    );

    /// <summary>A flow to z of one <see cref="Slot"/> in every period. The offset is in microseconds.</summary>
    public static Flow Periodic(string name, Node from, double offset = 0, int trafficClass = 0) =>
        Flow.Periodic(name, from, Slot, Period).To(Z).WithOffset(offset.Microseconds).WithTrafficClass(trafficClass);

    /// <summary>A time in microseconds, without the picoseconds that set the order of frames.</summary>
    public static double? Us(Duration? time) => time is { } known ? Math.Round(known / 1.Microseconds, 3) : null;

    public static string SharedFile(string name) => Repository.At($"{NeedsAttribute.Networks}/{name}");

    /// <summary>A ring of switches with flows of every kind on routes in either direction, at up to 90% load.</summary>
    public static FlowSet RandomFlows(int seed)
    {
        var random = new Random(seed);
        var switches = Enumerable.Range(0, random.Next(3, 6)).Select(number => Node.Named($"s{number}")).ToArray();
        var hosts = Enumerable.Range(0, random.Next(3, 8)).Select(number => Node.Named($"h{number}")).ToArray();
        var network = RandomRing(hosts, switches, random);

        var flows = FlowSet.On(network).WithDrift(random.Next(2) == 0 ? 0.02.Percent : 5.Percent);
        if (random.Next(3) == 0)
            flows = flows.WithFifo(switches.Where(_ => random.Next(3) > 0));

        var flowCount = random.Next(3, 25);
        var classCount = random.Next(1, 5);
        var mostLoad = 0.1 + (0.8 * random.NextDouble());
        for (var number = flowCount; number > 0; number--)
        {
            var flow = RandomFlow($"f{number}", hosts, switches, random).WithTrafficClass(random.Next(classCount));
            var withFlow = flows.Add(flow);
            if (flows.Flows.Count == 0 || IsWithin(withFlow, mostLoad))
                flows = withFlow;
        }

        return flows;
    }

    private static Network RandomRing(Node[] hosts, Node[] switches, Random random)
    {
        var network = Hosts(hosts);
        foreach (var node in switches)
            network = network.AddSwitch(node, random.Next(3).Microseconds);

        foreach (var (index, host) in hosts.Index())
            network = network.Link(host, switches[index % switches.Length], RandomRate());

        foreach (var (index, node) in switches.Index())
        {
            var next = switches[(index + 1) % switches.Length];
            network = network.Link(node, next, RandomRate(), random.Next(500).Nanoseconds);
        }

        return network;

        DataRate RandomRate() => random.GetItems([100.Mbps, 100.Mbps, 70.Mbps, 1.Gbps], 1)[0];
    }

    private static bool IsWithin(FlowSet flows, double load)
    {
        try
        {
            return flows.Table.LegsOn.Max(flows.Table.LoadOf) < load;
        }
        catch (CompDseException error) when (error.Code == "CDSE3018")
        {
            return false;
        }
    }

    private static Flow RandomFlow(string name, Node[] hosts, Node[] switches, Random random)
    {
        // The first of these hosts is the source, and the others may be receivers.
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
        if (flow.Spec.Kind == FlowKind.RequestReply)
            return flow;

        var isMulticast = random.Next(2) != 0;
        if (isMulticast)
            return flow.To(ends[1..].Select(host => hosts[host]));

        var firstSwitch = ends[0] % switches.Length;
        var lastSwitch = ends[1] % switches.Length;
        var ringHops = (lastSwitch - firstSwitch + switches.Length) % switches.Length;
        var clockwise = Enumerable.Range(firstSwitch, ringHops + 1).Select(index => switches[index % switches.Length]);
        return flow.Along([.. clockwise, hosts[ends[1]]]);
    }
}
