using CompDse.Tests;
using CompDse.Traces;

namespace CompDse.Accuracy;

/// <summary>
/// Records unmodified systems on two idle cores and beside busy loops, and compares what the two recordings predict.
/// </summary>
internal static class BusyMachineSuite
{
    private const int Rounds = 9;
    private const double Tolerance = 0.1;

    private static readonly int[] Loops = [1, 16];
    private static readonly int[] Cores = [1, 2, 4];
    private static readonly Host Main = Host.Named("main");

    public static int Run(UnmodifiedSystem[] systems)
    {
        Console.WriteLine("| system | busy loops | its share | 1 core | 2 cores | 4 cores | work |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        var differences = systems.SelectMany(Measure).ToList();
        return differences.TrueForAll(difference => Math.Abs(difference) <= Tolerance) ? 0 : 1;
    }

    // The machine's speed drifts, so each busy recording is compared with the idle one of its round.
    private static List<double> Measure(UnmodifiedSystem system)
    {
        using var files = new Scratch();
        system.Prepare(files);
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ => Loops.Prepend(0).ToDictionary(loops => loops, loops => Recorded.Of(system, files, loops)))
            .ToList();

        var all = new List<double>();
        foreach (var loops in Loops)
        {
            var differences = Array.ConvertAll(Cores, cores => Difference(loops, recorded => recorded.Seconds[cores]));
            var share = Median(round => round[loops].Share);
            var work = Difference(loops, recorded => recorded.Cycles);
            Console.WriteLine(
                $"| {system.Name} | {loops} | {100 * share:F0}% | {string.Join(" | ", differences.Select(Percent))} | {Percent(work)} |"
            );
            all.AddRange(differences);
        }

        return all;

        double Difference(int loops, Func<Recorded, double> figure) =>
            Median(round => figure(round[loops]) / figure(round[0])) - 1;

        double Median(Func<Dictionary<int, Recorded>, double> figure) =>
            rounds.Select(figure).Order().ElementAt(Rounds / 2);
    }

    private static string Percent(double share) => $"{100 * share:+0.0;-0.0;0.0}%";

    /// <summary>
    /// One recording: its predictions by the number of cores, its cycles, and the share of the two cores that the
    /// system had.
    /// </summary>
    private sealed record Recorded(Dictionary<int, double> Seconds, double Cycles, double Share)
    {
        public static Recorded Of(UnmodifiedSystem system, Scratch files, int loops)
        {
            const string Script = """
                for loop in $(seq "$0"); do while :; do :; done & done
                "$@"
                status=$?
                jobs -p | xargs -r kill
                exit $status
                """;
            string[] record = ["dotnet", Repository.Tool, "record", "-o", "traces", "--", "sh", "-c", system.Command];
            Shell.Run(files.Root, "taskset", ["-c", "0,1", "bash", "-c", Script, $"{loops}", .. record]).Succeeded();

            var model = ModelDerivation.Derive(files["traces"], new());
            var processes = model.Outline.Mappings;
            return new(
                Cores.ToDictionary(
                    cores => cores,
                    cores => new Simulator().Run(model.AsTraced.With(Main.Cores, cores)).TotalSeconds
                ),
                processes.Sum(process => process.Cycles),
                processes.Sum(process => (double)process.Running) / (2 * model.Outline.Modes[0].Duration)
            );
        }
    }
}
