namespace WorstCaseSample;

/// <summary>
/// Made-up networks with the numbers of nodes, switches, links, flows and receptions of table 3.1 in Patrick Keller's
/// thesis. Its sizes and periods are not published as numbers, so these are typical ones.
/// </summary>
public static class SampleNetworks
{
    public static IReadOnlyDictionary<string, Func<FlowSet>> All { get; } =
        new OrderedDictionary<string, Func<FlowSet>>
        {
            ["automotive"] = () => Automotive().WithShaper(trafficClass: 2, idleSlope: 30.Percent),
            ["automotive-priority"] = Automotive,
            ["launcher"] = Launcher,
            ["avionics"] = () => Avionics().WithFifo(),
            ["avionics-priority"] = Avionics,
        };

    /// <summary>14 nodes on a tree of 5 switches, with 58 flows in 4 classes and 70 receptions.</summary>
    public static FlowSet Automotive()
    {
        var hosts = Named("ecu", 14);
        var switches = Named("switch", 5);
        var random = new Random(1);
        var network = Wired(
            "automotive",
            hosts,
            switches,
            [(0, 1), (0, 2), (0, 3), (3, 4)],
            trunk: 1.Gbps,
            delay: 2.Microseconds
        );
        Node Other(Node source) => random.GetItems(hosts.Except([source]).ToArray(), 1)[0];
        IEnumerable<Flow> Several(int count, Func<int, Node, Flow> make) =>
            [.. Enumerable.Range(0, count).Select(n => make(n, hosts[random.Next(hosts.Length)]))];

        return FlowSet
            .On(network, header: 28.Bytes)
            .Add(
                Several(19, (n, source) =>
                    Flow.Periodic($"control{n}", source, random.Next(32, 256).Bytes, (n % 3 == 0 ? 5 : 10).Milliseconds)
                        .To(Others(hosts, source, n < 12 ? 2 : 1, random))
                        .WithTrafficClass(3)
                        .WithDeadline(1.Milliseconds)
                )
            )
            .Add(
                Several(10, (n, source) =>
                    Flow.Periodic($"audio{n}", source, 128.Bytes, 1.25.Milliseconds)
                        .To(Other(source))
                        .WithTrafficClass(2)
                        .WithDeadline(5.Milliseconds)
                )
            )
            .Add(
                Enumerable
                    .Range(0, 11)
                    .Select(n =>
                        Flow.Burst(
                                $"video{n}",
                                hosts[n],
                                random.Next(20, 45).KB,
                                33.Milliseconds,
                                spacing: 50.Microseconds
                            )
                            .To(hosts[11 + (n % 3)])
                            .WithTrafficClass(1)
                            .WithDeadline(30.Milliseconds)
                    )
            )
            .Add(
                Several(6, (n, source) =>
                    Flow.Periodic($"data{n}", source, 1400.Bytes, 4.Milliseconds).To(Other(source))
                )
            )
            .Add(
                Several(4, (n, source) =>
                    Flow.RequestReply(
                        $"update{n}",
                        source,
                        Other(source),
                        2.KB,
                        100.Milliseconds,
                        processing: 200.Microseconds
                    )
                )
            );
    }

