using CompDse.Traces;

namespace CompDse.Benchmarks;

/// <summary>
/// The scanner-size system against one with a tenth of its messages, and one with a tenth of its processes and their
/// messages.
/// </summary>
internal static class Scaling
{
    public static void Measure(Bench bench)
    {
        string[] traces =
        [
            bench.Synthesize("whole", new()),
            bench.Synthesize("messages", new(messages: 30_350)),
            bench.Synthesize("processes", new(processes: 44, channels: 206, messages: 30_350)),
        ];
        var designs = Array.ConvertAll(traces, folder =>
            Bench.WithFourCores(ModelDerivation.Derive(folder, new()), Scheduler.Fifo)
        );
        var simulator = new Simulator();
        Rows(
            "deriving",
            Bench.Medians(3, [.. traces.Select(folder => Bench.Timed(() => ModelDerivation.Derive(folder, new())))])
        );
        Rows("simulating", Bench.Medians(21, [.. designs.Select(design => Bench.Timed(() => simulator.Run(design)))]));
    }

    private static void Rows(string what, double[] times)
    {
        Bench.Ratio($"{what} ten times the messages", "at most 12", times[0], times[1]);
        Bench.Ratio($"{what} ten times the processes and messages", "at most 12", times[0], times[2]);
    }
}
