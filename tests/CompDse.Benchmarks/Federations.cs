using System.Diagnostics;
using System.Globalization;
using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>
/// Two federates, their steps in milliseconds with a deviation of a fifth, and the lookahead as a share of the
/// simulated time.
/// </summary>
internal sealed record FederationSetting(
    string Name,
    Federate[] Federates,
    double Delay,
    double Lookahead,
    bool SharesACore = false,
    bool IsEven = true
);

/// <summary>The prediction for a federation against <see cref="RealFederate"/>s, which run for real.</summary>
internal static class Federations
{
    public static readonly FederationSetting[] Settings =
    [
        new(
            "the paper's counts, no lookahead, 4 ms delay",
            [Of("a", 163, 741, 208, 1, 2), Of("b", 208, 580, 163, 1, 2)],
            4,
            0
        ),
        new(
            "unequal work, a lookahead of 1%, 10 ms delay",
            [Of("a", 100, 400, 200, 2, 8), Of("b", 200, 600, 100, 1, 3)],
            10,
            0.01
        ),
        new(
            "both on one core, in lockstep, no delay",
            [Of("a", 150, 400, 50, 1, 5), Of("b", 50, 400, 150, 2, 3)],
            0,
            0,
            SharesACore: true
        ),
        new(
            "the first, with events at random times",
            [Of("a", 163, 741, 208, 1, 2), Of("b", 208, 580, 163, 1, 2)],
            4,
            0,
            IsEven: false
        ),
    ];

    public static void Measure()
    {
        if (!Shell.Has("taskset") || Environment.ProcessorCount < 2)
        {
            Bench.Skip("a real federation", "taskset and two cores");
            return;
        }

        foreach (var (index, setting) in Settings.Index())
        {
            var first = Node.Named("core 0");
            var second = Node.Named("core 1");
            var federation = Federation
                .On(
                    Deployment.Named("loopback").AddHost(first).AddHost(second).WithNetwork(setting.Delay.Milliseconds),
                    17.Bytes
                )
                .Add(setting.Federates[0], first)
                .Add(setting.Federates[1], setting.SharesACore ? first : second)
                .WithLookahead(new(setting.Lookahead));
            var predicted = (setting.IsEven ? federation : federation.WithRandomEventTimes())
                .Predict()
                .Makespan.TotalSeconds;
            var real = Enumerable.Range(1, 3).Average(seed => Real(index, seed));
            Bench.Row(
                $"predicted / real, {setting.Name}",
                "within 5%",
                $"{(predicted / real) - 1:+0.0%;-0.0%}",
                $"{predicted:F2} s / {real:F2} s"
            );
        }
    }

    private static Federate Of(string name, int sent, int advances, int received, double retrieve, double process) =>
        Federate.Named(name, sent, advances, received).WithDemands(Step(retrieve), Step(process), Step(0.5));

    private static Distribution Step(double milliseconds) =>
        Distribution.Normal(milliseconds.Milliseconds, (milliseconds / 5).Milliseconds);

    private static double Real(int setting, int seed)
    {
        using var first = Start(0, port: 0);
        using var second = Start(1, int.Parse(first.StandardOutput.ReadLine()!, CultureInfo.InvariantCulture));
        return new[] { first, second }.Max(federate =>
            double.Parse(federate.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture)
        );

        System.Diagnostics.Process Start(int federate, int port) =>
            System.Diagnostics.Process.Start(
                new ProcessStartInfo(
                    "taskset",
                    [
                        "-c",
                        Settings[setting].SharesACore ? "0" : $"{federate}",
                        Environment.ProcessPath!,
                        RealFederate.Word,
                        $"{setting}",
                        $"{federate}",
                        $"{seed}",
                        $"{port}",
                    ]
                )
                {
                    RedirectStandardOutput = true,

                    // Compiling hot methods a second time would be work that is not known.
                    Environment = { ["DOTNET_TieredCompilation"] = "0" },
                }
            )!;
    }
}
