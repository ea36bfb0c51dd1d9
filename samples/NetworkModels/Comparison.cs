namespace NetworkModels;

/// <summary>Fits the simple models to the packet-level one, where they can follow it and where they cannot.</summary>
internal static class Comparison
{
    public static void Print()
    {
        // All messages share one slow link, which is just what latency-rate describes.
        var funnel = CamerasAndServer();
        var bursts = Traffic.Trains(
            funnel,
            duration: 20.Seconds,
            interval: 1.Milliseconds,
            betweenCars: 20.Microseconds,
            longest: 8
        );
        var delays = DelayModel.Ethernet(funnel).Predict(bursts);
        var measured = bursts.Arrivals.Zip(delays, (message, delay) => (message, (Duration?)delay));
        Console.WriteLine($"One bottleneck\n{Calibration.Of(measured, filter: false)}");
        Console.WriteLine($"Two steps, one bottleneck\n{TwoStep.Run(bursts, DelayModel.Ethernet(funnel))}");

        // Here routes differ in length and speed, and one server for all messages cannot tell them apart.
        var mesh = Network.Mesh("mesh", nodes: 12, connectedness: 40.Percent, bandwidths: [100.Mbps, 1.Gbps]);
        var scattered = Traffic.Poisson(mesh, duration: 20.Seconds, interval: 200.Microseconds);
        Console.WriteLine($"Two steps, a mesh\n{TwoStep.Run(scattered, DelayModel.Ethernet(mesh))}");
    }

    /// <summary>Six cameras with fast links to a switch, which has one slow link to a server.</summary>
    private static Network CamerasAndServer()
    {
        var rack = Node.Named("rack");
        var server = Node.Named("server");
        var network = Network
            .Named("funnel")
            .AddSwitch(rack, delay: 3.Microseconds)
            .AddHost(server)
            .AddEdge(rack, server, 100.Mbps, delay: 500.Nanoseconds);

        for (var number = 1; number <= 6; number++)
        {
            var camera = Node.Named($"camera{number}");
            network = network.AddHost(camera).AddEdge(camera, rack, 1.Gbps);
        }

        return network;
    }
}
