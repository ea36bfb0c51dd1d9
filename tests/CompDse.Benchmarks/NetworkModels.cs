using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>The delay models as the network grows and as the traffic does, with 100 messages a second.</summary>
internal static class NetworkModels
{
    public static void Measure(Bench bench)
    {
        var hasInet = Environment.GetEnvironmentVariable("INET_ROOT") is { Length: > 0 };
        if (!hasInet)
            Bench.Skip("INET", "its setenv");

        var scenarios = Enumerable
            .Range(0, 4)
            .Select(step => ($"a full mesh of {5 << step}", Network.Mesh("m", 5 << step), 1000))
            .Concat(
                Enumerable
                    .Range(0, 4)
                    .Select(step => ("a half mesh of 20", Network.Mesh("m", 20, 50.Percent), 250 << step))
            );
        foreach (var (name, network, seconds) in scenarios)
        {
            var traffic = Traffic.Poisson(network, seconds.Seconds, 10.Milliseconds);
            DelayModel[] models =
            [
                DelayModel.ConstantDelay(9.Microseconds),
                DelayModel.ConstantBandwidth(184.Mbps),
                DelayModel.LatencyRate(5.Microseconds, 184.Mbps),
                DelayModel.Ethernet(network),
            ];
            var times = Bench.Medians(15, [.. models.Select(model => Bench.Timed(() => model.Predict(traffic)))]);
            var inet = hasInet ? InetSeconds(bench.Files["inet"], network, traffic) : double.NaN;
            Bench.Row(
                $"INET / the packet model, {name} for {seconds} s",
                "at least 50",
                $"{inet / times[^1]:F0}",
                $"{inet:F2} s; constant delay, constant bandwidth, latency-rate, packets: {string.Join(", ", times.Select(time => $"{time * 1000:F1}"))} ms"
            );
        }
    }

    // Without what it takes to start and to set up the network.
    private static double InetSeconds(string folder, Network network, Traffic traffic)
    {
        double Seconds(Traffic messages)
        {
            new InetModel(network, Framing.Ethernet(), folder, []).Write(messages);
            OmnetProgram.Make(folder);
            return Bench.Timed(() => OmnetProgram.Make(folder, "run"))();
        }

        return Seconds(traffic) - Seconds(Traffic.Of("none"));
    }
}
