using CompDse.Tests;

namespace CompDse.Benchmarks;

/// <summary>
/// Compares the scanner-size system with a system that has a tenth of its messages, and with a system that has a tenth
/// of its processes and their messages.
/// </summary>
internal static class Scaling
{
    public static void Measure(Bench bench)
    {
        string[] traceFolders =
        [
            bench.Synthesize("whole", new SyntheticSystem()),
            bench.Synthesize("messages", new SyntheticSystem(messages: 30_350)),
            bench.Synthesize("processes", new SyntheticSystem(processes: 44, channels: 206, messages: 30_350)),
        ];
        var designs = Array.ConvertAll(traceFolders, Bench.DeriveFifoDesign);
        var simulator = new Simulator();

        var derivations = Array.ConvertAll(traceFolders, folder => Timing.Trial(() => Bench.Derive(folder)));
        WriteRows("deriving", Timing.Medians(rounds: 3, derivations));

        var simulations = Array.ConvertAll(designs, design => Timing.Trial(() => simulator.Run(design)));
        WriteRows("simulating", Timing.Medians(rounds: 21, simulations));
    }

    private static void WriteRows(string activity, double[] seconds)
    {
        var whole = seconds[0];
        var fewerMessages = seconds[1];
        var fewerProcesses = seconds[2];
        BenchmarkTable.WriteRatio($"{activity} ten times the messages", "at most 12", whole, fewerMessages);
        BenchmarkTable.WriteRatio(
            $"{activity} ten times the processes and messages",
            "at most 12",
            whole,
            fewerProcesses
        );
    }
}
