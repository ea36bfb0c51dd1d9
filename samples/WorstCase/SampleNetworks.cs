namespace WorstCaseSample;

/// <summary>
/// Made-up networks with the numbers of nodes, switches, links, flows and receptions of table 3.1 in Patrick Keller's
/// thesis. The thesis does not publish its sizes and periods as numbers, so these are typical ones. Each network has
/// a fixed seed, and changes if the order of its random draws does.
/// </summary>
public static class SampleNetworks
{
    /// <summary>The networks by the names that the command line takes.</summary>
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
        var hosts = NumberedNodes("ecu", 14);
        var switches = NumberedNodes("switch", 5);
        (int, int)[] tree = [(0, 1), (0, 2), (0, 3), (3, 4)];
        var network = Connect("automotive", hosts, switches, tree, trunkRate: 1.Gbps, switchDelay: 2.Microseconds);

        var random = new Random(1);
        return FlowSet
            .On(network, header: 28.Bytes)
            .Add(NumberedFlows(19, Control))
            .Add(NumberedFlows(10, Audio))
            .Add(NumberedFlows(11, Video))
            .Add(NumberedFlows(6, Data))
            .Add(NumberedFlows(4, Update));

        Flow Control(int number)
        {
            var source = DrawHost(hosts, random);
            var size = random.Next(32, 256).Bytes;
            var period = number % 3 == 0 ? 5.Milliseconds : 10.Milliseconds;
            var targets = DrawTargets(hosts, source, count: number < 12 ? 2 : 1, random);
            return Flow.Periodic($"control{number}", source, size, period)
                .To(targets)
                .WithTrafficClass(3)
                .WithDeadline(1.Milliseconds);
        }

        Flow Audio(int number)
        {
            var source = DrawHost(hosts, random);
            var target = DrawTarget(hosts, source, random);
            return Flow.Periodic($"audio{number}", source, 128.Bytes, 1.25.Milliseconds)
                .To(target)
                .WithTrafficClass(2)
                .WithDeadline(5.Milliseconds);
        }

        // Each of the first 11 hosts sends video to one of the last 3.
        Flow Video(int number)
        {
            var size = random.Next(20, 45).KB;
            var target = hosts[11 + (number % 3)];
            return Flow.Burst($"video{number}", hosts[number], size, 33.Milliseconds, spacing: 50.Microseconds)
                .To(target)
                .WithTrafficClass(1)
                .WithDeadline(30.Milliseconds);
        }

        Flow Data(int number)
        {
            var source = DrawHost(hosts, random);
            var target = DrawTarget(hosts, source, random);
            return Flow.Periodic($"data{number}", source, 1400.Bytes, 4.Milliseconds).To(target);
        }

