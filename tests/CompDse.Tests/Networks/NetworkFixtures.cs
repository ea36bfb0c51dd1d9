namespace CompDse.Tests;

/// <summary>Small networks, messages and assertions that the tests of networks share.</summary>
internal static class NetworkFixtures
{
    public static readonly Node X = Node.Named("x");
    public static readonly Node Y = Node.Named("y");
    public static readonly Node Z = Node.Named("z");
    public static readonly Node S = Node.Named("s");
    public static readonly Node T = Node.Named("t");

    /// <summary>At 8 Mbit/s a byte takes a microsecond.</summary>
    public static readonly DataRate BytePerUs = 8.Mbps;

    public static Network Hosts(params Node[] nodes)
    {
        var network = Network.Named("net");
        foreach (var node in nodes)
            network = network.AddHost(node);
        return network;
    }

    public static Host WithOneCore(Host host) => host.WithCores(1, 1.GHz);

    public static Arrival At(double microseconds, Node from, Node to, int bytes) =>
        new(microseconds.Microseconds, from, to, bytes.Bytes);

    public static void AssertDelays(DelayModel model, Arrival[] arrivals, params double[] microseconds)
    {
        var delays = model.Predict(Traffic.Of("test", arrivals));
        Assert.Equal(microseconds, delays.Select(delay => delay / 1.Microseconds));
    }

    /// <summary>
    /// The processes a, b and c, which each write 30 messages of random sizes to each of the other two.
    /// </summary>
    public static Workload RandomWriters()
    {
        var random = new Random(1);
        Process[] processes = [A, B, C];
        var behaviours = new List<Behaviour>();
        foreach (var (index, process) in processes.Index())
        {
            var behaviour = Behaviour.Of(process);
            for (var message = 0; message < 60; message++)
            {
                var reader = processes[(index + 1 + (message % 2)) % 3];
                behaviour = behaviour.Compute(random.Next(400_000)).Write(reader, random.Next(5000).Bytes);
            }

            behaviours.Add(behaviour);
        }

        return Workload.Of(behaviours);
    }

    /// <summary>Holds the kernel's latencies for a design of <see cref="RandomWriters"/> to a model's delays.</summary>
    public static void AssertChannelsHaveDelaysOf(DelayModel model, Design design)
    {
        var traffic = Traffic.Of(design);
        var delaysByHosts = traffic
            .Arrivals.Zip(model.Predict(traffic), (arrival, delay) => (Arrival: arrival, Delay: delay))
            .ToLookup(message => (message.Arrival.Source.Name, message.Arrival.Target.Name), message => message.Delay);
        var simulator = new Simulator();
        simulator.Run(design);

        Assert.Equal(180, traffic.Arrivals.Count);
        foreach (var channel in design.Workload.Channels)
        {
            var source = design.HostOf((Process)channel.Source);
            var target = design.HostOf((Process)channel.Target);
            var delays = delaysByHosts[(source.Name, target.Name)];
            var meanPicoseconds = delays.Sum(delay => delay.TotalPicoseconds) / 30;
            Assert.Equal(delays.Max(), simulator.Read(channel.MaxLatencyTo(channel)));
            Assert.Equal(meanPicoseconds, simulator.Read(channel.MeanLatencyTo(channel)).TotalPicoseconds);
        }
    }
}
