using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>
/// The packet model against INET. <c>inet-delays.txt</c> has the picoseconds that real INET 4.5 gave for each
/// scenario's first messages, so the model is held to them where INET is not installed. Run with COMPDSE_RECORD=1 to
/// write the file again.
/// </summary>
public class InetTests
{
    private const int RecordedMessages = 400;

    private static readonly RecordedResults Recorded = RecordedResults.InetDelays;

    [Fact]
    public void The_packet_model_gives_what_INET_gave()
    {
        var rows = Recorded
            .Rows.Select(line => line.Split(' '))
            .ToDictionary(words => words[0], words => words[1..].Select(long.Parse).ToArray());
        foreach (var (name, network, traffic) in Scenarios())
            AssertAgree(rows[name], DelayModel.Ethernet(network, header: 28.Bytes).Delays(traffic)[..RecordedMessages]);
    }

    [Fact]
    public void The_congested_scenarios_are_congested()
    {
        var means = Scenarios()
            .ToDictionary(
                scenario => scenario.Name,
                scenario => DelayModel.Ethernet(scenario.Network).Delays(scenario.Traffic)[..RecordedMessages].Average()
            );
        Assert.True(means["star-congested"] > 3 * means["star-idle"]);
        Assert.True(means["switches-congested"] > 3 * means["switches-idle"]);
    }

    [Needs(NeedsAttribute.Inet, "make")]
    public void Real_INET_agrees_for_every_message()
    {
        using var scratch = new Scratch();
        var rows = new List<string>();
        foreach (var (name, network, traffic) in Scenarios())
        {
            var delays = Inet.Model(network, scratch["project"], header: 28.Bytes).Delays(traffic);
            AssertAgree(delays, DelayModel.Ethernet(network, header: 28.Bytes).Delays(traffic));
            rows.Add($"{name} {string.Join(' ', delays[..RecordedMessages])}");
        }

        var (_, star, load) = Scenarios().First();
        Assert.Equal(
            TwoStep.Run(load, DelayModel.Ethernet(star)).Error.Mean / 1.Microseconds,
            TwoStep.Run(load, Inet.Model(star, scratch["project"])).Error.Mean / 1.Microseconds,
            0.001
        );
        Recorded.RecordIfAsked(rows);
    }

    // INET works out a frame's time in doubles and cuts it off, so it may lose a picosecond on each.
    private static void AssertAgree(long[] inet, long[] builtIn)
    {
        Assert.Equal(inet.Length, builtIn.Length);
        Assert.All(inet.Zip(builtIn), pair => Assert.Equal(pair.First, pair.Second, 1e-4 * pair.First));
    }

    private static IEnumerable<Scenario> Scenarios()
    {
        var mesh = Network.Mesh("mesh", 8, 40.Percent, [10.Mbps, 1.Gbps, 25.Gbps, 400.Gbps]);
        var sizes = (0.Bytes, 4000.Bytes);
        (string, Network)[] networks = [("star", Star()), ("switches", RingOfSwitches()), ("mesh", mesh)];
        foreach (var (name, network) in networks)
        {
            var idle = Traffic.Poisson(network, 20.Seconds, 10.Milliseconds, sizes);
            yield return new Scenario($"{name}-idle", network, idle);

            var bursts = Traffic.Trains(
                network,
                150.Milliseconds,
                300.Microseconds,
                5.Microseconds,
                longest: 12,
                sizes
            );
            yield return new Scenario($"{name}-congested", network, bursts);
        }
    }

    private static Network Star()
    {
        var star = Network.Named("star").AddSwitch(S, 4.Microseconds);
        for (var number = 0; number < 6; number++)
        {
            var host = Node.Named($"h{number}");
            star = star.AddHost(host).Link(host, S, 100.Mbps, 50.Nanoseconds);
        }

        return star;
    }

    /// <summary>Four switches in a ring, with unequal directions, and with names that NED cannot have.</summary>
    private static Network RingOfSwitches()
    {
        var ring = AwkwardNames.All[..4].Select(Node.Named).ToList();
        var network = Network.Named("two\"words").AddHost(X);
        foreach (var node in ring)
            network = network.AddSwitch(node, 2.5.Microseconds);

        foreach (var (index, node) in ring.Index())
        {
            var next = ring[(index + 1) % 4];
            network = network.AddEdge(node, next, 1.Gbps, 1.Microseconds).AddEdge(next, node, 250.Mbps);
        }

        network = network.AddEdge(X, ring[0], 10.Mbps);
        foreach (var (index, host) in AwkwardNames.All[8..20].Select(Node.Named).Index())
        {
            var bandwidth = index % 2 == 0 ? 100.Mbps : 1.Gbps;
            network = network.AddHost(host).Link(host, ring[index % 4], bandwidth, 30.Nanoseconds);
        }

        return network;
    }

    private sealed record Scenario(string Name, Network Network, Traffic Traffic);
}