        // A transfer counts as three flows: its request, its data and its acknowledgements.
        Flow Update(int number)
        {
            var client = DrawHost(hosts, random);
            var server = DrawTarget(hosts, client, random);
            var period = 100.Milliseconds;
            return Flow.RequestReply($"update{number}", client, server, 2.KB, period, processing: 200.Microseconds);
        }
    }

    /// <summary>
    /// 18 nodes, each with a switch, in a grid of 24 links, with 100 flows in 4 classes and 985 receptions.
    /// </summary>
    public static FlowSet Launcher()
    {
        const int FlowCount = 100;
        const int ControlFlowCount = 21;
        const int RingSize = 6;

        var hosts = NumberedNodes("unit", 18);
        var switches = NumberedNodes("switch", 18);
        var rings = Enumerable.Range(0, switches.Length).Select(index => (index, NextInRing(index)));
        (int, int)[] grid = [.. rings, (0, 6), (2, 8), (4, 10), (7, 13), (9, 15), (11, 17)];
        var network = Connect("launcher", hosts, switches, grid, trunkRate: 100.Mbps, switchDelay: 5.Microseconds);

        var random = new Random(2);
        var targetCounts = DrawTargetCounts(FlowCount, receptions: 985, mostTargets: 17, random);
        return FlowSet.On(network).Add(NumberedFlows(FlowCount, DrawFlow));

        static int NextInRing(int index)
        {
            var firstOfRing = index / RingSize * RingSize;
            return firstOfRing + ((index + 1) % RingSize);
        }

        Flow DrawFlow(int number)
        {
            var source = DrawHost(hosts, random);
            var flow = number switch
            {
                < ControlFlowCount => Control(number, source),
                < FlowCount - 1 => Telemetry(number, source),
                _ => Video(source),
            };
            return flow.To(DrawTargets(hosts, source, targetCounts[number], random));
        }

        Flow Control(int number, Node source)
        {
            var size = random.Next(64, 300).Bytes;
            return Flow.Periodic($"control{number}", source, size, 8.Milliseconds)
                .WithTrafficClass(3)
                .WithDeadline(2.Milliseconds);
        }

        // The periods are 16, 32 and 64 ms in turn.
        Flow Telemetry(int number, Node source)
        {
            var size = random.Next(200, 1400).Bytes;
            var period = (16 << (number % 3)).Milliseconds;
            return Flow.Periodic($"telemetry{number}", source, size, period)
                .WithTrafficClass(1 + (number % 2))
                .WithDeadline(16.Milliseconds);
        }

        static Flow Video(Node source) =>
            Flow.Burst("video", source, 30.KB, 40.Milliseconds, spacing: 200.Microseconds)
                .WithDeadline(40.Milliseconds);
    }

    /// <summary>
    /// 52 nodes on a ring of 4 switches with one chord, with 453 sporadic flows in 5 classes and 3,214 receptions.
    /// </summary>
    public static FlowSet Avionics()
    {
        const int FlowCount = 453;
        const double FewestBytes = 16;
        const double MostBytes = 1472;

        var hosts = NumberedNodes("es", 52);
        var switches = NumberedNodes("switch", 4);
        (int, int)[] ring = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)];
        var network = Connect("avionics", hosts, switches, ring, trunkRate: 100.Mbps, switchDelay: 16.Microseconds);

        var random = new Random(3);
        var targetCounts = DrawTargetCounts(FlowCount, receptions: 3214, mostTargets: 40, random);
        return FlowSet.On(network, header: 28.Bytes).Add(NumberedFlows(FlowCount, VirtualLink));

        // As in AFDX, small frames are the most common, and the gaps are powers of two, here from 4 to 128 ms. The
        // shortest gap has class 4, and each doubling lowers the class by one, down to 0.
        Flow VirtualLink(int number)
        {
            var source = DrawHost(hosts, random);
            var bytes = FewestBytes * Math.Pow(MostBytes / FewestBytes, random.NextDouble());
            var doublings = random.Next(6);
            var gap = (4 << doublings).Milliseconds;
            var targets = DrawTargets(hosts, source, targetCounts[number], random);
            return Flow.Sporadic($"vl{number}", source, Math.Round(bytes).Bytes, gap)
                .To(targets)
                .WithTrafficClass(Math.Max(0, 4 - doublings))
                .WithDeadline(gap);
        }
    }

    private static Node[] NumberedNodes(string stem, int count) =>
        [.. Enumerable.Range(0, count).Select(number => Node.Named($"{stem}{number}"))];

    private static Flow[] NumberedFlows(int count, Func<int, Flow> createFlow) =>
        [.. Enumerable.Range(0, count).Select(createFlow)];

    /// <summary>Links the hosts to the switches in turn. A trunk links two switches, given by their indices.</summary>
    private static Network Connect(
        string name,
        Node[] hosts,
        Node[] switches,
        (int A, int B)[] trunks,
        DataRate trunkRate,
        Duration switchDelay
    )
    {
        var network = Network.Named(name);
        foreach (var node in switches)
            network = network.AddSwitch(node, switchDelay);
        foreach (var (index, host) in hosts.Index())
            network = network.AddHost(host).Link(host, switches[index % switches.Length], 100.Mbps);
        foreach (var (a, b) in trunks)
            network = network.Link(switches[a], switches[b], trunkRate);
        return network;
    }

    private static Node DrawHost(Node[] hosts, Random random) => hosts[random.Next(hosts.Length)];

    private static Node DrawTarget(Node[] hosts, Node source, Random random)
    {
        var others = hosts.Except([source]).ToArray();
        return random.GetItems(others, length: 1)[0];
    }

    private static Node[] DrawTargets(Node[] hosts, Node source, int count, Random random)
    {
        var shuffled = hosts.Except([source]).OrderBy(_ => random.Next());
        return [.. shuffled.Take(count)];
    }

    /// <summary>
    /// Gives each flow one target, and hands out the other receptions unevenly: the more targets a flow has, the
    /// likelier it is to get another.
    /// </summary>
    private static int[] DrawTargetCounts(int flowCount, int receptions, int mostTargets, Random random)
    {
        var counts = Enumerable.Repeat(1, flowCount).ToArray();
        var receptionsLeft = receptions - flowCount;
        while (receptionsLeft > 0)
        {
            var flow = random.Next(flowCount);
            if (counts[flow] < mostTargets && random.Next(mostTargets) < counts[flow])
            {
                counts[flow]++;
                receptionsLeft--;
            }
        }

        return counts;
    }
}
