using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

/// <summary>
/// The packet model against INET. <c>inet-delays.txt</c> has the picoseconds that real INET 4.5 gave for each
/// scenario's first messages, so the model is held to them where INET is not installed. Run with COMPDSE_RECORD=1 to
/// write the file again.
/// </summary>
public class InetTests
{
    private const int Kept = 400;

    private static readonly RecordedResults Recorded = RecordedResults.InetDelays;

    [Fact]
    public void The_packet_model_gives_what_INET_gave()
    {
        var rows = Recorded
            .Rows.Select(line => line.Split(' '))
            .ToDictionary(words => words[0], words => words[1..].Select(long.Parse).ToArray());
        foreach (var (name, network, traffic) in Scenarios())
            AssertAgree(rows[name], DelayModel.Ethernet(network, header: 28.Bytes).Delays(traffic)[..Kept]);
    }

    [Fact]
    public void The_congested_scenarios_are_congested()
    {
        var means = Scenarios()
            .ToDictionary(
                each => each.Name,
                each => DelayModel.Ethernet(each.Network).Delays(each.Traffic)[..Kept].Average()
            );
        Assert.True(
            means["star-congested"] > 3 * means["star-idle"] && means["switches-congested"] > 3 * means["switches-idle"]
        );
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
            rows.Add($"{name} {string.Join(' ', delays[..Kept])}");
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
    private static void AssertAgree(long[] inet, long[] own)
    {
        Assert.Equal(inet.Length, own.Length);
        Assert.All(inet.Zip(own), pair => Assert.Equal(pair.First, pair.Second, 1e-4 * pair.First));
    }

    private static IEnumerable<(string Name, Network Network, Traffic Traffic)> Scenarios()
    {
        var star = Enumerable
            .Range(0, 6)
            .Select(n => Node.Named($"h{n}"))
            .Aggregate(Network.Named("star").AddSwitch(S, 4.Microseconds), (next, host) =>
                next.AddHost(host).Link(host, S, 100.Mbps, 50.Nanoseconds)
            );

        // Four switches in a ring, with unequal directions, and names that NED cannot have.
        var ring = AwkwardNames.All[..4].Select(Node.Named).ToList();
        var switches = ring.Aggregate(Network.Named("two\"words").AddHost(X), (next, node) =>
            next.AddSwitch(node, 2.5.Microseconds)
        );
        switches = ring.Index()
            .Aggregate(switches, (next, each) =>
                next.AddEdge(each.Item, ring[(each.Index + 1) % 4], 1.Gbps, 1.Microseconds)
                    .AddEdge(ring[(each.Index + 1) % 4], each.Item, 250.Mbps)
            )
            .AddEdge(X, ring[0], 10.Mbps);
        switches = AwkwardNames
            .All[8..20]
            .Select(Node.Named)
            .Index()
            .Aggregate(switches, (next, host) =>
                next.AddHost(host.Item)
                    .Link(host.Item, ring[host.Index % 4], host.Index % 2 == 0 ? 100.Mbps : 1.Gbps, 30.Nanoseconds)
            );

        var mesh = Network.Mesh("mesh", 8, 40.Percent, [10.Mbps, 1.Gbps, 25.Gbps, 400.Gbps]);
        var sizes = (0.Bytes, 4000.Bytes);
        foreach (var (name, network) in new[] { ("star", star), ("switches", switches), ("mesh", mesh) })
        {
            yield return ($"{name}-idle", network, Traffic.Poisson(network, 20.Seconds, 10.Milliseconds, sizes));
            yield return (
                $"{name}-congested",
                network,
                Traffic.Trains(network, 150.Milliseconds, 300.Microseconds, 5.Microseconds, longest: 12, sizes)
            );
        }
    }
}
