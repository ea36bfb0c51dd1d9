using static CompDse.Tests.NetworkFixtures;

namespace CompDse.Tests;

public class GeneratorTests
{
    [Fact]
    public void Connectedness_is_the_share_of_pairs_that_get_a_link()
    {
        Assert.Equal(20 * 19, Network.Mesh("m", 20).Edges.Count);
        Assert.Empty(Network.Mesh("m", 20, 0.Percent).Edges);
        Assert.Equal(0.3, Network.Mesh("m", 100, 30.Percent).Edges.Count / (100 * 99.0), 0.02);
        Assert.Equal(2 * 6, Network.Star("s", 6).Edges.Count);
        Fails("CDSE3003", () => Network.Mesh("m", 3, 101.Percent));
    }

    [Fact]
    public void Topologies_combine()
    {
        var core = Network.Mesh("core", 4, ofSwitches: true);
        var star = Network.Star("s", 200, 50.Percent, centre: core);
        Assert.Equal((200, 4), (star.Hosts.Count, star.Switches.Count));
        Assert.Equal(2, (star.Edges.Count - core.Edges.Count) / 2.0 / 200, 0.2);
        Assert.Equal(12 + 2 + (2 * 4 * 2), Network.Join("j", [core, Network.Mesh("pair", 2)]).Edges.Count);
        Fails("CDSE3002", () => Network.Join("j", [core, core]), "'core' twice");
    }

    [Fact]
    public void A_seed_decides_the_topology_and_the_traffic()
    {
        static string Made(int seed)
        {
            var mesh = Network.Mesh("m", 9, 40.Percent, [1.Gbps, 10.Mbps], seed);
            var traffic = Traffic.Poisson(mesh, 1.Seconds, 0.1.Seconds, seed: seed);
            var edges = mesh.Edges.Select(edge => $"{edge} {edge.Bandwidth}");
            return string.Join(' ', edges) + string.Join(' ', traffic.Arrivals);
        }

        Assert.Equal(Made(5), Made(5));
        Assert.NotEqual(Made(5), Made(6));
    }

    [Fact]
    public void Traffic_has_its_pattern_and_goes_only_where_a_route_is()
    {
        var network = Hosts(X, Y, Z).AddEdge(X, Y, BytePerUs).AddEdge(Y, Z, BytePerUs);
        Assert.Equal(
            [3, 6, 9],
            Traffic.Constant(network, 12.Seconds, 3.Seconds).Arrivals.Select(arrival => arrival.Time.TotalSeconds)
        );

        var poisson = Traffic.Poisson(network, 2000.Seconds, 50.Milliseconds).Arrivals;
        var counts = poisson.CountBy(arrival => (int)arrival.Time.TotalSeconds).Select(second => second.Value).ToList();
        Assert.Equal(20, counts.Average(), 0.4);
        Assert.Equal(20, counts.Average(count => Math.Pow(count - 20, 2)), 2.0);
        Assert.Equal(
            ["xy", "xz", "yz"],
            poisson.Select(arrival => $"{arrival.Source}{arrival.Target}").Distinct().Order()
        );
        Assert.Equal(512, poisson.Min(arrival => arrival.Size.TotalBytes));
        Assert.Equal(1500, poisson.Max(arrival => arrival.Size.TotalBytes));

        var cars = Traffic.Trains(network, 4000.Seconds, 1.Seconds, betweenCars: 1.Nanoseconds, longest: 5).Arrivals;
        var trains = cars.GroupBy(car => (Math.Round(car.Time.TotalSeconds, 4), car.Source, car.Target))
            .Select(train => train.Count())
            .ToList();
        Assert.Equal(4000, trains.Count, 200.0);
        Assert.Equal(3, trains.Average(), 0.1);

        Fails("CDSE3005", () => Traffic.Poisson(Hosts(X, Y), 1.Seconds, 1.Milliseconds));
        Fails("CDSE3003", () => Traffic.Poisson(network, 1000.Seconds, 1.Nanoseconds), "shorter or sparser");
    }
}
