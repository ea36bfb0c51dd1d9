using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Times the delay models as the network grows and as the traffic does, with 100 messages a second.</summary>
internal static class NetworkModels
{
    private static readonly int[] FullMeshNodes = [5, 10, 20, 40];
    private static readonly int[] HalfMeshSeconds = [250, 500, 1000, 2000];

    private static bool HasInet => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("INET_ROOT"));

    public static void Measure(Bench bench)
    {
        if (!HasInet)
            BenchmarkTable.WriteSkipped("INET", "its setenv");

        foreach (var nodes in FullMeshNodes)
            MeasureScenario(bench, $"a full mesh of {nodes}", Network.Mesh("m", nodes), trafficSeconds: 1000);
        foreach (var seconds in HalfMeshSeconds)
            MeasureScenario(bench, "a half mesh of 20", Network.Mesh("m", 20, 50.Percent), seconds);
    }

    private static void MeasureScenario(Bench bench, string name, Network network, int trafficSeconds)
    {
        var traffic = Traffic.Poisson(network, trafficSeconds.Seconds, 10.Milliseconds);
        DelayModel[] models =
        [
            DelayModel.ConstantDelay(9.Microseconds),
            DelayModel.ConstantBandwidth(184.Mbps),
            DelayModel.LatencyRate(5.Microseconds, 184.Mbps),
            DelayModel.Ethernet(network),
        ];
        var trials = Array.ConvertAll(models, model => Timing.Trial(() => model.Predict(traffic)));
        var secondsByModel = Timing.Medians(rounds: 15, trials);
        var packetModelSeconds = secondsByModel[^1];
        var inetSeconds = HasInet ? TimeInet(bench.Files["inet"], network, traffic) : double.NaN;

        var milliseconds = string.Join(", ", secondsByModel.Select(seconds => $"{seconds * 1000:F1}"));
        BenchmarkTable.WriteRow(
            $"INET / the packet model, {name} for {trafficSeconds} s",
            "at least 50",
            $"{inetSeconds / packetModelSeconds:F0}",
            $"{inetSeconds:F2} s; constant delay, constant bandwidth, latency-rate, packets: {milliseconds} ms"
        );
    }

    /// <summary>Subtracting a run without traffic leaves out INET's start and its setting up of the network.</summary>
    private static double TimeInet(string folder, Network network, Traffic traffic)
    {
        var withTraffic = TimeInetRun(folder, network, traffic);
        var withoutTraffic = TimeInetRun(folder, network, Traffic.Of("none"));
        return withTraffic - withoutTraffic;
    }

    private static double TimeInetRun(string folder, Network network, Traffic traffic)
    {
        new InetModel(network, Framing.Ethernet(), folder, []).Write(traffic);
        OmnetProgram.Make(folder);
        return Timing.SecondsOf(() => OmnetProgram.Make(folder, "run"));
    }
}
