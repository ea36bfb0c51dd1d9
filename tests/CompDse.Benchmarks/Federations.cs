using System.Diagnostics;
using System.Globalization;
using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>Compares the prediction for a federation with the time that two <see cref="RealFederate"/>s take.</summary>
internal static class Federations
{
    private const int RealRuns = 3;

    public static void Measure()
    {
        if (!Shell.Has("taskset") || Environment.ProcessorCount < 2)
        {
            BenchmarkTable.WriteSkipped("a real federation", "taskset and two cores");
            return;
        }

        foreach (var (settingIndex, setting) in FederationSetting.All.Index())
        {
            var predicted = PredictSeconds(setting);
            var real = Enumerable.Range(1, RealRuns).Average(seed => RunForReal(settingIndex, seed));
            BenchmarkTable.WriteRow(
                $"predicted / real, {setting.Name}",
                "within 5%",
                $"{(predicted / real) - 1:+0.0%;-0.0%}",
                $"{predicted:F2} s / {real:F2} s"
            );
        }
    }

    private static double PredictSeconds(FederationSetting setting)
    {
        var firstCore = Node.Named("core 0");
        var secondCore = Node.Named("core 1");
        var platform = Deployment
            .Named("loopback")
            .AddHost(firstCore)
            .AddHost(secondCore)
            .WithNetwork(setting.DelayMilliseconds.Milliseconds);

        var federation = Federation
            .On(platform, RealFederate.MessageBytes.Bytes)
            .Add(setting.Federates[0], firstCore)
            .Add(setting.Federates[1], setting.SharesACore ? firstCore : secondCore)
            .WithLookahead(new Ratio(setting.Lookahead));
        if (setting.HasRandomEventTimes)
            federation = federation.WithRandomEventTimes();

        return federation.Predict().Makespan.TotalSeconds;
    }

    /// <returns>The seconds that the slower federate took.</returns>
    private static double RunForReal(int settingIndex, int seed)
    {
        using var first = StartFederate(settingIndex, federateIndex: 0, seed, port: 0);
        var port = int.Parse(first.StandardOutput.ReadLine()!, CultureInfo.InvariantCulture);
        using var second = StartFederate(settingIndex, federateIndex: 1, seed, port);

        return Math.Max(ReadSeconds(first.StandardOutput), ReadSeconds(second.StandardOutput));
    }

    private static double ReadSeconds(StreamReader output) =>
        double.Parse(output.ReadToEnd(), CultureInfo.InvariantCulture);

    /// <summary>Starts this program again as a federate that is pinned to one core.</summary>
    private static System.Diagnostics.Process StartFederate(int settingIndex, int federateIndex, int seed, int port)
    {
        var core = FederationSetting.All[settingIndex].SharesACore ? 0 : federateIndex;
        string[] federateArguments = [RealFederate.Option, $"{settingIndex}", $"{federateIndex}", $"{seed}", $"{port}"];
        var start = new ProcessStartInfo("taskset", ["-c", $"{core}", Environment.ProcessPath!, .. federateArguments])
        {
            RedirectStandardOutput = true,
        };

        // Compiling hot methods a second time would be work that the prediction does not know of.
        start.Environment["DOTNET_TieredCompilation"] = "0";
        return System.Diagnostics.Process.Start(start)!;
    }
}