    /// <summary>
    /// 18 nodes, each with a switch, in a grid of 24 links, with 100 flows in 4 classes and 985 receptions.
    /// </summary>
    public static FlowSet Launcher()
    {
        var hosts = Named("unit", 18);
        var switches = Named("switch", 18);
        var random = new Random(2);
        var rings = Enumerable.Range(0, 18).Select(n => (n, (n / 6 * 6) + ((n + 1) % 6)));
        var network = Wired(
            "launcher",
            hosts,
            switches,
            [.. rings, (0, 6), (2, 8), (4, 10), (7, 13), (9, 15), (11, 17)],
            trunk: 100.Mbps,
            delay: 5.Microseconds
        );
        var receivers = Shared(985, flows: 100, most: 17, random);
        return FlowSet
            .On(network)
            .Add(
                Enumerable
                    .Range(0, 100)
                    .Select(n =>
                    {
                        var source = hosts[random.Next(hosts.Length)];
                        var flow = n switch
                        {
                            < 21 => Flow.Periodic($"control{n}", source, random.Next(64, 300).Bytes, 8.Milliseconds)
                                .WithTrafficClass(3)
                                .WithDeadline(2.Milliseconds),
                            < 99 => Flow.Periodic(
                                    $"telemetry{n}",
                                    source,
                                    random.Next(200, 1400).Bytes,
                                    (16 << (n % 3)).Milliseconds
                                )
                                .WithTrafficClass(1 + (n % 2))
                                .WithDeadline(16.Milliseconds),
                            _ => Flow.Burst("video", source, 30.KB, 40.Milliseconds, spacing: 200.Microseconds)
                                .WithDeadline(40.Milliseconds),
                        };
                        return flow.To(Others(hosts, source, receivers[n], random));
                    })
                    .ToList()
            );
    }

    /// <summary>
    /// 52 nodes on a ring of 4 switches with one chord, with 453 sporadic flows in 5 classes and 3,214 receptions.
    /// </summary>
    public static FlowSet Avionics()
    {
        var hosts = Named("es", 52);
        var switches = Named("switch", 4);
        var random = new Random(3);
        var network = Wired(
            "avionics",
            hosts,
            switches,
            [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)],
            trunk: 100.Mbps,
            delay: 16.Microseconds
        );
        var receivers = Shared(3214, flows: 453, most: 40, random);
        return FlowSet
            .On(network, header: 28.Bytes)
            .Add(
                Enumerable
                    .Range(0, 453)
                    .Select(n =>
                    {
                        // Small frames are the most common, and the gaps are powers of two, as in AFDX.
                        var source = hosts[random.Next(hosts.Length)];
                        var size = 16 * Math.Pow(1472 / 16, random.NextDouble());
                        var gap = 4 << random.Next(6);
                        return Flow.Sporadic($"vl{n}", source, Math.Round(size).Bytes, gap.Milliseconds)
                            .To(Others(hosts, source, receivers[n], random))
                            .WithTrafficClass(Math.Max(0, 6 - int.Log2(gap)))
                            .WithDeadline(gap.Milliseconds);
                    })
                    .ToList()
            );
    }

    private static Node[] Named(string stem, int count) =>
        [.. Enumerable.Range(0, count).Select(n => Node.Named($"{stem}{n}"))];

    private static Network Wired(
        string name,
        Node[] hosts,
        Node[] switches,
        (int A, int B)[] trunks,
        DataRate trunk,
        Duration delay
    )
    {
        var network = switches.Aggregate(Network.Named(name), (next, node) => next.AddSwitch(node, delay));
        network = hosts
            .Index()
            .Aggregate(network, (next, host) =>
                next.AddHost(host.Item).Link(host.Item, switches[host.Index % switches.Length], 100.Mbps)
            );
        return trunks.Aggregate(network, (next, ends) => next.Link(switches[ends.A], switches[ends.B], trunk));
    }

    private static Node[] Others(Node[] hosts, Node source, int count, Random random) =>
        [.. hosts.Except([source]).OrderBy(_ => random.Next()).Take(count)];

    /// <summary>Gives each flow one receiver, and hands out the rest unevenly.</summary>
    private static int[] Shared(int receptions, int flows, int most, Random random)
    {
        var counts = Enumerable.Repeat(1, flows).ToArray();
        for (var left = receptions - flows; left > 0; )
        {
            var flow = random.Next(flows);
            if (counts[flow] < most && random.Next(most) < counts[flow])
            {
                counts[flow] = counts[flow] + 1;
                left = left - 1;
            }
        }

        return counts;
    }
}
